// One cell of a sheet: a label, three pictures, and figures or the legend beneath.
import { type Canvas, type Colour, grown, type Point, type Rect, type Size } from "../draw/canvas.ts";
import type { Picture } from "../draw/png.ts";
import { FALSE_LIGHT, FALSE_SHADOW, THEME } from "../draw/theme.ts";
import { type Cell, isDrawn, type Sheet, type Truth } from "./data.ts";
import { layOutPanels, type Panels } from "./layout.ts";
import { drawErrors, drawScaled } from "./panels.ts";
import { drawScores, ERROR, type Pens, SCORE_HEIGHT, SCORES_HEIGHT, winners } from "./scores.ts";

export const PADDING = 10;
const MOST_LABEL_LINES = 3;

const moved = (rect: Rect, by: Point): Rect => ({ ...rect, x: rect.x + by.x, y: rect.y + by.y });

/** Draws cards of one size and with one crop, both chosen for the sheet that it is made from. */
export class CardPainter implements Size {
  readonly height: number;
  readonly #panels: Panels;
  readonly #labelLines: number;
  readonly #headHeight: number;

  constructor(private readonly pens: Pens, sheet: Sheet, readonly width: number) {
    this.#panels = layOutPanels(sheet, width - 2 * PADDING);
    const lines = sheet.cells.map(({ label }) => pens.label.lines(label, this.#panels.width, MOST_LABEL_LINES).length);
    this.#labelLines = Math.max(1, ...lines);
    this.#headHeight = this.#labelLines * pens.label.lineHeight + 14;
    this.height = this.#headHeight + this.#panels.height + SCORES_HEIGHT + 2.5 * PADDING;
  }

  /** The truth's card, which carries the legend. */
  drawTruth(canvas: Canvas, at: Point, truth: Truth): void {
    const body = this.#drawFrame(canvas, at, "Ray-traced truth", THEME.text);
    const foot = this.#drawPictures(canvas, body, truth, truth);
    const { crop, magnified } = this.#panels;
    const zoom = Number((magnified.width / crop.width).toPrecision(2));
    const legend: [Colour, string][] = [
      [FALSE_SHADOW, "false shadow: acne, fattened edges"],
      [FALSE_LIGHT, "false light: leaks, lost shadows"],
      [THEME.text, `crop: ${crop.width}×${crop.height} at ${crop.x},${crop.y}, shown at ${zoom}×`],
    ];
    legend.forEach(([colour, text], i) => {
      const y = foot.y + i * SCORE_HEIGHT;
      const swatch = { x: foot.x, y: y + 2, width: 14, height: 14 };
      canvas.fill(swatch, colour);
      if (colour === THEME.text) canvas.fill(grown(swatch, -2), THEME.card);
      this.pens.text.write(canvas, text, { x: foot.x + 22, y }, THEME.text);
    });
  }

  drawCell(canvas: Canvas, at: Point, cell: Cell, sheet: Sheet): void {
    const drawn = sheet.cells.filter(isDrawn);
    if (isDrawn(cell)) {
      const won = winners(drawn, ERROR).includes(cell);
      const body = this.#drawFrame(canvas, at, cell.label, won ? ERROR.colour : undefined);
      drawScores(canvas, this.pens, this.#drawPictures(canvas, body, cell.truth ?? sheet.truth, cell), cell, drawn);
      return;
    }
    const { text, strong } = this.pens;
    const body = this.#drawFrame(canvas, at, cell.label);
    const y = strong.writeLines(canvas, ["Skipped"], { x: body.x, y: body.y + PADDING }, THEME.text);
    const reason = text.lines(cell.skipped, body.width, Math.floor(body.height / text.lineHeight));
    text.writeLines(canvas, reason, { x: body.x, y }, THEME.muted);
  }

  /** Returns the area for the pictures. */
  #drawFrame(canvas: Canvas, at: Point, label: string, highlight?: Colour): Rect {
    const card = { ...at, width: this.width, height: this.height };
    const { width, height } = this.#panels;
    canvas.fill(card, THEME.card);
    canvas.fill({ ...card, height: this.#headHeight }, highlight ?? THEME.grid);
    if (highlight === ERROR.colour) canvas.outline(card, 3, highlight);
    const lines = this.pens.label.lines(label, width, this.#labelLines);
    this.pens.label.writeLines(canvas, lines, { x: at.x + PADDING, y: at.y + 7 }, highlight ? THEME.page : THEME.text);
    return { x: at.x + PADDING, y: at.y + this.#headHeight + PADDING, width, height };
  }

  /** Returns the area beneath them. */
  #drawPictures(canvas: Canvas, body: Rect, truth: Truth, { lit, mask }: { lit: Picture; mask: Uint8Array }): Rect {
    const { crop } = this.#panels;
    const [frame, magnified] = [moved(this.#panels.lit, body), moved(this.#panels.magnified, body)];
    drawScaled(canvas, frame, lit);
    drawErrors(canvas, moved(this.#panels.errors, body), truth, mask);
    const [scaleX, scaleY] = [frame.width / lit.width, frame.height / lit.height];
    const mark = { x: crop.x * scaleX, y: crop.y * scaleY, width: crop.width * scaleX, height: crop.height * scaleY };
    // Black round white shows on any picture.
    canvas.outline(moved(mark, frame), 3, 0x000000);
    canvas.outline(moved(mark, frame), 2, THEME.text);
    drawScaled(canvas, magnified, lit, crop);
    canvas.outline(magnified, 1, THEME.text);
    return { ...body, y: body.y + body.height + PADDING, height: SCORES_HEIGHT };
  }
}
