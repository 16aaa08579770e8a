// The tables of one scene's rows. Everything at once would not fit a screen, so there are three.
import { type TimeKey, timeKeyOf } from "../../study/results/costs.ts";
import { frontier } from "../../study/results/frontier.ts";
import type { MeasuredRow } from "../../study/results/results.ts";
import { flipFigure, formatCount, mibFigure, msFigure, percentFigure, timeFigure } from "../figures/format.ts";
import { passNames, sumNumbered } from "../figures/passes.ts";
import { FRONTIER_MARK } from "../figures/wording.ts";
import type { Column, Table } from "./table.ts";

/** A column of figures. */
export interface Figure extends Column {
  /** The number that the column sorts by; null for a blank. */
  value(row: MeasuredRow): number | null;
  text(row: MeasuredRow): string;
}

function figure(title: string, value: Figure["value"], format: (value: number) => string): Figure {
  const text = (row: MeasuredRow): string => {
    const number = value(row);
    return number === null ? "" : format(number);
  };
  return { title, align: "right", value, text };
}

const thoseIn = (rows: readonly MeasuredRow[], figures: Figure[]): Figure[] =>
  figures.filter(({ value }) => rows.some((row) => value(row) !== null));

/** Time, by the clock that ranks the rows first, and memory. A figure that no row has is left out. */
export function timeFigures(rows: readonly MeasuredRow[], key: TimeKey): Figure[] {
  const byGpu = key === "gpuMs";
  return thoseIn(rows, [
    {
      ...figure(byGpu ? "GPU ms" : "frame ms", (row) => row[key]!, msFigure),
      text: (row: MeasuredRow) => timeFigure(row, key),
    },
    figure("shadow ms", (row) => (byGpu ? row.shadowGpuMs : row.shadowMs) ?? null, msFigure),
    figure("CPU ms", (row) => row.encodeMs, msFigure),
    figure("MiB", (row) => row.shadowBytes, mibFigure),
  ]);
}

/** The figures of error that any of `rows` has. */
export function errorFigures(rows: readonly MeasuredRow[]): Figure[] {
  return thoseIn(rows, [
    figure("FLIP", (row) => row.flip ?? null, flipFigure),
    figure("wrong %", (row) => row.wrong, percentFigure),
    figure("f.shd %", (row) => row.falseShadow, percentFigure),
    figure("f.lit %", (row) => row.falseLight, percentFigure),
    figure("mean %", (row) => row.meanError, percentFigure),
    figure("flicker %", (row) => row.flicker, percentFigure),
    figure("alias %", (row) => row.aliasing ?? null, percentFigure),
    figure("traced %", (row) => row.traced, percentFigure),
  ]);
}

export const costFigures = (rows: readonly MeasuredRow[]): Figure[] => [
  ...timeFigures(rows, timeKeyOf(rows)),
  ...errorFigures(rows),
];

export const COLUMNS_NOTE =
  "frame, or GPU for the GPU's own time: with its 95% interval. shadow: what shadows add to it. " +
  "CPU: fitting, culling and encoding. " +
  "MiB: shadow memory. f.shd, f.lit: false shadow, false light. mean: the mean absolute error. " +
  "flicker: the mean change between frames. alias: pixels that change when the maps slide by half a texel. " +
  "traced: pixels decided by a ray.";

/** Draws and triangles, listed from the nearest cascade and sorted by their total. */
export const CASCADE_FIGURES: readonly Figure[] = (["draws", "triangles"] as const).map((key) => ({
  title: key,
  value: (row) => row.cascades.reduce((sum, cascade) => sum + cascade[key], 0),
  text: (row) => row.cascades.map((cascade) => formatCount(cascade[key])).join(" "),
}));

function passFigures(rows: readonly MeasuredRow[]): Figure[] {
  return passNames(rows.map((row) => sumNumbered(row.passMs)))
    .map((name) => figure(name, (row) => sumNumbered(row.passMs)?.[name] ?? null, msFigure));
}

/** The tables that have something to show, the main one first. Each one's first column is the row's name. */
export function sceneTables(rows: readonly MeasuredRow[]): { title: string; table: Table }[] {
  const marked = new Set(frontier(rows));
  const nameOf = (row: MeasuredRow): string => `${marked.has(row) ? FRONTIER_MARK : " "} ${row.name}`;
  const parts: [string, readonly Figure[]][] = [
    ["Time, memory and error", costFigures(rows)],
    ["GPU time by pass, in ms", passFigures(rows)],
    ["Draws and triangles by cascade, nearest first", CASCADE_FIGURES],
  ];
  return parts.filter(([, figures]) => rows.length > 0 && figures.length > 0).map(([title, figures]) => ({
    title,
    table: {
      columns: [{ title: "  configuration" }, ...figures],
      rows: rows.map((row) => [nameOf(row), ...figures.map(({ text }) => text(row))]),
    },
  }));
}
