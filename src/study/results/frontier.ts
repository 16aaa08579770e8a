// Which rows are worth choosing, and which of them to choose.
import { isMeasured, type MeasuredRow, type Row } from "./results.ts";

const COSTS = ["frameMs", "shadowBytes", "wrong"] as const;
type Cost = typeof COSTS[number];

/** Less error than this, in percent, is a few pixels of a frame: not worth paying for. */
const NEGLIGIBLE_WRONG = 0.001;

/** Halving the error is worth this factor in time. */
const TIME_PER_HALVING = 1.25;

/** How `recommend` picks the best trade-off, in words for the reader. */
export const RECOMMENDATION_RULE: string =
  `The best trade-off accepts a frame up to ${Math.round((TIME_PER_HALVING - 1) * 100)}% slower for each halving ` +
  `of the wrong pixels, down to ${NEGLIGIBLE_WRONG}%; ties go to the least memory.`;

/** The rows to choose from for one scene. All three are on the frontier, and they may be the same row. */
export interface Recommendation {
  scene: string;
  /** The best trade-off, by `RECOMMENDATION_RULE`. */
  best: MeasuredRow;
  fastest: MeasuredRow;
  mostAccurate: MeasuredRow;
}

function beats(a: MeasuredRow, b: MeasuredRow): boolean {
  return a.scene === b.scene && COSTS.every((cost) => a[cost] <= b[cost]) && COSTS.some((cost) => a[cost] < b[cost]);
}

/** The measured rows that no other row of their scene beats on time, memory and error together, in their order. */
export function frontier(rows: readonly Row[]): MeasuredRow[] {
  const measured = rows.filter(isMeasured);
  return measured.filter((row) => !measured.some((other) => beats(other, row)));
}

/** Time, charged for error. Only ratios matter, so the ranking of two rows depends on no unit and no third row. */
function chargedMs(row: MeasuredRow): number {
  return row.frameMs * TIME_PER_HALVING ** Math.log2(Math.max(row.wrong, NEGLIGIBLE_WRONG));
}

function least(rows: MeasuredRow[], score: (row: MeasuredRow) => number, tieBreak: Cost): MeasuredRow {
  return rows.reduce((best, row) => (score(row) - score(best) || row[tieBreak] - best[tieBreak]) < 0 ? row : best);
}

/** A recommendation for each scene that has a measured row. */
export function recommend(rows: readonly Row[]): Recommendation[] {
  return [...Map.groupBy(frontier(rows), (row) => row.scene)].map(([scene, candidates]) => ({
    scene,
    best: least(candidates, chargedMs, "shadowBytes"),
    fastest: least(candidates, (row) => row.frameMs, "wrong"),
    mostAccurate: least(candidates, (row) => row.wrong, "frameMs"),
  }));
}

/** The rows of one scene that are the least wrong for their time, fastest first: the frontier if memory were free. */
export function errorSteps(rows: readonly Row[]): MeasuredRow[] {
  const steps: MeasuredRow[] = [];
  for (const row of frontier(rows).sort((a, b) => a.frameMs - b.frameMs || a.wrong - b.wrong)) {
    if (row.wrong < (steps.at(-1)?.wrong ?? Infinity)) steps.push(row);
  }
  return steps;
}
