// What a search of an engine found, for a terminal. It ends with the lines to paste.
import { caveatsFor } from "../../engines/caveats.ts";
import type { Config } from "../../engines/config.ts";
import type { Snippet } from "../../engines/engine.ts";
import type { EngineTuning } from "../../study/tune/engine/tuner.ts";
import type { Trial } from "../../study/tune/search.ts";
import { flagsFor } from "../figures/flags.ts";
import { formatPercent, percentFigure } from "../figures/format.ts";
import { clockLines, costColumns } from "../figures/wording.ts";
import { paragraph } from "./layout.ts";
import { figuresTable, tableText } from "./table.ts";
import { gainsOver, splitsLine } from "./tuning_text.ts";

/** Each snippet under a line that says what it is. */
export const snippetsText = (title: string, snippets: readonly Snippet[]): string =>
  snippets.map(({ language, code }) => `${language} for ${title}:\n\n${code}\n`).join("\n");

function figuresText({ winner, withinBudget, defaults, check }: EngineTuning): string {
  const costs = costColumns([winner, defaults, check, check.defaults]);
  const row = (
    title: string,
    trial: Trial<Config> & { flicker?: number },
  ) => [title, ...costs.cellsOf(trial), trial.flicker === undefined ? "" : percentFigure(trial.flicker)];
  return tableText(figuresTable(["", ...costs.titles, "Flicker %"], [
    row("Defaults", defaults),
    row("  on other views", check.defaults),
    row(withinBudget ? "Winner" : "Closest", winner),
    row("  on other views", check),
  ]));
}

function parametersText({ winner, defaults }: EngineTuning): string {
  const rows = Object.entries(defaults.settings.set)
    .map(([name, value]) => [name, `${value}` || "none", `${winner.settings.set[name]}` || "none"])
    .map(([name, before, after]) => [name, before, after === before ? "the same" : after]);
  return tableText(figuresTable(["Parameter", "Default", "Tuned"], rows, 3));
}

/** `remarks` are further sentences about the run. */
export function engineTuningText(tuning: EngineTuning, remarks: readonly string[]): string {
  const { model, winner, withinBudget, defaults, allowedFlicker, trials } = tuning;
  return [
    ...withinBudget ? [] : ["Nothing that was tried is within the budget.\n"],
    figuresText(tuning),
    parametersText(tuning),
    `${withinBudget ? "Winner" : "Closest"}: ${flagsFor(winner.settings)}\n` + paragraph([
      splitsLine(winner),
      `Against the defaults: ${gainsOver(defaults, winner)}`,
      `Tried ${trials} configurations. Flicker over ${formatPercent(allowedFlicker)} counted against them.`,
      ...clockLines([winner, defaults]),
      ...remarks,
      ...caveatsFor([winner.settings]),
    ]),
    snippetsText(model.title, tuning.snippets),
  ].join("\n");
}
