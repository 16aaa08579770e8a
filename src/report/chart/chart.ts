// One scene's error against time, as a picture.
import { caveatsFor } from "../../engines/caveats.ts";
import type { Settings } from "../../settings/settings.ts";
import { blindnessLines } from "../../study/accuracy/blind_views.ts";
import { type ErrorKey, errorKeyOf, intervalOf, type TimeKey, timeKeyOf } from "../../study/results/costs.ts";
import { timeErrorFrontier } from "../../study/results/frontier.ts";
import { isMeasured, type MeasuredRow, type Results } from "../../study/results/results.ts";
import { Canvas, type Colour, type Point, type Rect } from "../draw/canvas.ts";
import { loadFonts } from "../draw/font.ts";
import { Pen } from "../draw/pen.ts";
import { encodePng } from "../draw/png.ts";
import { THEME } from "../draw/theme.ts";
import { answersFor, citedRows } from "../figures/answers.ts";
import { families, type Family, featured, PARETO_RANKS, type ParetoRank, paretoRanks } from "../figures/pareto_rank.ts";
import { adapterTitle, clockLines, costsOf, ERRORS, TIMES } from "../figures/wording.ts";
import { type Axis, errorAxis, timeAxis } from "./axes.ts";
import { nearestOn, placeLabels } from "./labels.ts";

const [WIDTH, HEIGHT] = [1400, 900];
const MARGIN = 24;
const PLOT: Rect = { x: 96, y: 150, width: WIDTH - 96 - MARGIN, height: HEIGHT - 150 - 68 };
const WIDEST_LABEL = 260;

const SPLIT_COLOURS: Record<Settings["split"], Colour> = {
  uniform: THEME.orange,
  log: THEME.blue,
  blend: THEME.pink,
  adaptive: THEME.yellow,
  manual: THEME.muted,
};
const RADII: Record<ParetoRank, number> = { best: 6.5, timeOptimal: 6.5, optimal: 4.5, dominated: 4.5 };
const KEY =
  "Line: the least error for the time. Ring: the best trade-off. Bars: 95% intervals. Grey specks: the other rows.";

/** A disc in its split's colour, hollow under a classic fit. */
function drawDot(canvas: Canvas, point: Point, { split, classic }: Family, paretoRank: ParetoRank): void {
  const radius = RADII[paretoRank] + Number(classic);
  if (paretoRank === "best") canvas.disc(point, radius + 5, THEME.green);
  canvas.disc(point, radius + 1.5, THEME.card);
  canvas.disc(point, radius, SPLIT_COLOURS[split]);
  if (classic) canvas.disc(point, radius - 2, THEME.card);
}

function drawLegend(canvas: Canvas, pen: Pen, rows: MeasuredRow[]): void {
  let x = MARGIN;
  for (const family of families(rows)) {
    drawDot(canvas, { x: x + 8, y: 94 }, family, "optimal");
    pen.write(canvas, family.legend, { x: x + 20, y: 85 }, THEME.text);
    x += pen.width(family.legend) + 38;
  }
  pen.write(canvas, KEY, { x: WIDTH - MARGIN, y: 122 }, THEME.muted, 1);
}

function drawAxes(canvas: Canvas, pen: Pen, time: Axis, error: Axis, key: ErrorKey, clock: TimeKey): void {
  const bottom = PLOT.y + PLOT.height;
  const lineColour = (label: string): Colour => label ? THEME.grid : 0x232932;
  canvas.fill(PLOT, THEME.card);
  for (const { value, label } of time.ticks) {
    canvas.fill({ ...PLOT, x: time.place(value), width: 1 }, lineColour(label));
    pen.write(canvas, label, { x: time.place(value), y: bottom + 8 }, THEME.muted, 0.5);
  }
  for (const { value, label } of error.ticks) {
    canvas.fill({ ...PLOT, y: error.place(value), height: 1 }, lineColour(label));
    pen.write(canvas, label, { x: PLOT.x - 10, y: error.place(value) - 9 }, THEME.muted, 1);
  }
  const timeTitle = `${TIMES[clock]} time in ms${time.logarithmic ? " (log scale)" : ""}`;
  pen.write(canvas, timeTitle, { x: PLOT.x + PLOT.width / 2, y: bottom + 34 }, THEME.text, 0.5);
  pen.write(
    canvas,
    `${ERRORS[key].title} (log scale). Lower and further left is better.`,
    { x: MARGIN, y: 122 },
    THEME.text,
  );
}

/** A zigzag gap across the plot at the height `y`, beneath which the scale does not go on. */
function drawBreak(canvas: Canvas, y: number): void {
  const corner = (i: number): Point => ({ x: PLOT.x + 8 * (i - 2), y: y + (i % 2 ? 3 : -3) });
  for (const [thickness, colour] of [[8, THEME.faint], [6, THEME.page]]) {
    for (let i = 0; corner(i).x < PLOT.x + PLOT.width; i++) canvas.line(corner(i), corner(i + 1), thickness, colour);
  }
}

