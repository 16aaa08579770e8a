// The Pareto frontier of time, memory and error, and the rows to choose from it.
// Times whose intervals meet are ties throughout.
import {
  compareTimes,
  type ErrorKey,
  errorKeyOf,
  intervalOf,
  isSmooth,
  NEGLIGIBLE,
  tiedForFastest,
  type TimeKey,
  timeKeyOf,
} from "./costs.ts";
import { isMeasured, type MeasuredRow, type Row } from "./results.ts";

/** Halving the error is worth this factor in time. */
export const TIME_PER_HALVING = 1.25;

/** A chosen row, and the others that the clock cannot tell from it for this purpose. */
export interface Pick {
  row: MeasuredRow;
  ties: MeasuredRow[];
}

/** The rows to choose from for one scene. They may be the same row. */
export interface Recommendation {
  scene: string;
  /** The best trade-off, by `TIME_PER_HALVING`. */
  best: Pick;
  /** The same among rows that trace no rays and have smooth edges. It is left out if the best is one. */
  plain?: Pick;
  /** The least measured time, whatever its error. Its ties come with the least error first. */
  fastest: Pick;
  mostAccurate: Pick;
}

const scenesOf = (rows: readonly Row[]) => Map.groupBy(rows.filter(isMeasured), (row) => row.scene);

/** The rows that no other dominates: none is as good on time, on memory if it `counts`, and on error, and better on one. */
function nonDominated(rows: readonly MeasuredRow[], memoryCounts: boolean, clock = timeKeyOf(rows)): MeasuredRow[] {
  const key = errorKeyOf(rows);
  const timed = rows.map((row) => ({ row, frameMs: row[clock]!, intervalMs: intervalOf(row, clock) }));
  return timed.filter((b) =>
    !timed.some((a) => {
      const error = a.row[key]! - b.row[key]!;
      const memory = memoryCounts ? a.row.shadowBytes - b.row.shadowBytes : 0;
      if (error > 0 || memory > 0) return false;
      const time = compareTimes(a, b);
      return time <= 0 && Math.min(error, memory, time) < 0;
    })
  ).map(({ row }) => row);
}

/** The Pareto frontier: the measured rows that no other row of their scene dominates, in their order. */
export function frontier(rows: readonly Row[]): MeasuredRow[] {
  const marked = new Set([...scenesOf(rows).values()].flatMap((rows) => nonDominated(rows, true)));
  return rows.filter(isMeasured).filter((row) => marked.has(row));
}

/** The rows of one scene that have the least error for their time, fastest first: the frontier if memory were free. */
export function timeErrorFrontier(rows: readonly Row[]): MeasuredRow[] {
  const clock = timeKeyOf(rows.filter(isMeasured));
  const steps = nonDominated(frontier(rows), false, clock);
  const key = errorKeyOf(steps);
  return [...Map.groupBy(steps, (row) => row[key]).values()].map(([first]) => first).sort((a, b) =>
    a[clock]! - b[clock]!
  );
}

/** Of rows that tie, the non-dominated one with the least error, and then the least memory: no accident of timing decides. */
function pickAmong(tied: MeasuredRow[], key: ErrorKey, clock: TimeKey, marked: Set<MeasuredRow>): Pick {
  const errorOf = (row: MeasuredRow) => Math.max(row[key]!, NEGLIGIBLE[key]);
  const [row, ...ties] = tied.toSorted((a, b) =>
    Number(marked.has(b)) - Number(marked.has(a)) || errorOf(a) - errorOf(b) || a.shadowBytes - b.shadowBytes ||
    a[key]! - b[key]! || a[clock]! - b[clock]!
  );
  return { row, ties };
}

/** The row whose measured time is the least, which is the one that a reader finds in the table. */
function fastestOf(rows: MeasuredRow[], key: ErrorKey, clock: TimeKey): Pick {
  const tied = tiedForFastest(rows, clock).sort((a, b) => a[key]! - b[key]! || a.shadowBytes - b.shadowBytes);
  const row = tied.reduce((least, each) => each[clock]! < least[clock]! ? each : least);
  return { row, ties: tied.filter((each) => each !== row) };
}

/** The least time, charged for error. Only ratios matter, so two rows' order depends on no unit and no third row. */
function bestTradeOff(rows: MeasuredRow[], key: ErrorKey, clock: TimeKey): Pick {
  const charged = rows.map((row) => {
    const charge = TIME_PER_HALVING ** Math.log2(Math.max(row[key]!, NEGLIGIBLE[key]));
    const [low, high] = intervalOf(row, clock);
    return { row, frameMs: row[clock]! * charge, intervalMs: [low * charge, high * charge] as [number, number] };
  });
  return pickAmong(tiedForFastest(charged).map(({ row }) => row), key, clock, new Set(nonDominated(rows, true, clock)));
}

/** The smooth rows. Thin casters may leave none, and then those with under twice the aliasing of the smoothest will do. */
function smoothest(rows: MeasuredRow[]): MeasuredRow[] {
  if (rows.some(isSmooth)) return rows.filter(isSmooth);
  const shareOf = ({ aliasing, sharpAliasing }: MeasuredRow) => aliasing! / sharpAliasing!;
  const least = Math.min(...rows.map(shareOf));
  return rows.filter((row) => shareOf(row) <= 2 * least);
}

/** A recommendation for each scene that has a measured row. */
export function recommend(rows: readonly Row[]): Recommendation[] {
  return [...scenesOf(rows)].map(([scene, all]) => {
    const [key, clock] = [errorKeyOf(all), timeKeyOf(all)];
    const names = new Set(all.map(({ name }) => name));
    const distinct = all.filter(({ sameAs }) => !sameAs || !names.has(sameAs));
    const maps = distinct.filter(({ traced }) => traced === null);
    const plain = smoothest(maps);
    const marked = new Set(nonDominated(distinct, true, clock));
    const best = bestTradeOff(distinct, key, clock);
    const least = distinct.reduce((least, row) => Math.min(least, row[key]!), Infinity);
    return {
      scene,
      best,
      plain: !plain.includes(best.row) && plain.length > 0 ? bestTradeOff(plain, key, clock) : undefined,
      fastest: fastestOf(distinct, key, clock),
      mostAccurate: pickAmong(tiedForFastest(distinct.filter((row) => row[key] === least), clock), key, clock, marked),
    };
  });
}

/** The rows that tie for a trade-off. A tie for the fastest is not among them, since no advice rests on it. */
export function closeCalls(rows: readonly Row[]): MeasuredRow[] {
  const open = recommend(rows).flatMap(({ best, plain }) => plain ? [best, plain] : [best]);
  return [...new Set(open.flatMap(({ row, ties }) => ties.length > 0 ? [row, ...ties] : []))];
}
