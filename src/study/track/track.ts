// Finds regressions between two results: tightly in what is deterministic, and by confidence intervals in time.
import { SETTING_NAMES } from "../../settings/settings.ts";
import { isMeasured, type MeasuredRow, type Results, type Row } from "../results/results.ts";
import { type Estimate, estimateDifference, estimateMean, interval } from "../statistics.ts";

/** A deterministic figure that moved by more than its tolerance. */
export interface FigureChange {
  row: Row;
  figure: Figure;
  before: number;
  after: number;
  worse: boolean;
}

/** A change in frame time relative to the calibration workload, as a ratio: 1.3 is 30% slower. */
export interface TimeChange {
  ratio: number;
  low: number;
  high: number;
  verdict: "slower" | "faster" | "same";
}

export interface Comparison {
  regressed: boolean;
  compared: number;
  figures: FigureChange[];
  /** Why times were not compared, if they were not. */
  untimed?: string;
  /** Over all rows. Missing with fewer than two. */
  overall?: TimeChange;
  times: (TimeChange & { before: MeasuredRow; after: MeasuredRow })[];
  added: Row[];
  removed: Row[];
  /** Measured before, and now skipped. */
  lost: Row[];
  /** Rows of scenes whose geometry, views or image size differ. */
  incomparable: Row[];
  /** Compared, though a default or a preset has changed their settings. */
  reconfigured: { row: Row; names: string[] }[];
}

const total = (key: "draws" | "triangles") => (row: MeasuredRow): number =>
  row.cascades.reduce((sum, cascade) => sum + cascade[key], 0);

/** Each figure, and how far it may rise: by a share of itself plus an amount. Error is in percent. */
const FIGURES = {
  wrong: { of: (row: MeasuredRow): number => row.wrong, share: 0.02, amount: 0.001 },
  meanError: { of: (row: MeasuredRow): number => row.meanError, share: 0.02, amount: 0.001 },
  flicker: { of: (row: MeasuredRow): number => row.flicker, share: 0.05, amount: 0.001 },
  shadowBytes: { of: (row: MeasuredRow): number => row.shadowBytes, share: 0.001, amount: 0 },
  draws: { of: total("draws"), share: 0.01, amount: 0 },
  triangles: { of: total("triangles"), share: 0.01, amount: 0 },
};

export type Figure = keyof typeof FIGURES;

/** Adapters round differently, which moves shadow edges and the samples fit's boxes a little. */
const OTHER_ADAPTER_SLACK = 5;
export const CONFIDENCE = 0.99;
/** Time counts as changed only when its whole interval lies beyond this factor: over all rows, and for one row. */
export const TIME_TOLERANCE = { overall: 1.12, row: 1.25 };

function timeChange(estimate: Estimate, confidence: number, tolerance: number): TimeChange {
  const [low, high] = interval(estimate, confidence).map(Math.exp);
  const verdict = low > tolerance ? "slower" : high < 1 / tolerance ? "faster" : "same";
  return { ratio: Math.exp(estimate.value), low, high, verdict };
}

function compareTimes(pairs: [MeasuredRow, MeasuredRow][]): Pick<Comparison, "overall" | "times"> {
  const relative = (row: MeasuredRow) => estimateMean(row.samples.map((ms, i) => Math.log(ms / row.calibrationMs[i])));
  const timed = pairs.filter((pair) => pair.every((row) => row.samples.length > 1));
  const changes = timed.map(([before, after]) => estimateDifference(relative(before), relative(after)));
  // The chance of a false alarm is shared out among the rows, so that a long table is no likelier to raise one.
  const confidence = 1 - (1 - CONFIDENCE) / timed.length;
  return {
    times: timed.map(([before, after], i) => ({
      before,
      after,
      ...timeChange(changes[i], confidence, TIME_TOLERANCE.row),
    })),
    // Rows are the samples here, so that whatever differs from row to row counts as noise too.
    overall: changes.length < 2
      ? undefined
      : timeChange(estimateMean(changes.map(({ value }) => value)), CONFIDENCE, TIME_TOLERANCE.overall),
  };
}

function compareFigures(before: MeasuredRow, after: MeasuredRow, slack: number): FigureChange[] {
  return Object.entries(FIGURES).flatMap(([figure, { of, share, amount }]) => {
    const change = of(after) - of(before);
    if (Math.abs(change) <= slack * (share * of(before) + amount)) return [];
    return [{ row: after, figure: figure as Figure, before: of(before), after: of(after), worse: change > 0 }];
  });
}

/** With `timed` false, only the deterministic figures are compared. */
export function compareResults(base: Results, next: Results, timed = true): Comparison {
  const keyOf = ({ scene, name }: Row) => JSON.stringify([scene, name]);
  const earlier = new Map(base.rows.map((row) => [keyOf(row), row]));
  const later = new Set(next.rows.map(keyOf));
  const fingerprint = ({ scenes }: Results, row: Row) => scenes.find(({ name }) => name === row.scene)?.fingerprint;
  const pairs: [MeasuredRow, MeasuredRow][] = [];
  const added: Row[] = [];
  const lost: Row[] = [];
  const incomparable: Row[] = [];
  for (const after of next.rows) {
    const before = earlier.get(keyOf(after));
    if (!before || !isMeasured(before) && isMeasured(after)) added.push(after);
    else if (fingerprint(base, before) !== fingerprint(next, after)) incomparable.push(after);
    else if (isMeasured(before) && isMeasured(after)) pairs.push([before, after]);
    else if (isMeasured(before)) lost.push(after);
  }
  const sameAdapter = base.adapter.name === next.adapter.name;
  const untimed = !sameAdapter
    ? "the adapters differ"
    : timed
    ? undefined
    : "only deterministic figures were asked for";
  const figures = pairs.flatMap(([before, after]) =>
    compareFigures(before, after, sameAdapter ? 1 : OTHER_ADAPTER_SLACK)
  );
  const { overall, times } = compareTimes(untimed ? [] : pairs);
  const reconfigured = pairs.map(([before, row]) => ({
    row,
    names: SETTING_NAMES.filter((name) => String(before.settings[name]) !== String(row.settings[name])),
  })).filter(({ names }) => names.length > 0);
  const regressed = figures.some(({ worse }) => worse) || sameAdapter && lost.length > 0 ||
    [overall, ...times].some((change) => change?.verdict === "slower");
  const removed = base.rows.filter((row) => !later.has(keyOf(row)));
  return {
    regressed,
    compared: pairs.length,
    figures,
    untimed,
    overall,
    times,
    added,
    removed,
    lost,
    incomparable,
    reconfigured,
  };
}
