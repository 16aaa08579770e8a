// How charts tell the rows of one scene apart.
import type { Settings } from "../../settings/settings.ts";
import { errorSteps, frontier, recommend } from "../../study/results/frontier.ts";
import type { MeasuredRow } from "../../study/results/results.ts";

/** The best trade-off; the least error for its time; unbeaten once memory counts; and off the frontier. */
export const STANDINGS = ["best", "step", "lean", "beaten"] as const;

export type Standing = typeof STANDINGS[number];

/** Returns a function that gives the standing of each of `rows`. */
export function standings(rows: readonly MeasuredRow[]): (row: MeasuredRow) => Standing {
  const [best, steps, unbeaten] = [recommend(rows).at(0)?.best.row, errorSteps(rows), frontier(rows)];
  return (row) => row === best ? "best" : steps.includes(row) ? "step" : unbeaten.includes(row) ? "lean" : "beaten";
}

/** The rows of one split strategy under one fit, which a chart draws alike. */
export interface Family {
  legend: string;
  split: Settings["split"];
  /** Whether the fit is one that most engines have. */
  classic: boolean;
  rows: MeasuredRow[];
}

/** The families among `rows`, in the order of their first rows. */
export function families(rows: readonly MeasuredRow[]): Family[] {
  const isClassic = ({ settings }: MeasuredRow) => settings.fit !== "samples";
  const mixed = new Set(rows.map(isClassic)).size > 1;
  const legendOf = (row: MeasuredRow) => row.settings.split + (mixed && isClassic(row) ? ", classic fit" : "");
  return [...Map.groupBy(rows, legendOf)]
    .map(([legend, own]) => ({ legend, split: own[0].settings.split, classic: isClassic(own[0]), rows: own }));
}

/** A chart's error scale leaves out a gap of more than this factor, if few rows lie beneath it. */
const WIDEST_GAP = 20;
const MOST_BENEATH = 0.25;

/**
 * The greatest error that a chart puts on a line of its own beneath its logarithmic scale, and that line's label.
 * Zero always goes there. So do rows such as `exact`, which would otherwise squeeze all the rest into a strip.
 */
export function offScale(errors: readonly number[], unit: string): { most: number; label: string } {
  const sorted = errors.toSorted((a, b) => a - b);
  const most = sorted.findLast((error, i) =>
    i + 1 <= MOST_BENEATH * sorted.length && sorted[i + 1] > WIDEST_GAP * error
  );
  if (!most) return { most: 0, label: "0" };
  const power = Math.floor(Math.log10(most)) + 1;
  return { most, label: `<${(10 ** power).toFixed(Math.max(-power, 0))}${unit}` };
}
