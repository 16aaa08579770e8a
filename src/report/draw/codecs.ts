// imagescript's native encoders. Its `Image` class wraps them, but writes unfiltered PNGs of twice the size in
// JavaScript, and wants all of a GIF's frames at once.
import native from "imagescript/codecs/node/index.js";

interface Size {
  width: number;
  height: number;
}

interface Encoder<Options> {
  /** Encodes RGBA pixels on another thread. */
  encode_async(rgba: Uint8Array, options: Size & Options): Promise<Uint8Array>;
}

/** A GIF being written, one frame at a time. */
export interface GifEncoder {
  /** `delay` is in hundredths of a second. `speed` (1 to 10) and `quality` (0 to 100) steer the palette's search. */
  add(rgba: Uint8Array, options: Size & { delay: number; quality: number; speed: number; dispose: "keep" }): void;
  /** Without `repeat`, the GIF loops for ever. */
  finish(options: { repeat?: number }): Uint8Array;
}

interface Codecs {
  png: Encoder<{ compression: "fast" | "default" | "best"; filter: "none" | "sub" | "up" | "paeth" }>;
  webp: Encoder<{ quality: number }>;
  gif: { encoder: new (width: number, height: number) => GifEncoder };
}

export const codecs: Codecs = native;
