// What a search of an engine found, for a terminal. It ends with the lines to paste.
import { caveatsFor } from "../../engines/caveats.ts";
import type { Config } from "../../engines/config.ts";
import type { Snippet } from "../../engines/engine.ts";
import type { EngineTrial, EngineTuning } from "../../study/tune/engine/tuner.ts";
import type { Trial } from "../../study/tune/search.ts";
import { flagsFor } from "../figures/flags.ts";
import { formatPercent, percentFigure } from "../figures/format.ts";
import { clockLines, costColumns } from "../figures/wording.ts";
import { paragraph } from "./layout.ts";
import { figuresTable, tableText } from "./table.ts";
import { gainsOver, lookLines, splitsLine, viewsText } from "./tuning_text.ts";

/** Each snippet under a line that says what it is. */
export const snippetsText = (title: string, snippets: readonly Snippet[]): string =>
  snippets.map(({ language, code }) => `${language} for ${title}:\n\n${code}\n`).join("\n");

/** The configurations that a tuning shows, from the defaults to the winner. `check` is the same on other views. */
export function namedTrials(tuning: EngineTuning): { name: string; trial: EngineTrial; check?: Trial<Config> }[] {
  const { winner, withinBudget, look, otherLook, defaults, before, check } = tuning;
  return [
    { name: "Defaults", trial: defaults, check: check.defaults },
    { name: before.given ? "Your settings" : "Bias mended", trial: before, check: check.before },
    { name: `${withinBudget ? "Winner" : "Closest"}${look ? `, ${look}` : ""}`, trial: winner, check },
    ...otherLook ? [{ name: look === "smooth" ? "Sharp look" : "Smooth look", trial: otherLook }] : [],
  ];
}

function figuresText(tuning: EngineTuning): string {
  const rows = namedTrials(tuning).flatMap(({ name, trial, check }): [string, Trial<Config> & Partial<EngineTrial>][] =>
    check ? [[name, trial], ["  on other views", check as EngineTrial]] : [[name, trial]]
  );
  const costs = costColumns(rows.map(([, trial]) => trial));
  const more = Object.entries(
    { "Flicker %": "flicker", "Aliasing %": "aliasing", "Acne %": "acne", "Gap %": "gap" } as const,
  )
    .filter(([, key]) => tuning.winner[key] !== null);
  const cells = rows.map(([name, trial]) => [
    name,
    ...costs.cellsOf(trial),
    ...more.map(([, key]) => trial[key] === undefined ? "" : percentFigure(trial[key]!)),
  ]);
  return tableText(figuresTable(["", ...costs.titles, ...more.map(([title]) => title)], cells));
}

function parametersText(tuning: EngineTuning): string {
  const trials = namedTrials(tuning);
  const rows = Object.keys(tuning.defaults.settings.set)
    .map((name) => [name, ...trials.map(({ trial }) => `${trial.settings.set[name]}` || "none")]);
  return tableText(figuresTable(["Parameter", ...trials.map(({ name }) => name)], rows, Infinity));
}

/** `remarks` are further sentences about the run. */
export function engineTuningText(tuning: EngineTuning, remarks: readonly string[]): string {
  const { model, winner, withinBudget, before, allowedFlicker, trials } = tuning;
  const rival = before.given ? "your settings" : "the defaults in the same memory, with their bias mended";
  return [
    ...withinBudget ? [] : ["Nothing that was tried is within the budget.\n"],
    figuresText(tuning),
    parametersText(tuning),
    viewsText("Tuned on these views:", tuning.views) + viewsText("Checked on these:", tuning.checkViews),
    `${withinBudget ? "Winner" : "Closest"}: ${flagsFor(winner.settings)}\n` + paragraph([
      ...winner.cascades.length > 1 ? [splitsLine(winner)] : [],
      `Against ${rival}: ${gainsOver(before, winner)}.`,
      ...lookLines(tuning),
      `Tried ${trials} configurations. Flicker over ${formatPercent(allowedFlicker)} counted against them.`,
      ...clockLines([winner, before]),
      ...remarks,
      ...caveatsFor([winner.settings]),
      ...tuning.remarks,
    ]),
    snippetsText(model.title, tuning.snippets),
  ].join("\n");
}
