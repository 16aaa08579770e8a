// Finds regressions between two results: tightly in what is deterministic, and by confidence intervals in time.
import { isEngine, valuesIn } from "../../engines/config.ts";
import { flagOf } from "../../errors.ts";
import { SETTING_NAMES } from "../../settings/settings.ts";
import { NEGLIGIBLE, type TimeKey } from "../results/costs.ts";
import { isMeasured, type MeasuredRow, type Results, type Row } from "../results/results.ts";
import { type RowChange, type TimeChange, timeChanges, timeKeyOver } from "./times.ts";

/** A deterministic figure that moved by more than its tolerance. */
export interface FigureChange {
  row: Row;
  figure: Figure;
  before: number;
  after: number;
  worse: boolean;
}

export interface Comparison {
  regressed: boolean;
  compared: number;
  figures: FigureChange[];
  /** Why times were not compared, if they were not. */
  untimed?: string;
  /** Whether the runs took turns, so that their samples were compared in pairs rather than through the calibration. */
  paired: boolean;
  /** The time that was compared: the GPU's own, if the CPU holds the frames back. */
  timeKey: TimeKey;
  /** Over all rows. */
  overall?: TimeChange;
  times: RowChange[];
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

/** Each figure, and how far it may rise: by a share of itself plus an amount. */
const FIGURES = {
  flip: { of: (row: MeasuredRow): number => row.flip ?? NaN, share: 0.02, amount: NEGLIGIBLE.flip },
  wrong: { of: (row: MeasuredRow): number => row.wrong, share: 0.02, amount: 0.001 },
  meanError: { of: (row: MeasuredRow): number => row.meanError, share: 0.02, amount: 0.001 },
  flicker: { of: (row: MeasuredRow): number => row.flicker, share: 0.05, amount: 0.001 },
  aliasing: { of: (row: MeasuredRow): number => row.aliasing ?? NaN, share: 0.05, amount: 0.002 },
  shadowBytes: { of: (row: MeasuredRow): number => row.shadowBytes, share: 0.001, amount: 0 },
  draws: { of: total("draws"), share: 0.01, amount: 0 },
  triangles: { of: total("triangles"), share: 0.01, amount: 0 },
};

export type Figure = keyof typeof FIGURES;

/** Adapters round differently, which moves shadow edges and the samples fit's boxes a little. */
const OTHER_ADAPTER_SLACK = 5;

function compareFigures(before: MeasuredRow, after: MeasuredRow, slack: number): FigureChange[] {
  return Object.entries(FIGURES).flatMap(([figure, { of, share, amount }]) => {
    const change = of(after) - of(before);
    // A figure that either file lacks is NaN, and is not compared.
    if (!(Math.abs(change) > slack * (share * of(before) + amount))) return [];
    return [{ row: after, figure: figure as Figure, before: of(before), after: of(after), worse: change > 0 }];
  });
}

/** The names, as they are typed, of the settings or parameters that differ. */
function changedSettings(before: Row, after: Row): string[] {
  const [was, is] = [before, after].map(({ settings }) => valuesIn(settings));
  const changed = (name: string) => String(was[name]) !== String(is[name]);
  return isEngine(after.settings) ? Object.keys(is).filter(changed) : SETTING_NAMES.filter(changed).map(flagOf);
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
  const paired = base.turns !== undefined && base.turns === next.turns;
  const timeKey = timeKeyOver(pairs);
  const { overall, times } = timeChanges(untimed ? [] : pairs, paired, timeKey);
  const reconfigured = pairs.map(([before, row]) => ({
    row,
    names: changedSettings(before, row),
  })).filter(({ names }) => names.length > 0);
  const regressed = figures.some(({ worse }) => worse) || sameAdapter && lost.length > 0 ||
    [overall, ...times].some((change) => change?.verdict === "slower");
  const removed = base.rows.filter((row) => !later.has(keyOf(row)));
  const rows = { compared: pairs.length, added, removed, lost, incomparable, reconfigured };
  return { regressed, figures, untimed, paired, timeKey, overall, times, ...rows };
}
