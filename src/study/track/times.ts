// Changes in time between two runs, with intervals that hold on a machine whose speed swings.
import { type TimeKey, timeKeyOf } from "../results/costs.ts";
import type { MeasuredRow } from "../results/results.ts";
import {
  type Estimate,
  estimateDifference,
  estimateMean,
  estimateMeans,
  estimateTrimmedMean,
  interval,
  mean,
} from "../statistics.ts";

/** A change in frame time, as a ratio: 1.3 is 30% slower. */
export interface TimeChange {
  ratio: number;
  low: number;
  high: number;
  verdict: "slower" | "faster" | "same";
}

/** `shownMs` is the two times to quote. Those of runs that took turns are as measured, so that they give `ratio`. */
export type RowChange = TimeChange & { before: MeasuredRow; after: MeasuredRow; shownMs: number[] };

export const CONFIDENCE = 0.99;

/**
 * Time counts as changed only when its whole interval lies beyond these factors: over all rows, and for one row. They
 * allow for what more samples cannot remove. Two processes differ by a few percent, and load slows the fixed workload
 * and the frames a little differently.
 */
export const TIME_TOLERANCE = {
  paired: { overall: 1.03, row: 1.15 },
  calibrated: { overall: 1.12, row: 1.25 },
};

type Pair = [before: MeasuredRow, after: MeasuredRow];

/** A row's samples by one of the two clocks. */
type Series = Pick<MeasuredRow, "samples" | "loads" | "calibrationMs">;

/** The logarithms of the changes: for each row, and over them all. */
interface Changes {
  rows: Estimate[];
  overall: Estimate;
}

const measuredLogs = ({ samples, loads }: Series) => samples.map((ms, i) => Math.log(ms * (loads?.[i] ?? 1)));

/** Each sample was taken right beside its counterpart, so their ratio as measured holds little of the machine. */
function pairedChanges(pairs: Series[][]): Changes {
  const ratios = pairs.map((pair) => {
    const [before, after] = pair.map(measuredLogs);
    return after.slice(0, before.length).map((log, i) => log - before[i]);
  });
  return { rows: estimateMeans(ratios), overall: estimateTrimmedMean(ratios.flat()) };
}

/** Each sample is taken relative to the fixed workload of its round. */
function calibratedChanges(pairs: Series[][]): Changes {
  const relative = (row: Series) => row.samples.map((ms, i) => Math.log(ms / row.calibrationMs[i]));
  const sides = [0, 1].map((side) => pairs.map((pair) => relative(pair[side])));
  const rows = pairs.map((_, i) => estimateDifference(estimateMean(sides[0][i]), estimateMean(sides[1][i])));
  // A round's rows share its workload, so the rounds vary too, by an amount that more rows do not lessen.
  const [before, after] = sides.map((side) => {
    const rounds = side.reduce((least, { length }) => Math.min(least, length), Infinity);
    return estimateMean(Array.from({ length: rounds }, (_, round) => mean(side.map((row) => row[round]))));
  });
  const overRows = estimateMean(rows.map(({ value }) => value));
  return { rows, overall: estimateDifference({ ...estimateDifference(before, after), value: 0 }, overRows) };
}

function timeChange(estimate: Estimate, confidence: number, tolerance: number): TimeChange {
  const [low, high] = interval(estimate, confidence).map(Math.exp);
  const verdict = low > tolerance ? "slower" : high < 1 / tolerance ? "faster" : "same";
  return { ratio: Math.exp(estimate.value), low, high, verdict };
}

/** The GPU's time, if the CPU holds back a row of either run, and both have all that it takes to compare that. */
export function timeKeyOver(pairs: readonly Pair[]): TimeKey {
  const rows = pairs.flat();
  return rows.every(({ gpuSamples, gpuCalibrationMs }) => gpuSamples && gpuCalibrationMs) ? timeKeyOf(rows) : "frameMs";
}

const seriesOf = (row: MeasuredRow, key: TimeKey): Series =>
  key === "gpuMs"
    ? { samples: row.gpuSamples!, loads: row.gpuLoads ?? undefined, calibrationMs: row.gpuCalibrationMs! }
    : row;

/** `paired` says that the two runs took turns. There is no `overall` with fewer than two rows, unless they did. */
export function timeChanges(
  pairs: Pair[],
  paired: boolean,
  key: TimeKey,
): { overall?: TimeChange; times: RowChange[] } {
  const timed = pairs.filter((pair) => pair.every((row) => row.samples.length > 1) && !pair[1].sameAs);
  if (timed.length === 0) return { times: [] };
  const series = timed.map((pair) => pair.map((row) => seriesOf(row, key)));
  const { rows, overall } = (paired ? pairedChanges : calibratedChanges)(series);
  const tolerance = TIME_TOLERANCE[paired ? "paired" : "calibrated"];
  // The chance of a false alarm is shared out among the rows, so that a long table is no likelier to raise one.
  const confidence = 1 - (1 - CONFIDENCE) / timed.length;
  return {
    times: timed.map((pair, i) => {
      const shownMs = pair.map((row, side) => paired ? Math.exp(mean(measuredLogs(series[i][side]))) : row[key]!);
      return { before: pair[0], after: pair[1], shownMs, ...timeChange(rows[i], confidence, tolerance.row) };
    }),
    overall: paired || timed.length > 1 ? timeChange(overall, CONFIDENCE, tolerance.overall) : undefined,
  };
}
