// Looping GIFs. Each frame's palette is made by merging similar colours, which keeps a rare one, such as the mark on a
// few wrong pixels. imagescript's WebAssembly encoder learns its palette from samples, and loses those.
import untyped from "gifenc";
import type { Picture } from "./png.ts";

type Palette = number[][];

/** The part of gifenc that is used here. It ships no types. */
const { GIFEncoder, nearestColorIndex, quantize } = untyped as {
  GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: { palette: Palette; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array;
  };
  nearestColorIndex(palette: Palette, color: number[]): number;
  quantize(rgba: Uint8Array, colors: number): Palette;
};

/** Browsers play a shorter delay as a tenth of a second. */
const LEAST_DELAY_MS = 20;

/** gifenc's own `applyPalette` first cuts colours to five bits, which shows as bands on the ground. */
function indexed(rgba: Uint8Array, palette: Palette): Uint8Array {
  const known = new Map<number, number>();
  return Uint8Array.from(
    new Uint32Array(rgba.buffer),
    (pixel, i) =>
      known.getOrInsertComputed(pixel, () => nearestColorIndex(palette, [...rgba.subarray(4 * i, 4 * i + 3)])),
  );
}

/** A GIF that shows each of `frames` for `frameMs`. Each is encoded before the next is asked for. */
export async function encodeGif(frames: AsyncIterable<Picture>, frameMs: number): Promise<Uint8Array> {
  const gif = GIFEncoder();
  let count = 0;
  for await (const { width, height, rgba } of frames) {
    // gifenc reads the whole of an array's buffer.
    const pixels = rgba.slice();
    const palette = quantize(pixels, 256);
    gif.writeFrame(indexed(pixels, palette), width, height, { palette, delay: Math.max(frameMs, LEAST_DELAY_MS) });
    count++;
  }
  if (count === 0) throw new RangeError("A GIF needs at least one frame.");
  gif.finish();
  return gif.bytes();
}
