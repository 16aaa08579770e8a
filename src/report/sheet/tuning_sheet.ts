// The sheet of an engine's shadows before and after tuning, with both looks, and a near edge magnified.

import { type EngineSettings, samplingOf } from "../../engines/config.ts";
import { pixelsPerTexelOf } from "../../render/outputs.ts";
import { Renderer } from "../../render/renderer.ts";
import { timesIn } from "../../study/results/costs.ts";
import type { Study } from "../../study/study.ts";
import { pixelsAtFeet } from "../../study/tune/engine/flaws.ts";
import type { EngineTuning } from "../../study/tune/engine/tuner.ts";
import type { Shot } from "../../views/shots.ts";
import type { Footing } from "../../views/tuning/figures.ts";
import type { TuningViews } from "../../views/tuning/tuning_views.ts";
import type { Rect } from "../draw/canvas.ts";
import { namedTrials } from "../text/engine_tuning_text.ts";
import { heaviestWindow } from "./crop.ts";
import { drawSheet } from "./sheet.ts";
import { sheetOf } from "./sheet_of.ts";

/** The crop is this share of the image's width and height. */
const CROP_SHARE = 1 / 6;

/** An edge at a figure's feet is worth this many of any other. */
const AT_FEET = 50;

/** The window with the most edge of shadow that is near: at a figure's feet, or else where texels are largest. */
async function nearEdge(study: Study, shot: Shot, settings: EngineSettings, footing?: Footing): Promise<Rect> {
  const [width, height] = study.stage.size;
  const { mask } = await study.truth(shot, samplingOf(settings));
  const { visibility, scored } = mask;
  const atFeet = new Set(footing && pixelsAtFeet(mask, shot, footing, study.stage.size));
  using renderer = await Renderer.create(study.stage, settings);
  const { texelScale } = await renderer.mask(shot(0));
  const weights = Float64Array.from(scored, (isScored, i) => {
    const isEdge = isScored && visibility[i] < 128 &&
      [-1, 1, -width, width].some((by) => scored[i + by] && visibility[i + by] >= 128);
    return isEdge ? Math.ceil(pixelsPerTexelOf(texelScale[i])) * (atFeet.has(i) ? AT_FEET : 1) : 0;
  });
  const crop = { width: Math.ceil(CROP_SHARE * width), height: Math.ceil(CROP_SHARE * height) };
  return heaviestWindow(weights, { width, height }, crop);
}

/** It is of the first view that has a figure, if any does. */
export async function tuningSheet(study: Study, views: TuningViews, tuning: EngineTuning): Promise<Uint8Array> {
  const view = Math.max(views.footings.findIndex((footing) => footing), 0);
  const shot = views.main[view];
  const cells = namedTrials(tuning).map(({ name, trial }) => ({ name, settings: trial.settings, ...timesIn(trial) }));
  const { sheet } = await sheetOf(study, shot, cells, [{ name: "engine", values: cells.slice(0, 2) }]);
  return await drawSheet({
    ...sheet,
    title: `${study.stage.scene.name} in ${tuning.model.title}: before and after`,
    subtitle: `${sheet.subtitle}. Error is for this view; time is the mean of all.`,
    crop: await nearEdge(study, shot, tuning.winner.settings, views.footings[view]),
  });
}
