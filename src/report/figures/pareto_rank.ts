// How charts tell the rows of one scene apart.
import { isEngine } from "../../engines/config.ts";
import type { Settings } from "../../settings/settings.ts";
import { facetsOf, isClassic, isLandmark } from "../../study/results/facets.ts";
import { frontier, recommend, timeErrorFrontier } from "../../study/results/frontier.ts";
import type { MeasuredRow } from "../../study/results/results.ts";

/** The best trade-off; on the Pareto frontier of time and error; on it only once memory counts too; and off it. */
export const PARETO_RANKS = ["best", "timeOptimal", "optimal", "dominated"] as const;

export type ParetoRank = typeof PARETO_RANKS[number];

/** Returns a function that gives the rank of each of `rows`. */
export function paretoRanks(rows: readonly MeasuredRow[]): (row: MeasuredRow) => ParetoRank {
  const [best, steps, optimal] = [recommend(rows).at(0)?.best.row, timeErrorFrontier(rows), frontier(rows)];
  return (row) =>
    row === best ? "best" : steps.includes(row) ? "timeOptimal" : optimal.includes(row) ? "optimal" : "dominated";
}

/** A chart has room to name this many rows. */
const FEW_ROWS = 12;

/** The rows that a chart draws in full: the frontier of time and error, the presets, and those that the text `cites`. */
export function featured(rows: readonly MeasuredRow[], cites: readonly MeasuredRow[]): MeasuredRow[] {
  const distinct = rows.filter((row) => !row.sameAs);
  const kept = new Set([...timeErrorFrontier(rows), ...cites]);
  return distinct.length <= FEW_ROWS ? distinct : rows.filter((row) => kept.has(row) || isLandmark(row));
}

/** The rows of one split strategy under one fit, or of one engine, which a chart draws alike. */
export interface Family {
  legend: string;
  /** The split strategy whose colour it has. An engine's families take the colours in turn. */
  split: Settings["split"];
  /** Whether it is drawn hollow, as a fit that most engines have is. */
  classic: boolean;
  rows: MeasuredRow[];
}

const COLOURED: Settings["split"][] = ["uniform", "log", "blend", "adaptive", "manual"];

/** The families among `rows`, in the order of their first rows. */
export function families(rows: readonly MeasuredRow[]): Family[] {
  const mixed = new Set(rows.map(({ settings }) => isClassic(settings))).size > 1;
  const oneKind = new Set(rows.map(({ settings }) => isEngine(settings) && settings.engine)).size === 1;
  const legendOf = (row: MeasuredRow) => {
    if (isEngine(row.settings)) return oneKind ? facetsOf(row.settings).split : row.settings.engine;
    return row.settings.split + (mixed && isClassic(row.settings) ? ", classic fit" : "");
  };
  return [...Map.groupBy(rows, legendOf)].map(([legend, own], i) => {
    const [{ settings }] = own;
    // Once the colours run out, hollow dots give way to full ones.
    if (isEngine(settings)) {
      return { legend, split: COLOURED[i % COLOURED.length], classic: i < COLOURED.length, rows: own };
    }
    return { legend, split: settings.split, classic: isClassic(settings), rows: own };
  });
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
