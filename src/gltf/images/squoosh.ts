// JPEG, WebP and AVIF, through the decoders that browsers use: MozJPEG, libwebp and libavif, built as WebAssembly.
import { type CodecFile, codecFile } from "../codec_files.ts";
import type { Pixels } from "./pixels.ts";

interface Codec {
  init(options: object): Promise<void>;
  default(bytes: ArrayBuffer): Promise<{ width: number; height: number; data: Uint8ClampedArray } | null>;
}

/** A decoder that starts when it is first used, and afresh after a failure, which may leave its memory in any state. */
function decoderOf(
  load: () => Promise<unknown>,
  wasm: CodecFile,
): (bytes: Uint8Array) => Promise<Pixels | undefined> {
  let started: Promise<Codec> | undefined;
  const start = async (): Promise<Codec> => {
    const codec = await load() as Codec;
    await codec.init({ wasmBinary: await codecFile(wasm), print() {}, printErr() {} });
    return codec;
  };
  return async (bytes) => {
    const codec = await (started ??= start());
    const image = await codec.default(bytes.slice().buffer).catch(() => null);
    if (image) return { width: image.width, height: image.height, rgba: new Uint8Array(image.data.buffer) };
    started = undefined;
  };
}

export const decodeJpeg = decoderOf(() => import("@jsquash/jpeg/decode.js"), "jpeg.wasm");
export const decodeWebp = decoderOf(() => import("@jsquash/webp/decode.js"), "webp.wasm");
export const decodeAvif = decoderOf(() => import("@jsquash/avif/decode.js"), "avif.wasm");
