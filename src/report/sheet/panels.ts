// The three pictures in a cell. Each fills a rectangle that has its aspect and lies inside the canvas.
import type { Canvas, Rect } from "../draw/canvas.ts";
import type { Picture } from "../draw/png.ts";
import { FALSE_LIGHT, FALSE_SHADOW } from "../draw/theme.ts";
import { isWrong, type Truth } from "./data.ts";

/** The truth under an error map, in greys too dull to compete with the errors. */
const BACKDROP = { unscored: 0x14171c, shadowed: 0x23272e, lit: 0x41474f };

/** Calls `visit` for each pixel of `to`, with the block of `from` that it stands for: at least one pixel, half open. */
function forEachBlock(
  from: Rect,
  to: Rect,
  visit: (x: number, y: number, left: number, top: number, right: number, bottom: number) => void,
): void {
  for (let y = 0; y < to.height; y++) {
    const top = from.y + Math.floor(y * from.height / to.height);
    const bottom = Math.max(top + 1, from.y + Math.floor((y + 1) * from.height / to.height));
    for (let x = 0; x < to.width; x++) {
      const left = from.x + Math.floor(x * from.width / to.width);
      const right = Math.max(left + 1, from.x + Math.floor((x + 1) * from.width / to.width));
      visit(to.x + x, to.y + y, left, top, right, bottom);
    }
  }
}

const whole = ({ width, height }: Picture): Rect => ({ x: 0, y: 0, width, height });

/** Draws part of a picture: averaged where that shrinks it, and by nearest neighbour where it magnifies. */
export function drawScaled(canvas: Canvas, to: Rect, picture: Picture, from: Rect = whole(picture)): void {
  const { rgba, width } = picture;
  forEachBlock(from, to, (x, y, left, top, right, bottom) => {
    let r = 0, g = 0, b = 0;
    for (let row = top; row < bottom; row++) {
      for (let i = 4 * (row * width + left); i < 4 * (row * width + right); i += 4) {
        r += rgba[i];
        g += rgba[i + 1];
        b += rgba[i + 2];
      }
    }
    const count = (right - left) * (bottom - top);
    const at = 4 * (y * canvas.width + x);
    canvas.rgba[at] = r / count + 0.5;
    canvas.rgba[at + 1] = g / count + 0.5;
    canvas.rgba[at + 2] = b / count + 0.5;
  });
}

/**
 * Marks where `mask` is wrong. One wrong pixel colours its whole block, and more of them colour it more strongly.
 * Errors of under one half, such as faint acne and blur, tint it by as much as they are.
 */
export function drawErrors(canvas: Canvas, to: Rect, truth: Truth, mask: Uint8Array): void {
  const { width } = truth.lit;
  forEachBlock(whole(truth.lit), to, (x, y, left, top, right, bottom) => {
    let falseLight = 0, falseShadow = 0, excess = 0;
    for (let row = top; row < bottom; row++) {
      for (let i = row * width + left; i < row * width + right; i++) {
        excess += truth.scored[i] * (mask[i] - truth.mask[i]) / 255;
        if (!isWrong(truth, mask, i)) continue;
        if (mask[i] >= 128) falseLight++;
        else falseShadow++;
      }
    }
    const middle = ((top + bottom) >> 1) * width + ((left + right) >> 1);
    const lit = truth.mask[middle] >= 128;
    canvas.blend(x, y, truth.scored[middle] ? (lit ? BACKDROP.lit : BACKDROP.shadowed) : BACKDROP.unscored);
    const pixels = (right - left) * (bottom - top);
    const share = (falseLight + falseShadow) / pixels;
    if (share > 0) canvas.blend(x, y, falseLight > falseShadow ? FALSE_LIGHT : FALSE_SHADOW, 0.7 + 0.3 * share);
    else canvas.blend(x, y, excess > 0 ? FALSE_LIGHT : FALSE_SHADOW, Math.abs(excess) / pixels);
  });
}
