// How a sheet's cells rank, and the bars that show it.
import { intervalOf, tiedForFastest, type TimeKey, timeKeyOf } from "../../study/results/costs.ts";
import type { Canvas, Colour, Rect } from "../draw/canvas.ts";
import type { Pen } from "../draw/pen.ts";
import { THEME } from "../draw/theme.ts";
import { flipFigure, formatBytes, formatMs, formatPercent, significant } from "../figures/format.ts";
import type { DrawnCell } from "./data.ts";

export interface Pens {
  title: Pen;
  label: Pen;
  text: Pen;
  strong: Pen;
}

/** A cost that cells are ranked by. */
interface Score {
  key: "flip" | "wrong" | TimeKey | "shadowBytes";
  name: string;
  /** What the cell with the least is called. */
  award: string;
  colour: Colour;
  format(value: number): string;
}

export const ERROR: Score = {
  key: "flip",
  name: "FLIP",
  award: "least error",
  colour: THEME.green,
  format: flipFigure,
};

/** The scores of `cells`. Their time is the GPU's own if the CPU holds them back. */
export function scoresOf(cells: readonly DrawnCell[]): Score[] {
  const key = timeKeyOf(cells);
  return [
    ERROR,
    { key, name: key === "gpuMs" ? "GPU" : "time", award: "fastest", colour: THEME.yellow, format: formatMs },
    { key: "shadowBytes", name: "memory", award: "smallest", colour: THEME.pink, format: formatBytes },
    { key: "wrong", name: "wrong", award: "fewest", colour: THEME.text, format: formatPercent },
  ];
}

const isTime = (key: Score["key"]): key is TimeKey => key === "frameMs" || key === "gpuMs";

export const SCORE_HEIGHT = 22;
export const SCORES_HEIGHT: number = scoresOf([]).length * SCORE_HEIGHT;

function rangeOf(cells: readonly DrawnCell[], { key }: Score): [least: number, most: number] {
  const values = cells.map((cell) => cell[key]!);
  return [Math.min(...values), Math.max(...values)];
}

/** The cells with the least of a score; for time, all that the clock cannot tell from it, the least first. */
function leaders(cells: readonly DrawnCell[], score: Score): DrawnCell[] {
  const { key } = score;
  if (isTime(key)) return tiedForFastest(cells, key).sort((a, b) => a[key]! - b[key]!);
  const [least] = rangeOf(cells, score);
  return cells.filter((cell) => cell[key] === least);
}

/** When all tie, none has won. */
export function winners(cells: readonly DrawnCell[], score: Score): DrawnCell[] {
  const leading = leaders(cells, score);
  return leading.length < cells.length ? leading : [];
}

/** The award, a tie, or how many times the least a cell's score is. */
function remarkOn(cell: DrawnCell, cells: readonly DrawnCell[], score: Score): string {
  const leading = leaders(cells, score);
  if (leading.includes(cell)) return leading.length > 1 ? "tie" : cells.length > 1 ? score.award : "";
  const ratio = cell[score.key]! / rangeOf(cells, score)[0];
  return ratio < Infinity ? `${significant(ratio, 3, 2)}×` : "";
}

/** A bar from zero, full for the greatest among `cells`. A line across a time's end is its interval. */
function drawBar(canvas: Canvas, track: Rect, cell: DrawnCell, cells: readonly DrawnCell[], score: Score): void {
  const value = cell[score.key]!;
  const width = value > 0 ? Math.max(2, track.width * value / rangeOf(cells, score)[1]) : 0;
  canvas.fill(track, THEME.grid);
  canvas.fill({ ...track, width }, winners(cells, score).includes(cell) ? score.colour : THEME.faint);
  if (!isTime(score.key)) return;
  const [low, high] = intervalOf(cell, score.key).map((ms) => track.width * Math.min(ms / rangeOf(cells, score)[1], 1));
  canvas.fill({ x: track.x + low, y: track.y + track.height / 2 - 1, width: high - low, height: 2 }, THEME.text);
}

/** A line for each score: its figure, its bar, and a remark. */
export function drawScores(canvas: Canvas, pens: Pens, area: Rect, cell: DrawnCell, cells: readonly DrawnCell[]): void {
  scoresOf(cells).forEach((score, i) => {
    const y = area.y + i * SCORE_HEIGHT;
    const won = winners(cells, score).includes(cell);
    const remark = remarkOn(cell, cells, score);
    pens.text.write(canvas, score.name, { x: area.x, y }, THEME.muted);
    const colour = won ? score.colour : THEME.text;
    pens.strong.write(canvas, score.format(cell[score.key]!), { x: area.x + 144, y }, colour, 1);
    drawBar(canvas, { x: area.x + 154, y: y + 4, width: area.width - 254, height: 11 }, cell, cells, score);
    const end = { x: area.x + area.width, y };
    (won ? pens.strong : pens.text).write(canvas, remark, end, won ? score.colour : THEME.muted, 1);
  });
}

/** The cells from the least error, as many as fit in `area`. */
export function drawRanking(canvas: Canvas, pens: Pens, area: Rect, cells: readonly DrawnCell[]): void {
  const step = pens.text.lineHeight + 18;
  const top = pens.label.writeLines(canvas, ["From the least error"], area, THEME.text) + 10;
  const shown = cells.toSorted((a, b) => a.flip - b.flip).slice(0, Math.floor((area.y + area.height - top) / step));
  shown.forEach((cell, i) => {
    const y = top + i * step;
    const colour = winners(cells, ERROR).includes(cell) ? ERROR.colour : THEME.text;
    pens.text.writeLines(canvas, pens.text.lines(cell.label, area.width - 90, 1), { x: area.x, y }, colour);
    pens.strong.write(canvas, flipFigure(cell.flip), { x: area.x + area.width, y }, colour, 1);
    drawBar(canvas, { ...area, y: y + pens.text.lineHeight + 1, height: 7 }, cell, cells, ERROR);
  });
}