function drawRows(canvas: Canvas, pens: { name: Pen; best: Pen }, rows: MeasuredRow[], time: Axis, error: Axis): void {
  const [paretoRankOf, steps] = [paretoRanks(rows), timeErrorFrontier(rows)];
  const [key, clock] = [errorKeyOf(rows), timeKeyOf(rows)];
  const familyOf = new Map(families(rows).flatMap((family) => family.rows.map((row) => [row, family])));
  const pointOf = (row: MeasuredRow): Point => ({ x: time.place(row[clock]!), y: error.place(row[key]!) });
  const shown = featured(rows, citedRows(answersFor(rows)));
  const dots = PARETO_RANKS.flatMap((paretoRank) =>
    shown.filter((row) => paretoRankOf(row) === paretoRank)
      .map((row) => ({ row, paretoRank, point: pointOf(row), family: familyOf.get(row)! }))
  );

  steps.slice(1).forEach((row, i) => canvas.line(pointOf(steps[i]), pointOf(row), 1.5, THEME.faint));
  if (error.breakAt !== undefined) drawBreak(canvas, error.breakAt);
  for (const row of rows) canvas.disc(pointOf(row), 2, THEME.faint);
  const ends: Point[] = [];
  for (const { row, point, family } of dots) {
    const [left, right] = intervalOf(row, clock).map((ms) =>
      Math.min(Math.max(time.place(ms), PLOT.x), PLOT.x + PLOT.width)
    );
    canvas.line({ ...point, x: left }, { ...point, x: right }, 0.5, SPLIT_COLOURS[family.split]);
    ends.push({ ...point, x: left }, { ...point, x: right });
  }
  const labels = dots.map(({ row, paretoRank, point, family }) => {
    const pen = paretoRank === "best" ? pens.best : pens.name;
    const [name] = pen.lines(row.name, WIDEST_LABEL, 1);
    const text = paretoRank === "best" ? `${name}: ${costsOf(row, clock)}` : name;
    const size = { width: pen.width(text) + 4, height: pen.lineHeight };
    return { pen, text, point, size, colour: paretoRank === "best" ? THEME.green : SPLIT_COLOURS[family.split] };
  });
  const placed = placeLabels(labels, [...dots.map(({ point }) => point), ...ends], PLOT)
    .flatMap((place, i) => place ? [{ ...labels[i], place }] : []);
  for (const { point, place, colour } of placed) canvas.line(point, nearestOn(place, point), 0.7, colour);
  for (const { pen, text, place, colour } of placed) {
    canvas.fill(place, THEME.card);
    pen.write(canvas, text, { x: place.x + 2, y: place.y }, colour);
  }
  for (const { point, family, paretoRank } of dots.toReversed()) drawDot(canvas, point, family, paretoRank);
}

/** A PNG of error against time for the rows of one scene, coloured by split, with the frontier named. */
export async function drawChart(results: Results, sceneName: string): Promise<Uint8Array> {
  const { regular, bold } = await loadFonts();
  const [title, text] = [new Pen(bold, 24), new Pen(regular, 14)];
  const canvas = new Canvas(WIDTH, HEIGHT, THEME.page);
  const write = (pen: Pen, line: string, y: number, colour: Colour): number =>
    pen.writeLines(canvas, pen.lines(line, WIDTH - 2 * MARGIN, 1), { x: MARGIN, y }, colour);
  write(title, `Error against time: ${sceneName}`, 16, THEME.text);
  const rows = results.rows.filter(isMeasured).filter((row) => row.scene === sceneName);
  const caveats = [...clockLines(rows), ...caveatsFor(rows.map(({ settings }) => settings))].join(" ");
  write(text, `${adapterTitle(results.adapter)} · ${results.size.join("×")}`, caveats ? 46 : 52, THEME.muted);
  if (caveats) write(new Pen(regular, 12), caveats, 65, THEME.muted);

  const { blindViews = [], views = 1 } = results.scenes.find(({ name }) => name === sceneName) ?? {};
  if (rows.length === 0) write(text, "No row of this scene was measured.", PLOT.y, THEME.text);
  else if (blindViews.length === views) write(text, blindnessLines(blindViews, views)[0], PLOT.y, THEME.text);
  else {
    const clock = timeKeyOf(rows);
    const time = timeAxis(rows.map((row) => row[clock]!), PLOT.x, PLOT.x + PLOT.width);
    const key = errorKeyOf(rows);
    const error = errorAxis(rows.map((row) => row[key]!), PLOT.y + PLOT.height, PLOT.y, ERRORS[key].unit);
    drawLegend(canvas, text, rows);
    drawAxes(canvas, text, time, error, key, clock);
    drawRows(canvas, { name: new Pen(regular, 13), best: new Pen(bold, 14) }, rows, time, error);
  }
  return await encodePng(canvas);
}
