// `tune --engine`: the best parameters for an engine, as a file, a sheet and lines to paste.
import type { Override } from "../engines/config.ts";
import type { EngineName } from "../engines/engines.ts";
import { InputError } from "../errors.ts";
import { checkWritable, writeWhole } from "../files.ts";
import { formatPercent, significant } from "../report/figures/format.ts";
import { adapterTitle, costsOf } from "../report/figures/wording.ts";
import { tuningSheet } from "../report/sheet/tuning_sheet.ts";
import { engineTuningText } from "../report/text/engine_tuning_text.ts";
import { settingsJson } from "../study/results/settings_json.ts";
import { axesFrom, type TypedAxis } from "../study/sweep/axes.ts";
import { engineJob, type EngineTuning, losesElsewhere, tuneEngineOn } from "../study/tune/engine/tuner.ts";
import type { Budget, Look } from "../study/tune/search.ts";
import type { Shot } from "../views/shots.ts";
import type { DrawFlags } from "./flags.ts";
import { setUp } from "./set_up.ts";
import { EXIT, note, print, warn } from "./terminal.ts";
import { type TuningOptions, type TuningViews, tuningViews } from "../views/tuning/tuning_views.ts";

export interface TuneFlags extends DrawFlags, Budget, TuningOptions {
  look?: Look;
  from?: string;
  vary?: TypedAxis[];
  maxFlicker?: number;
  trials?: number;
  views: number;
  out: string;
  sheet?: string;
  json?: boolean;
}

/** Progress is reported after this many trials. */
const PROGRESS_EVERY = 20;

/** An engine's cascades follow its camera, so the settings suit only one like this. */
function cameraRemark(shot: Shot): string {
  const { fov, ortho, near, far } = shot(0).camera;
  const [from, to] = [near, far].map((distance) => significant(distance, 3, 6));
  const lens = ortho === undefined ? `a vertical field of view of ${Math.round(fov)}°` : "an orthographic view";
  const planes = far < Infinity ? `planes at ${from} and ${to}` : `a near plane at ${from}`;
  return `The camera has ${lens} and ${planes}. If yours differs, give --fov, --near and --far.`;
}

function stagingRemarks({ sunIsMadeUp, footings }: TuningViews, { figure }: TuneFlags): string[] {
  const height = footings.find((footing) => footing)?.height;
  return [
    ...sunIsMadeUp
      ? ["The scene has no sun, so a middle, a low and a high one were made up. Give --sun for your own."]
      : [],
    ...figure === false
      ? []
      : height === undefined
      ? ["No view shows a sunlit floor with room for a figure to stand."]
      : [
        `A figure ${
          significant(height, 3, 6)
        } tall stood in the marked views, and a gap at its feet counted heavily. ` +
        "Give --eye-height if your people are another size, or --no-figure.",
      ],
  ];
}

function warnAbout({ warnings, winner, withinBudget, before, check, allowedFlicker, look }: EngineTuning): void {
  warnings.forEach(warn);
  if (withinBudget && !check.withinBudget) {
    warn(`On views that the search did not use, the winner is over the budget: ${costsOf(check)}.`);
  }
  if (losesElsewhere({ check, look, before })) {
    const whose = before.given ? "your own settings" : "the defaults with mended biases";
    warn(`On views that the search did not use, ${whose} are nearer the truth. Raise --views, or the budget.`);
  }
  if (winner.flicker > allowedFlicker) {
    warn(
      `The winner flickers by ${formatPercent(winner.flicker)}, which is more than ${formatPercent(allowedFlicker)}.`,
    );
  }
}

export async function tuneEngine(
  name: string | undefined,
  flags: TuneFlags,
  { engine, overrides, budget, from }: { engine: EngineName; overrides: Override[]; budget: Budget; from?: Override },
): Promise<void> {
  const { out, sheet = `${out.replace(/\.json$/i, "")}-sheet.png`, trials, maxFlicker, look } = flags;
  const axes = axesFrom(flags.vary ?? [], [...overrides, { engine }]);
  if (axes.some(({ parameter }) => !parameter)) {
    throw new InputError("tune searches under a sun of one size. Give --sun-angle in place of --vary sun-angle.");
  }
  const onTrial = (done: number) => done % PROGRESS_EVERY === 0 && note(`Tried ${done} configurations`);
  const job = engineJob(engine, overrides, { axes, budget, look, from, maxFlicker, trials, onTrial });
  for (const path of [out, sheet]) await checkWritable(path);
  using opened = await setUp(name, flags, (scene) => tuningViews(scene, flags, flags.views));
  const { scene, views: shots, gpu, study } = opened;
  const tuning = await tuneEngineOn(study, shots, job);
  warnAbout(tuning);
  await writeWhole(out, settingsJson(tuning.winner.settings));
  await writeWhole(sheet, await tuningSheet(study, shots, tuning));
  note(`Wrote ${out} and ${sheet}`);
  if (flags.json) print(JSON.stringify({ scene: scene.name, adapter: gpu.adapter, ...tuning }));
  else {
    const remarks = [cameraRemark(shots.main[0]), `Measured on ${adapterTitle(gpu.adapter)}.`];
    print(engineTuningText(tuning, [...stagingRemarks(shots, flags), ...remarks]));
  }
  if (!tuning.withinBudget) Deno.exitCode = EXIT.missed;
}
