// `tune`: the best settings for a scene within a budget.
import type { Command } from "commander";
import { engineIn, ownIn } from "../engines/config.ts";
import { InputError } from "../errors.ts";
import { checkWritable, writeWhole } from "../files.ts";
import { adapterTitle, costsOf } from "../report/figures/wording.ts";
import { plainText } from "../report/text/table.ts";
import { describe, tuningText } from "../report/text/tuning_text.ts";
import { resolveSettings } from "../settings/resolve.ts";
import { readSettingsFile } from "../study/results/settings_file.ts";
import { settingsJson } from "../study/results/settings_json.ts";
import { axesFrom } from "../study/sweep/axes.ts";
import { candidatesFor } from "../study/tune/candidates.ts";
import { LOOKS } from "../study/tune/search.ts";
import { budgetOf, tuneOn } from "../study/tune/tuner.ts";
import { shotsFor } from "../views/shots.ts";
import { underSuns } from "../views/tuning/tuning_views.ts";
import { overridesFrom, varyOption } from "./flags.ts";
import { sceneCommand, setUp } from "./set_up.ts";
import { EXIT, note, print, Progress, warn } from "./terminal.ts";
import { tuneEngine, type TuneFlags } from "./tune_engine.ts";
import * as parse from "./values.ts";

async function tune(name: string | undefined, flags: TuneFlags): Promise<void> {
  const { trials, out } = flags;
  const budget = budgetOf(flags);
  const overrides = await overridesFrom(flags);
  if (flags.vary?.some(({ key }) => key === "engine")) {
    throw new InputError("tune searches one engine at a time. Give --engine NAME in place of --vary engine.");
  }
  const from = flags.from === undefined ? undefined : await readSettingsFile(flags.from);
  const engine = engineIn([{ engine: from?.engine }, ...overrides]);
  if (engine) return await tuneEngine(name, flags, { engine, overrides, budget, from });
  const idle = flags.sheet ? "--sheet" : flags.maxFlicker !== undefined && "--max-flicker";
  if (idle) throw new InputError(`tune takes ${idle} only for an engine. Give --engine NAME, or leave it out.`);
  await checkWritable(out);
  const candidates = candidatesFor(ownIn(overrides), axesFrom(flags.vary ?? []));
  const shipped = from && resolveSettings(...ownIn([from]));
  using opened = await setUp(name, flags, (scene) => underSuns(shotsFor(scene, flags, flags.views), flags.suns));
  const { scene, views: shots, gpu, study } = opened;
  let progress: Progress;
  const tuning = await tuneOn(study, shots, {
    candidates,
    budget,
    look: flags.look,
    from: shipped,
    trials,
    onTrial(trial, done, total) {
      (progress ??= new Progress(total)).step(`${describe(trial.settings)}: ${costsOf(trial)}`);
      if (done === total) note("Measuring the finalists again");
    },
  });
  tuning.warnings.forEach(warn);
  if (tuning.withinBudget && tuning.check && !tuning.check.withinBudget) {
    warn(`On views that the search did not use, the winner is over the budget: ${costsOf(tuning.check)}.`);
  }
  await writeWhole(out, settingsJson(tuning.winner.settings));
  note(`Wrote ${out}`);
  if (flags.json) print(JSON.stringify({ scene: scene.name, adapter: gpu.adapter, ...tuning }));
  else print(`${tuningText(tuning)}\n${plainText(`Measured on ${adapterTitle(gpu.adapter)}.`)}`);
  if (!tuning.withinBudget) Deno.exitCode = EXIT.missed;
}

export const tuneCommand: Command = sceneCommand(
  "tune",
  "Find the best settings within a budget; a setting that is given stays pinned",
  (own) =>
    own
      .option("--budget-ms <ms>", "The least error within this frame time", parse.number("budget-ms", "4"))
      .option(
        "--budget-shadow-ms <ms>",
        "The least error within this much added to the GPU's time for a frame",
        parse.number("budget-shadow-ms", "2"),
      )
      .option("--budget-mb <MiB>", "The least error within this shadow memory", parse.number("budget-mb", "32"))
      .option(
        "--max-wrong <percent>",
        "The least time within this share of wrong pixels",
        (text) => parse.number("max-wrong", "0.5")(text.replace(/%$/, "")),
      )
      .option("--max-flip <mean>", "The least time within this mean FLIP", parse.number("max-flip", "0.005"))
      .option(
        "--look <look>",
        "smooth hides the maps' texels; sharp lets their steps show, for the least error (default: smooth)",
        parse.choice("look", LOOKS),
      )
      .option("--from <file>", "A settings file of what you ship today, to measure the winner against")
      .option("--no-figure", "With --engine: do not stand a person near each view")
      .option(
        "--max-flicker <percent>",
        "With --engine: the flicker that is not counted against a configuration (default: 1.5 times that before)",
        (text) => parse.number("max-flicker", "0.05")(text.replace(/%$/, "")),
      )
      .addOption(varyOption("Search only this setting's values; may be repeated"))
      .option(
        "--trials <count>",
        "Configurations to try (default: a quarter of them, at most 40; with --engine, at most 128)",
        parse.count("trials", 500),
      )
      .option(
        "--views <count>",
        "Views to take along a camera's path, or round a scene with no camera",
        parse.count("views", 32),
        3,
      )
      .option("--out <file>", "The settings file to write", parse.path("out", ".json"), "settings.json")
      .option(
        "--sheet <file>",
        "With --engine: the sheet of before and after (default: beside --out)",
        parse.path("sheet", ".png"),
      )
      .option("--json", "Print the result as one line of JSON"),
).action(tune);

// Here alone, each `--sun` adds to the ones before.
tuneCommand.options.find(({ long }) => long === "--sun")!.description += "; may be repeated";
tuneCommand.on("option:sun", () => {
  const { sun, suns = [] } = tuneCommand.opts();
  tuneCommand.setOptionValue("suns", [...suns, sun]);
});
