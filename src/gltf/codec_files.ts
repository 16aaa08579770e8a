// The files that decoders load as they start. Deno reads them from their packages, and a page from beside its script.
import { InputError } from "../errors.ts";

const basis = (name: string): string => new URL(`libs/${name}`, import.meta.resolve("@loaders.gl/textures")).href;

/** Where each one's package keeps it. */
export const CODEC_FILES = {
  "png.wasm": (): string => import.meta.resolve("imagescript/wasm/any/png.wasm"),
  "jpeg.wasm": (): string => import.meta.resolve("@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm"),
  "webp.wasm": (): string => import.meta.resolve("@jsquash/webp/codec/dec/webp_dec.wasm"),
  "avif.wasm": (): string => import.meta.resolve("@jsquash/avif/codec/dec/avif_dec.wasm"),
  "draco.wasm": (): string => import.meta.resolve("draco3dgltf/draco_decoder_gltf.wasm"),
  "basis.js": (): string => basis("basis_transcoder.js"),
  "basis.wasm": (): string => basis("basis_transcoder.wasm"),
};

export type CodecFile = keyof typeof CODEC_FILES;

export async function codecFile(name: CodecFile): Promise<ArrayBuffer> {
  const response = await fetch("Deno" in globalThis ? CODEC_FILES[name]() : new URL(name, import.meta.url));
  if (response.ok) return await response.arrayBuffer();
  throw new InputError(`the decoder ${name} is missing from the page's folder. Copy all of the folder to the server.`);
}
