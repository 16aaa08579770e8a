import { plainText } from "../text/table.ts";
import { wrap } from "../text/wrap.ts";
import type { Canvas, Colour, Point } from "./canvas.ts";
import type { Typeface } from "./font.ts";

/** Glyphs are rasterised this many times too large, so that they can stand between pixels and be evenly spaced. */
const OVERSAMPLING = 3;

/** Measures and writes text in one face and size. */
export class Pen {
  readonly lineHeight: number;

  constructor(private readonly face: Typeface, readonly size: number) {
    this.lineHeight = Math.round(size * 1.35);
  }

  width(text: string): number {
    let width = 0;
    for (const character of text) width += this.face.glyph(character, this.size * OVERSAMPLING).metrics.advance_width;
    return width / OVERSAMPLING;
  }

  /** `text` in at most `maxLines` lines of `width`. Too long a text loses its middle, as labels often differ last. */
  lines(text: string, width: number, maxLines: number): string[] {
    const linesOf = (text: string): string[] => wrap(text, width, (line) => this.width(line));
    const characters = [...plainText(text)];
    let lines = linesOf(characters.join(""));
    for (let kept = Math.min(characters.length, width * maxLines / 3); lines.length > maxLines && kept > 1;) {
      kept = Math.floor(kept * 0.96);
      const half = Math.ceil(kept / 2);
      lines = linesOf([...characters.slice(0, half), "…", ...characters.slice(-half)].join(""));
    }
    return lines;
  }

  /** Writes one line whose top is at `at.y`. `anchor` is the share of its width that lies left of `at.x`. */
  write(canvas: Canvas, text: string, at: Point, colour: Colour, anchor = 0): void {
    const width = this.width(text);
    const left = Math.round(at.x - anchor * width) - this.size;
    const [columns, rows] = [Math.ceil(width) + 2 * this.size, 2 * this.size];
    const coverage = new Uint16Array(columns * rows);
    const baseline = Math.round(1.3 * this.size);
    let pen = this.size * OVERSAMPLING;
    for (const character of text) {
      const { buffer, metrics } = this.face.glyph(character, this.size * OVERSAMPLING);
      const [x0, y0] = [Math.round(pen) + metrics.xmin, baseline * OVERSAMPLING - metrics.ymin - metrics.height];
      for (let y = 0; y < metrics.height; y++) {
        const row = Math.floor((y0 + y) / OVERSAMPLING) * columns;
        for (let x = 0; x < metrics.width; x++) {
          coverage[row + Math.floor((x0 + x) / OVERSAMPLING)] += buffer[y * metrics.width + x];
        }
      }
      pen += metrics.advance_width;
    }
    const top = Math.round(at.y) + this.size - baseline;
    coverage.forEach((sum, i) => {
      const opacity = Math.min(1, sum / (255 * OVERSAMPLING ** 2));
      if (sum) canvas.blend(left + i % columns, top + Math.floor(i / columns), colour, opacity);
    });
  }

  /** Writes lines one below another, and returns the y under the last. */
  writeLines(canvas: Canvas, lines: readonly string[], { x, y }: Point, colour: Colour): number {
    lines.forEach((line, i) => this.write(canvas, line, { x, y: y + i * this.lineHeight }, colour));
    return y + lines.length * this.lineHeight;
  }
}
