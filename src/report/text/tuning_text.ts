import type { Vec3 } from "../../cascades/vector.ts";
import type { Config } from "../../engines/config.ts";
import { rounded } from "../../engines/model/knobs.ts";
import type { Settings } from "../../settings/settings.ts";
import { compareTimes, timeKeyOf } from "../../study/results/costs.ts";
import type { Aliasing, Assessment } from "../../study/results/results.ts";
import type { Look, Trial } from "../../study/tune/search.ts";
import type { Tuning } from "../../study/tune/tuner.ts";
import { flagsFor } from "../figures/flags.ts";
import { formatPercent, significant } from "../figures/format.ts";
import { clockLines, costColumns } from "../figures/wording.ts";
import { figuresTable, tableText } from "./table.ts";
import type { ViewRecord } from "../../views/shots.ts";

/** The settings that a search chooses among, in a few words. */
export function describe({ cascades, mapSize, fit, split, lambda, filter }: Settings): string {
  const splits = cascades === 1 ? [] : [split === "blend" ? `blend ${lambda}` : split];
  return [`${cascades}×${mapSize}`, fit, ...splits, filter].join(", ");
}

function gain(before: number, after: number, better: string, worse: string): string {
  if (before === after || Math.abs(Math.log(after / before)) < 0.05) {
    return `${before === after ? "" : "about "}the same ${better.split(" ").at(-1)}`;
  }
  if (Math.min(before, after) === 0) return after === 0 ? "no error at all" : "some error, where it has none";
  return after < before
    ? `${significant(before / after, 2, 1)}× ${better}`
    : `${significant(after / before, 2, 1)}× ${worse}`;
}

/** How `after` stands against `before` in error, time and memory. */
export function gainsOver(before: Trial<Config>, after: Trial<Config>): string {
  const key = timeKeyOf([before, after]);
  return [
    gain(before.flip, after.flip, "less error", "the error"),
    compareTimes(before, after, key) === 0 ? "a tie in time" : gain(before[key]!, after[key]!, "the speed", "the time"),
    gain(before.shadowBytes, after.shadowBytes, "less memory", "the memory"),
  ].join(", ");
}

export function splitsLine({ cascades }: Assessment): string {
  const distances = [cascades[0].near, ...cascades.map(({ far }) => far)];
  return `Splits, in world units: ${distances.map((at) => significant(at, 3, 6)).join(" | ")}`;
}

/** Views as the flags that give them. Six digits place a camera to well within a pixel. */
export function viewsText(title: string, views: readonly (ViewRecord & { figure?: object | null })[]): string {
  const list = (vector: Vec3) => vector.map((part) => rounded(part, 6)).join(",");
  const lines = views.map(({ eye, target, sun, time, figure }) =>
    `  --eye=${list(eye)} --target=${list(target)} --sun=${list(sun)}${time ? ` --time ${rounded(time, 4)}` : ""}` +
    `${figure ? " (figure)" : ""}\n`
  );
  return `${title}\n${lines.join("")}`;
}

/** How the winner's edges look, and how to have them otherwise. */
export function lookLines({ look, winner }: { look: Look | null; winner: Aliasing }): string[] {
  const { aliasing, sharpAliasing } = winner;
  const against = sharpAliasing === null ? "" : `, where the sharpest filter has ${formatPercent(sharpAliasing)}`;
  const other = { smooth: " --look sharp scores better, but shows steps.", sharp: " --look smooth hides the steps." };
  return [`Its aliasing is ${formatPercent(aliasing)}${against}.${look && against ? other[look] : ""}`];
}

export function tuningText(tuning: Tuning): string {
  const { winner, withinBudget, runnersUp, textbook, before, check, trials, candidates } = tuning;
  const timed = [winner, ...runnersUp, textbook, ...[before, check].filter((trial) => trial !== null)];
  const costs = costColumns(timed);
  const row = (title: string, trial: Trial) => [title, describe(trial.settings), ...costs.cellsOf(trial)];
  const title = withinBudget ? "Winner" : "Closest";
  const rows = [
    row(title, winner),
    ...check ? [row("  on other views", check)] : [],
    ...runnersUp.map((trial) => row("Runner-up", trial)),
    row("textbook", textbook),
    ...before ? [row("Your settings", before)] : [],
  ];
  const table = tableText(figuresTable(["", "Configuration", ...costs.titles], rows, 2));
  const unchecked = check ? "" : " The scene has no other views to check the choice on.";
  return [
    ...withinBudget ? [] : ["Nothing that was tried is within the budget.", ""],
    table.trimEnd(),
    "",
    viewsText("Tuned on these views:", tuning.views),
    `${title}: ${flagsFor(winner.settings)}`,
    splitsLine(winner) + (winner.settings.fit === "samples" ? " (means; this fit places them anew in each frame)" : ""),
    ...clockLines(timed),
    `Against textbook: ${gainsOver(textbook, winner)}`,
    ...before ? [`Against your settings: ${gainsOver(before, winner)}`] : [],
    ...lookLines(tuning),
    `Tried ${trials} of ${candidates} configurations.${unchecked}`,
  ].join("\n");
}
