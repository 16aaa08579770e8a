// Chooses the part of the frame that a sheet magnifies.
import { InputError } from "../../errors.ts";
import type { Rect, Size } from "../draw/canvas.ts";
import { isWrong, type Truth } from "./data.ts";

/** The part of `crop` that is inside the image. Throws an `InputError` if none is. */
export function clipCrop(crop: Rect, image: Size): Rect {
  const [x, y] = [crop.x, crop.y].map((edge) => Math.max(0, Math.floor(edge)));
  const width = Math.min(image.width, Math.ceil(crop.x + crop.width)) - x;
  const height = Math.min(image.height, Math.ceil(crop.y + crop.height)) - y;
  if (width > 0 && height > 0) return { x, y, width, height };
  throw new InputError(
    `--crop ${[crop.x, crop.y, crop.width, crop.height]} holds no pixel of the ${image.width}×${image.height} image. ` +
      "Choose a rectangle inside it, or leave --crop out.",
  );
}

/**
 * How much each pixel is worth seeing: the pairs of masks that disagree there. Where no two do anywhere, errors that
 * they share decide, and failing those the truth's shadow edges. The weights are whole, so that sums are exact.
 */
function interest(truth: Truth, masks: readonly Uint8Array[]): Float64Array {
  const weights = new Float64Array(truth.mask.length);
  for (const mask of masks) {
    for (let i = 0; i < weights.length; i++) if (isWrong(truth, mask, i)) weights[i]++;
  }
  for (let i = 0; i < weights.length; i++) {
    const wrong = weights[i];
    const edge = i % truth.lit.width > 0 && truth.scored[i] && (truth.mask[i] ^ truth.mask[i - 1]) >= 128;
    weights[i] = wrong * (masks.length - wrong) * 2 ** 16 + Math.sign(wrong) * 2 ** 8 + (edge ? 1 : 0);
  }
  return weights;
}

/** The window of `size` in which the masks differ most. `size` must fit in the image. */
export const findCrop = (truth: Truth, masks: readonly Uint8Array[], size: Size): Rect =>
  heaviestWindow(interest(truth, masks), truth.lit, size);

/** The window of `size` that holds the most of an image's `weights`. */
export function heaviestWindow(weights: Float64Array, { width, height }: Size, size: Size): Rect {
  const stride = width + 1;
  const sums = new Float64Array(stride * (height + 1));
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = 0; x < width; x++) {
      row += weights[y * width + x];
      sums[(y + 1) * stride + x + 1] = sums[y * stride + x + 1] + row;
    }
  }
  const sumOf = (x: number, y: number, w: number, h: number): number =>
    sums[(y + h) * stride + x + w] - sums[(y + h) * stride + x] - sums[y * stride + x + w] + sums[y * stride + x];

  // The middle of a window counts twice, which keeps what it shows away from its border.
  const [insetX, insetY] = [size.width >> 2, size.height >> 2];
  let best = { x: (width - size.width) >> 1, y: (height - size.height) >> 1, score: 0 };
  for (let y = 0; y + size.height <= height; y++) {
    for (let x = 0; x + size.width <= width; x++) {
      const score = sumOf(x, y, size.width, size.height) +
        sumOf(x + insetX, y + insetY, size.width - 2 * insetX, size.height - 2 * insetY);
      if (score > best.score) best = { x, y, score };
    }
  }
  return { x: best.x, y: best.y, width: size.width, height: size.height };
}
