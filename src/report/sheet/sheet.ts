// Comparison sheets: a grid of configurations, with the truth in a column of its own on the left.
import { Canvas, grown, type Point } from "../draw/canvas.ts";
import { loadFonts } from "../draw/font.ts";
import { encodeGif } from "../draw/gif.ts";
import { Pen } from "../draw/pen.ts";
import { encodePng, type Picture } from "../draw/png.ts";
import { THEME } from "../draw/theme.ts";
import { CardPainter, PADDING } from "./card.ts";
import { checkSheet, isDrawn, type Sheet } from "./data.ts";
import { gridPlaces } from "./layout.ts";
import { drawRanking, type Pens, scoresOf, winners } from "./scores.ts";

export type { Cell, DrawnCell, Sheet, SkippedCell, Truth } from "./data.ts";

const MARGIN = 20;
const GAP = 14;
const HEAD_HEIGHT = 112;
const NOTE_HEIGHT = 20;
const CARD_WIDTH = { least: 340, still: 500, moving: 400 };

/** Cards narrow, as far as they can, to keep a sheet within this width. */
const SHEET_WIDTH = 2200;

function drawHead(canvas: Canvas, pens: Pens, { title, subtitle, notes = [], cells }: Sheet): void {
  const width = canvas.width - 2 * MARGIN;
  pens.title.writeLines(canvas, pens.title.lines(title, width, 1), { x: MARGIN, y: 16 }, THEME.text);
  [subtitle, ...notes].forEach((line, i) => {
    pens.text.writeLines(canvas, pens.text.lines(line, width, 1), { x: MARGIN, y: 52 + i * NOTE_HEIGHT }, THEME.muted);
  });
  let x = MARGIN;
  for (const score of scoresOf(cells.filter(isDrawn)).slice(0, 2)) {
    const [first, ...tied] = winners(cells.filter(isDrawn), score);
    if (!first) continue;
    const names = tied.length > 0 ? `${first.label}, tied with ${tied.length} more` : first.label;
    const [line] = pens.label.lines(`${score.award}: ${names}, ${score.format(first[score.key]!)}`, width / 2 - 16, 1);
    pens.label.write(canvas, line, { x, y: 78 + notes.length * NOTE_HEIGHT }, score.colour);
    x += pens.label.width(line) + 32;
  }
}

/** Returns a function that paints sheets with the size, layout and crop that suit `first`. */
async function painterFor(first: Sheet, widestCard: number): Promise<(sheet: Sheet) => Picture> {
  checkSheet(first);
  const { regular, bold } = await loadFonts();
  const pens = {
    title: new Pen(bold, 24),
    label: new Pen(bold, 17),
    text: new Pen(regular, 14),
    strong: new Pen(bold, 14),
  };
  const places = gridPlaces(first.cells.length, first.columns);
  const columns = 1 + Math.max(0, ...places.map(({ x }) => x + 1));
  const rows = Math.max(1, ...places.map(({ y }) => y + 1));
  const cardWidth = Math.max(CARD_WIDTH.least, Math.min(widestCard, Math.floor(SHEET_WIDTH / columns) - GAP));
  const cards = new CardPainter(pens, first, cardWidth);
  const corner = (x: number, y: number): Point => ({
    x: MARGIN + x * (cards.width + GAP),
    y: HEAD_HEIGHT + (first.notes?.length ?? 0) * NOTE_HEIGHT + y * (cards.height + GAP),
  });
  const end = corner(columns, rows);
  const { width, height } = first.truth.lit;

  return (sheet) => {
    checkSheet(sheet);
    if (sheet.cells.length !== places.length || sheet.truth.lit.width !== width || sheet.truth.lit.height !== height) {
      throw new RangeError(`Every frame must have ${places.length} cells of ${width}×${height}, as the first has.`);
    }
    const canvas = new Canvas(end.x - GAP + MARGIN, end.y - GAP + MARGIN, THEME.page);
    drawHead(canvas, pens, sheet);
    cards.drawTruth(canvas, corner(0, 0), sheet.truth);
    sheet.cells.forEach((cell, i) => cards.drawCell(canvas, corner(places[i].x + 1, places[i].y), cell, sheet));
    const drawn = sheet.cells.filter(isDrawn);
    if (rows > 1 && drawn.length > 1) {
      const spare = { ...corner(0, 1), width: cards.width, height: end.y - GAP - corner(0, 1).y };
      drawRanking(canvas, pens, grown(spare, -PADDING), drawn);
    }
    return canvas;
  };
}

/** The sheet as a PNG. Throws an `InputError` if its crop misses the image. */
export async function drawSheet(sheet: Sheet): Promise<Uint8Array> {
  const paint = await painterFor(sheet, CARD_WIDTH.still);
  return await encodePng(paint(sheet));
}

/**
 * The sheets as a looping GIF that shows each for `frameMs`. The first fixes the layout and the crop.
 * Each is encoded before the next is asked for, so a generator may reuse its buffers.
 */
export function drawSheetGif(frames: Iterable<Sheet> | AsyncIterable<Sheet>, frameMs: number): Promise<Uint8Array> {
  async function* pictures(): AsyncGenerator<Picture> {
    let paint: ((sheet: Sheet) => Picture) | undefined;
    for await (const sheet of frames) yield (paint ??= await painterFor(sheet, CARD_WIDTH.moving))(sheet);
  }
  return encodeGif(pictures(), frameMs);
}
