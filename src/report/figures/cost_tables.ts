// A scene's times and its errors as two sets of shaded tables, for the terminal, the Markdown and the page alike.
import { isEngine, layoutOf } from "../../engines/config.ts";
import { counted } from "../../scene/wording.ts";
import { type ErrorKey, intervalOf, NEGLIGIBLE, type TimeKey } from "../../study/results/costs.ts";
import { facetsOf, isLandmark } from "../../study/results/facets.ts";
import type { MeasuredRow } from "../../study/results/results.ts";
import { valuesAlong } from "../../study/results/verdict.ts";
import { errorFigures, type Figure, timeFigures } from "../text/scene_tables.ts";
import { flipFigure, formatMs, msFigure, percentFigure } from "./format.ts";
import { offScale } from "./pareto_rank.ts";

/** A figure. `R` stands for the row that it belongs to. */
export interface ShadedCell<R = MeasuredRow> {
  text: string;
  /** From 0 for the least in its section to 1 for the greatest. Only the figure that ranks the rows has it. */
  shade?: number;
  row?: R;
}

export interface ShadedTable<R = MeasuredRow> {
  caption: string;
  /** The first heads the lines' titles. */
  columns: string[];
  lines: { title: string; cells: ShadedCell<R>[] }[];
}

/** Time, or error. */
export interface CostSection<R = MeasuredRow> {
  title: string;
  /** How to read it. */
  note: string;
  groups: { title: string; tables: ShadedTable<R>[] }[];
}

/** Rows that differ only in split, cascades and map size. */
export interface TitledGrid {
  title: string;
  rows: readonly MeasuredRow[];
}

/** What a section shows of each row. */
interface Cost {
  text(row: MeasuredRow): string;
  shade(row: MeasuredRow): number;
  /** The columns of a list of rows. The first is the figure that `text` gives. */
  figures: Figure[];
}

/** Up to this many combinations of cascades and map size are the columns of one table, with a line for each split. */
const MOST_COLUMNS = 4;
/** The darkest shade is at least this many times the lightest, so that small differences do not look large. */
const LEAST_RANGE = 2;

/** Equal ratios are equal steps of shade. Values up to `floor` have none. */
function shading(values: readonly number[], floor: number): (value: number) => number {
  const shaded = values.filter((value) => value > floor);
  const least = Math.min(...shaded);
  const range = Math.log(Math.max(Math.max(...shaded) / least, LEAST_RANGE));
  return (value) => value > floor ? Math.log(value / least) / range : 0;
}

const cellOf = (row: MeasuredRow | undefined, cost: Cost): ShadedCell =>
  row ? { text: cost.text(row), shade: cost.shade(row), row } : { text: "–" };

/** "4×1024", or "4 in 4096" where the cascades share an atlas. */
export function mapsOf({ settings }: MeasuredRow): string {
  const { cascades, mapSize } = facetsOf(settings);
  const shared = isEngine(settings) && layoutOf(settings).texels.some((side) => side !== mapSize);
  return `${cascades}${shared ? " in " : "×"}${mapSize}`;
}

function gridTables(rows: readonly MeasuredRow[], cost: Cost): ShadedTable[] {
  const splits = [...Map.groupBy(rows, ({ settings }) => facetsOf(settings).split)];
  const [counts, sizes] = [valuesAlong(rows, "cascades"), valuesAlong(rows, "mapSize")];
  const rowAt = (own: readonly MeasuredRow[], count: number, size: number) =>
    own.find(({ settings }) => facetsOf(settings).cascades === count && facetsOf(settings).mapSize === size);
  const places = counts.flatMap((count) => sizes.map((size) => [count, size] as const))
    .filter((place) => rowAt(rows, ...place));
  if (splits.length > 1 && places.length <= MOST_COLUMNS) {
    return [{
      caption: "",
      columns: ["Cascades × size", ...places.map((place) => mapsOf(rowAt(rows, ...place)!))],
      lines: splits.map(([title, own]) => ({
        title,
        cells: places.map((place) => cellOf(rowAt(own, ...place), cost)),
      })),
    }];
  }
  return splits.map(([split, own]) => ({
    caption: isEngine(own[0].settings) ? split : `${split} split`,
    columns: ["Map size", ...sizes.map(String)],
    lines: counts.map((count) => ({
      title: counted(count, "cascade"),
      cells: sizes.map((size) => cellOf(rowAt(own, count, size), cost)),
    })),
  }));
}

