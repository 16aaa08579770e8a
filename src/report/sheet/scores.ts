// How a sheet's cells rank, and the bars that show it.
import type { Canvas, Colour, Rect } from "../draw/canvas.ts";
import type { Pen } from "../draw/pen.ts";
import { THEME } from "../draw/theme.ts";
import { formatBytes, formatMs, formatPercent, significant } from "../figures/format.ts";
import type { DrawnCell } from "./data.ts";

export interface Pens {
  title: Pen;
  label: Pen;
  text: Pen;
  strong: Pen;
}

/** A cost that cells are ranked by. */
export interface Score {
  key: "wrong" | "frameMs" | "shadowBytes";
  name: string;
  /** What the cell with the least is called. */
  award: string;
  colour: Colour;
  format(value: number): string;
}

export const WRONG: Score = {
  key: "wrong",
  name: "wrong",
  award: "least wrong",
  colour: THEME.green,
  format: formatPercent,
};

export const SCORES: readonly Score[] = [
  WRONG,
  { key: "frameMs", name: "time", award: "fastest", colour: THEME.yellow, format: formatMs },
  { key: "shadowBytes", name: "memory", award: "smallest", colour: THEME.pink, format: formatBytes },
];

export const SCORE_HEIGHT = 22;

function rangeOf(cells: readonly DrawnCell[], { key }: Score): [least: number, most: number] {
  const values = cells.map((cell) => cell[key]);
  return [Math.min(...values), Math.max(...values)];
}

/** The cells with the least of a score. When all tie, none has won. */
export function winners(cells: readonly DrawnCell[], score: Score): DrawnCell[] {
  const [least, most] = rangeOf(cells, score);
  return cells.filter((cell) => cell[score.key] === least && least < most);
}

/** A bar from zero, full for the greatest among `cells`. */
function drawBar(canvas: Canvas, track: Rect, cell: DrawnCell, cells: readonly DrawnCell[], score: Score): void {
  const value = cell[score.key];
  const width = value > 0 ? Math.max(2, track.width * value / rangeOf(cells, score)[1]) : 0;
  canvas.fill(track, THEME.grid);
  canvas.fill({ ...track, width }, winners(cells, score).includes(cell) ? score.colour : THEME.faint);
}

/** A line for each score: its figure, its bar, and the award or how many times the winner's it is. */
export function drawScores(canvas: Canvas, pens: Pens, area: Rect, cell: DrawnCell, cells: readonly DrawnCell[]): void {
  SCORES.forEach((score, i) => {
    const y = area.y + i * SCORE_HEIGHT;
    const won = winners(cells, score).includes(cell);
    const ratio = cell[score.key] / rangeOf(cells, score)[0];
    const remark = won ? score.award : ratio > 1 && ratio < Infinity ? `${significant(ratio, 3, 2)}×` : "";
    pens.text.write(canvas, score.name, { x: area.x, y }, THEME.muted);
    pens.strong.write(
      canvas,
      score.format(cell[score.key]),
      { x: area.x + 144, y },
      won ? score.colour : THEME.text,
      1,
    );
    drawBar(canvas, { x: area.x + 154, y: y + 4, width: area.width - 254, height: 11 }, cell, cells, score);
    const end = { x: area.x + area.width, y };
    (won ? pens.strong : pens.text).write(canvas, remark, end, won ? score.colour : THEME.muted, 1);
  });
}

/** The cells from the least wrong, as many as fit in `area`. */
export function drawRanking(canvas: Canvas, pens: Pens, area: Rect, cells: readonly DrawnCell[]): void {
  const step = pens.text.lineHeight + 18;
  const top = pens.label.writeLines(canvas, ["From the least wrong"], area, THEME.text) + 10;
  const shown = cells.toSorted((a, b) => a.wrong - b.wrong).slice(0, Math.floor((area.y + area.height - top) / step));
  shown.forEach((cell, i) => {
    const y = top + i * step;
    const colour = winners(cells, WRONG).includes(cell) ? WRONG.colour : THEME.text;
    pens.text.writeLines(canvas, pens.text.lines(cell.label, area.width - 90, 1), { x: area.x, y }, colour);
    pens.strong.write(canvas, formatPercent(cell.wrong), { x: area.x + area.width, y }, colour, 1);
    drawBar(canvas, { ...area, y: y + pens.text.lineHeight + 1, height: 7 }, cell, cells, WRONG);
  });
}
