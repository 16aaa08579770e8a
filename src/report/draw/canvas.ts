import type { Picture } from "./png.ts";

/** 0xRRGGBB, in sRGB. */
export type Colour = number;

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** In pixels, from the top left. */
export interface Rect extends Point, Size {}

/** `rect` with `margin` added on every side. */
export function grown({ x, y, width, height }: Rect, margin: number): Rect {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** An opaque picture to draw on. Whatever falls outside it is dropped. */
export class Canvas implements Picture {
  readonly rgba: Uint8Array;
  readonly #pixels: Uint32Array;

  constructor(readonly width: number, readonly height: number, background: Colour) {
    this.#pixels = new Uint32Array(width * height);
    this.rgba = new Uint8Array(this.#pixels.buffer);
    this.fill({ x: 0, y: 0, width, height }, background);
  }

  /** Lays `colour` over one pixel, with an opacity from 0 to 1. */
  blend(x: number, y: number, colour: Colour, opacity = 1): void {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return;
    for (let i = 4 * (y * this.width + x), shift = 16; shift >= 0; i++, shift -= 8) {
      this.rgba[i] += Math.round(((colour >> shift & 255) - this.rgba[i]) * opacity);
    }
  }

  fill({ x, y, width, height }: Rect, colour: Colour): void {
    const [pixel] = new Uint32Array(Uint8Array.of(colour >> 16, colour >> 8, colour, 255).buffer);
    const [left, right] = [x, x + width].map((edge) => Math.min(this.width, Math.max(0, Math.round(edge))));
    for (let row = Math.max(0, Math.round(y)); row < Math.min(this.height, Math.round(y + height)); row++) {
      this.#pixels.fill(pixel, row * this.width + left, row * this.width + right);
    }
  }

  /** A frame just outside `rect`. */
  outline(rect: Rect, thickness: number, colour: Colour): void {
    const outer = grown(rect, thickness);
    for (const y of [outer.y, rect.y + rect.height]) this.fill({ ...outer, y, height: thickness }, colour);
    for (const x of [outer.x, rect.x + rect.width]) this.fill({ ...outer, x, width: thickness }, colour);
  }

  /** A smooth line with round ends. */
  line(from: Point, to: Point, thickness: number, colour: Colour): void {
    const [dx, dy, reach] = [to.x - from.x, to.y - from.y, thickness / 2 + 0.5];
    for (let y = Math.floor(Math.min(from.y, to.y) - reach); y < Math.max(from.y, to.y) + reach; y++) {
      for (let x = Math.floor(Math.min(from.x, to.x) - reach); x < Math.max(from.x, to.x) + reach; x++) {
        const px = x + 0.5 - from.x, py = y + 0.5 - from.y;
        const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
        const coverage = reach - Math.hypot(px - along * dx, py - along * dy);
        if (coverage > 0) this.blend(x, y, colour, Math.min(1, coverage));
      }
    }
  }

  disc(centre: Point, radius: number, colour: Colour): void {
    this.line(centre, centre, 2 * radius, colour);
  }
}
