import { Buffer } from "node:buffer";
import { constants } from "node:zlib";
// @ts-types="@types/pngjs"
import { PNG } from "pngjs";
import type { Picture } from "../../render/stage.ts";

export type { Picture };

/** PNG's colour type for each number of channels: grey, and RGBA. */
const COLOR_TYPES = { 1: 0, 4: 6 } as const;
/** Each byte is stored as its difference from the pixel to its left. Trying every filter gains little on frames. */
const SUB_FILTER = 1;

/** Throws unless `bytes` holds exactly an image of this size. The encoders take that on trust. */
export function checkSize(width: number, height: number, channels: number, bytes: Uint8Array): void {
  const whole = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (whole && bytes.length === width * height * channels) return;
  throw new RangeError(`${bytes.length} bytes are not a ${width}×${height} image of ${channels} bytes a pixel.`);
}

function encode(width: number, height: number, channels: 1 | 4, bytes: Uint8Array): Uint8Array {
  checkSize(width, height, channels, bytes);
  const image = { width, height, data: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) } as PNG;
  return new Uint8Array(PNG.sync.write(image, {
    colorType: COLOR_TYPES[channels],
    inputColorType: COLOR_TYPES[channels],
    filterType: SUB_FILTER,
    deflateLevel: 6,
    deflateStrategy: constants.Z_DEFAULT_STRATEGY,
  }));
}

/** An RGBA PNG. The same pixels always give the same bytes. */
export function encodePng({ width, height, rgba }: Picture): Promise<Uint8Array> {
  return Promise.try(() => encode(width, height, 4, rgba));
}

/** An 8-bit, one-channel grey PNG. */
export function encodeMaskPng(width: number, height: number, grey: Uint8Array): Promise<Uint8Array> {
  return Promise.try(() => encode(width, height, 1, grey));
}
