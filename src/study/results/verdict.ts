// The answers that a grid of rows gives: which split wins, and what a further cascade or a larger map buys and costs.
import type { Config } from "../../engines/config.ts";
import { geometricMean, mean } from "../statistics.ts";
import { type ErrorKey, intervalOf, NEGLIGIBLE, type TimeKey, timeKeyOf } from "./costs.ts";
import { facetsOf, heldFixedIn, isClassic, isLandmark } from "./facets.ts";
import type { MeasuredRow } from "./results.ts";

/** What going from some rows to their counterparts does, as geometric means of ratios. */
export interface Change {
  error: number;
  time: number;
  /** Whether the rows' intervals leave room for `time` to be 1. */
  timeTies: boolean;
}

/** From one value of a setting to the next. */
export interface Step extends Change {
  from: number;
  to: number;
}

export interface GridVerdict {
  /** The settings of one of its rows. All but its facets are the same in the others. */
  settings: Config;
  rows: MeasuredRow[];
  /** From the least error up, each with the change from the first to it. */
  splits: (Change & { split: string })[];
  /** Of the cells that all the splits have, how many there are, and in how many the first has the least error. */
  cells: number;
  wins: number;
  /** The cell whose errors stand to each other most as those of `splits` do, with a row for each split. */
  typical: MeasuredRow[];
  /** Under the first of `splits`. */
  cascades: Step[];
  mapSizes: Step[];
}

type Pair = [from: MeasuredRow, to: MeasuredRow];

/** The figures that rows are compared by. */
interface Keys {
  key: ErrorKey;
  clock: TimeKey;
}

const errorOf = (row: MeasuredRow, key: ErrorKey): number => Math.max(row[key]!, NEGLIGIBLE[key]);

function changeOver(pairs: Pair[], { key, clock }: Keys): Change {
  const doubtOf = (row: MeasuredRow) => Math.log(intervalOf(row, clock)[1] / intervalOf(row, clock)[0]) / 2;
  const time = geometricMean(pairs.map(([from, to]) => to[clock]! / from[clock]!));
  // A lone pair ties if its intervals meet, as in the tables. The pairs are independent, so their doubts add as squares.
  const doubt = Math.sqrt(mean(pairs.map(([from, to]) => (doubtOf(from) + doubtOf(to)) ** 2)) / pairs.length);
  const error = geometricMean(pairs.map(([from, to]) => errorOf(to, key) / errorOf(from, key)));
  return { error, time, timeTies: Math.abs(Math.log(time)) <= doubt };
}

/** The values that `rows` have for one of the grid's numbers, rising. */
export const valuesAlong = (rows: readonly MeasuredRow[], axis: "cascades" | "mapSize"): number[] =>
  [...new Set(rows.map(({ settings }) => facetsOf(settings)[axis]))].sort((a, b) => a - b);

function stepsAlong(rows: MeasuredRow[], axis: "cascades" | "mapSize", keys: Keys): Step[] {
  const lines = [
    ...Map.groupBy(rows, ({ settings }) => facetsOf(settings)[axis === "cascades" ? "mapSize" : "cascades"]).values(),
  ];
  const values = valuesAlong(rows, axis);
  return values.slice(1).flatMap((to, i) => {
    const pairs = lines.map((line) =>
      [values[i], to].map((value) => line.find((row) => facetsOf(row.settings)[axis] === value))
    )
      .filter((pair): pair is Pair => !pair.includes(undefined));
    return pairs.length > 0 ? [{ from: values[i], to, ...changeOver(pairs, keys) }] : [];
  });
}

function verdictOn(rows: MeasuredRow[], keys: Keys): GridVerdict {
  const { key } = keys;
  const names = [...new Set(rows.map(({ settings }) => facetsOf(settings).split))];
  // One cascade has no split to judge.
  const cells = [
    ...Map.groupBy(rows, ({ settings }) => `${facetsOf(settings).cascades} ${facetsOf(settings).mapSize}`).values(),
  ]
    .filter((cell) => facetsOf(cell[0].settings).cascades > 1 && cell.length === names.length);
  const rowIn = (cell: MeasuredRow[], split: string) =>
    cell.find(({ settings }) => facetsOf(settings).split === split)!;
  const between = (from: string, to: string) =>
    changeOver(cells.map((cell) => [rowIn(cell, from), rowIn(cell, to)]), keys);
  const ranked = cells.length > 0 ? names.toSorted((a, b) => between(b, a).error - 1) : names.slice(0, 1);
  const [winner] = ranked;
  const own = rows.filter(({ settings }) => facetsOf(settings).split === winner);
  const splits = ranked.length > 1 ? ranked.map((split) => ({ split, ...between(winner, split) })) : [];
  const oddness = (cell: MeasuredRow[]) =>
    Math.hypot(
      ...splits.map(({ split, error }) =>
        Math.log(errorOf(rowIn(cell, split), key) / errorOf(rowIn(cell, winner), key) / error)
      ),
    );
  return {
    settings: own[0].settings,
    rows,
    splits,
    cells: cells.length,
    wins: cells.filter((cell) => cell.every((row) => row[key]! >= rowIn(cell, winner)[key]!)).length,
    typical: splits.length > 0 ? cells.toSorted((a, b) => oddness(a) - oddness(b))[0] : [],
    cascades: stepsAlong(own, "cascades", keys),
    mapSizes: stepsAlong(own, "mapSize", keys),
  };
}

/**
 * A verdict for each set of one scene's rows that differ only in split, cascades and map size. Presets stand alone.
 * A classic fit comes first, since that is what most readers have.
 */
export function gridVerdicts(rows: readonly MeasuredRow[], key: ErrorKey): GridVerdict[] {
  const grids = Map.groupBy(
    rows.filter((row) => !isLandmark(row)),
    ({ settings }) => JSON.stringify(heldFixedIn(settings)),
  );
  return [...grids.values()].filter((grid) => grid.length > 1).map((grid) =>
    verdictOn(grid, { key, clock: timeKeyOf(rows) })
  ).sort((a, b) => Number(isClassic(b.settings)) - Number(isClassic(a.settings)));
}
