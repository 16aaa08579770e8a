import { encode } from "fast-png";
import type { Picture } from "../../render/stage.ts";
import { codecs } from "./codecs.ts";

export type { Picture };

/** Throws unless `bytes` holds exactly an image of this size. The native encoders take that on trust. */
export function checkSize(width: number, height: number, channels: number, bytes: Uint8Array): void {
  const whole = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (whole && bytes.length === width * height * channels) return;
  throw new RangeError(`${bytes.length} bytes are not a ${width}×${height} image of ${channels} bytes a pixel.`);
}

/** An RGBA PNG. The same pixels always give the same bytes. Leave the pixels alone until the promise settles. */
export async function encodePng({ width, height, rgba }: Picture): Promise<Uint8Array> {
  checkSize(width, height, 4, rgba);
  return await codecs.png.encode_async(rgba, { width, height, compression: "default", filter: "sub" });
}

/** An 8-bit, one-channel grey PNG, which imagescript cannot write. */
export function encodeMaskPng(width: number, height: number, grey: Uint8Array): Promise<Uint8Array> {
  return Promise.try(() => {
    checkSize(width, height, 1, grey);
    return encode({ width, height, data: grey, channels: 1, depth: 8 });
  });
}