function listTable(rows: readonly MeasuredRow[], cost: Cost): ShadedTable {
  const [first, ...rest] = cost.figures;
  return {
    caption: "",
    columns: ["configuration", ...cost.figures.map(({ title }) => title)],
    lines: rows.map((row) => ({
      title: row.name,
      cells: [{ ...cellOf(row, cost), text: first.text(row) }, ...rest.map(({ text }) => ({ text: text(row) }))],
    })),
  };
}

/** Every row is in one of the groups. Presets beside a grid get a small tile each, and other rows a list. */
function groupsOf(rows: readonly MeasuredRow[], grids: readonly TitledGrid[], cost: Cost): CostSection["groups"] {
  if (grids.length === 0) return [{ title: "", tables: [listTable(rows, cost)] }];
  const laidOut = grids.map(({ title, rows }) => ({ title, tables: gridTables(rows, cost) }));
  // Merged files may hold the same settings under two names, and a cell has room for only one.
  const placed = laidOut.flatMap(({ tables }) => tables).flatMap(({ lines }) => lines).flatMap(({ cells }) => cells);
  const others = rows.filter((row) => !placed.some((cell) => cell.row === row));
  const [presets, rest] = [others.filter(isLandmark), others.filter((row) => !isLandmark(row))];
  const tileOf = (row: MeasuredRow): ShadedTable => ({
    caption: "",
    columns: ["", row.name],
    lines: [{ title: "", cells: [cellOf(row, cost)] }],
  });
  return [
    ...laidOut,
    {
      title: presets.some(({ settings }) => isEngine(settings)) ? "With nothing varied" : "Presets",
      tables: presets.map(tileOf),
    },
    { title: "Other rows", tables: rest.length > 0 ? [listTable(rest, cost)] : [] },
  ].filter(({ tables }) => tables.length > 0);
}

const middleOf = (values: number[]): number | undefined => values.toSorted((a, b) => a - b)[values.length >> 1];

function timeNote(rows: readonly MeasuredRow[], clock: TimeKey): string {
  const doubt = middleOf(rows.map((row) => {
    const [low, high] = intervalOf(row, clock);
    return (high - low) / 2 / row[clock]!;
  }));
  // A shadows' time of zero may have been clamped, and then says nothing of the frame without them.
  const unshadowed = middleOf(rows.flatMap((row) => {
    const shadows = clock === "gpuMs" ? row.shadowGpuMs : row.shadowMs;
    return shadows ? [row[clock]! - shadows] : [];
  }));
  return [
    "Lower is faster.",
    ...unshadowed ? [`A frame with no shadows takes ${formatMs(unshadowed)}.`] : [],
    ...clock === "gpuMs" ? [`The CPU takes about ${formatMs(middleOf(rows.map(({ encodeMs }) => encodeMs))!)}.`] : [],
    ...doubt ? [`Times are known to about ±${Math.ceil(100 * doubt)}%, so close ones tie.`] : [],
  ].join(" ");
}

/** The times of one scene's `rows`, which must not be empty. */
export function timeSection(rows: readonly MeasuredRow[], grids: readonly TitledGrid[], clock: TimeKey): CostSection {
  const shadeOf = shading(rows.map((row) => row[clock]!), 0);
  return {
    title: clock === "gpuMs" ? "GPU time, in ms per frame" : "Time, in ms per frame",
    note: timeNote(rows, clock),
    groups: groupsOf(rows, grids, {
      text: (row) => msFigure(row[clock]!),
      shade: (row) => shadeOf(row[clock]!),
      figures: timeFigures(rows, clock),
    }),
  };
}

const ERROR_SECTIONS = {
  flip: {
    title: "Error, as FLIP from 0 to 1",
    note: "Lower is better. FLIP is how different a frame looks from the same frame with ray-traced shadows.",
  },
  wrong: {
    title: "Error, in % of pixels",
    note: "Lower is better. A pixel is wrong if it is lit where ray tracing finds shadow, or the reverse.",
  },
};

/** The errors of the same rows, laid out as their times are. */
export function errorSection(rows: readonly MeasuredRow[], grids: readonly TitledGrid[], key: ErrorKey): CostSection {
  const errors = rows.map((row) => row[key]!);
  const shadeOf = shading(errors, Math.max(offScale(errors, "").most, NEGLIGIBLE[key]));
  return {
    ...ERROR_SECTIONS[key],
    groups: groupsOf(rows, grids, {
      text: (row) => (key === "flip" ? flipFigure : percentFigure)(row[key]!),
      shade: (row) => shadeOf(row[key]!),
      figures: errorFigures(rows).filter(({ title }) => key === "flip" || title !== "FLIP"),
    }),
  };
}
