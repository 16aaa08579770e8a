// `tune --engine`: the best parameters for an engine, as a file, a sheet and lines to paste.
import { givenTo, type Override } from "../engines/config.ts";
import type { EngineName } from "../engines/engines.ts";
import { checkWritable, writeWhole } from "../files.ts";
import { formatPercent, significant } from "../report/figures/format.ts";
import { adapterTitle, costsOf } from "../report/figures/wording.ts";
import { drawSheet } from "../report/sheet/sheet.ts";
import { sheetOf } from "../report/sheet/sheet_of.ts";
import { engineTuningText } from "../report/text/engine_tuning_text.ts";
import { timesIn } from "../study/results/costs.ts";
import { settingsJson } from "../study/results/settings_file.ts";
import type { Study } from "../study/study.ts";
import { axesFrom, type TypedAxis } from "../study/sweep/axes.ts";
import { checkEngineJob, type EngineJob, type EngineTuning, tuneEngineOn } from "../study/tune/engine/tuner.ts";
import type { Budget } from "../study/tune/search.ts";
import { type Shot, shotsFor } from "../views/shots.ts";
import type { DrawFlags } from "./flags.ts";
import { setUp } from "./set_up.ts";
import { EXIT, note, print, warn } from "./terminal.ts";

export interface TuneFlags extends DrawFlags, Budget {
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

async function sheetFor(study: Study, shot: Shot, { model, defaults, winner }: EngineTuning): Promise<Uint8Array> {
  const cells = Object.entries({ defaults, tuned: winner })
    .map(([name, trial]) => ({ name, settings: trial.settings, ...timesIn(trial) }));
  const { sheet } = await sheetOf(study, shot, cells, [{ name: "engine", values: cells }]);
  const title = `${study.stage.scene.name} in ${model.title}: before and after`;
  return await drawSheet({
    ...sheet,
    title,
    subtitle: `${sheet.subtitle}. Error is for this view; time is the mean of all.`,
  });
}

/** An engine's cascades follow its camera, so the settings suit only one like this. */
function cameraRemark(shot: Shot): string {
  const { fov, ortho, near, far } = shot(0).camera;
  const [from, to] = [near, far].map((distance) => significant(distance, 3, 6));
  const lens = ortho === undefined ? `a vertical field of view of ${Math.round(fov)}°` : "an orthographic view";
  const planes = far < Infinity ? `planes at ${from} and ${to}` : `a near plane at ${from}`;
  return `The camera has ${lens} and ${planes}. If yours differs, give --fov, --near and --far.`;
}

function warnAbout({ warnings, winner, withinBudget, check, allowedFlicker }: EngineTuning): void {
  warnings.forEach(warn);
  if (withinBudget && !check.withinBudget) {
    warn(`On views that the search did not use, the winner is over the budget: ${costsOf(check)}.`);
  }
  if (check.flip > check.defaults.flip) {
    warn("On views that the search did not use, the defaults are nearer the truth. Raise --views, or the budget.");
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
  { engine, overrides, budget }: { engine: EngineName; overrides: Override[]; budget: Budget },
): Promise<void> {
  const { out, sheet = `${out.replace(/\.json$/i, "")}-sheet.png`, trials, maxFlicker } = flags;
  const job: EngineJob = {
    engine,
    pinned: givenTo(engine, overrides),
    axes: axesFrom(flags.vary ?? [], overrides),
    budget,
    maxFlicker,
    trials,
    onTrial: (done) => done % PROGRESS_EVERY === 0 && note(`Tried ${done} configurations`),
  };
  checkEngineJob(job);
  for (const path of [out, sheet]) await checkWritable(path);
  using opened = await setUp(name, flags, (scene, options) => shotsFor(scene, options, flags.views));
  const { scene, views: shots, gpu, study } = opened;
  const tuning = await tuneEngineOn(study, shots, job);
  warnAbout(tuning);
  await writeWhole(out, settingsJson(tuning.winner.settings));
  await writeWhole(sheet, await sheetFor(study, shots.main[0], tuning));
  note(`Wrote ${out} and ${sheet}`);
  if (flags.json) print(JSON.stringify({ scene: scene.name, adapter: gpu.adapter, ...tuning }));
  else print(engineTuningText(tuning, [cameraRemark(shots.main[0]), `Measured on ${adapterTitle(gpu.adapter)}.`]));
  if (!tuning.withinBudget) Deno.exitCode = EXIT.missed;
}
