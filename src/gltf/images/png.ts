// PNG, through the WebAssembly decoder that imagescript ships. The package's own way to it works only beside a disk,
// and a browser's decoder would multiply colours by alpha.
import { codecFile } from "../codec_files.ts";
import type { Pixels } from "./pixels.ts";

interface Decoder {
  memory: WebAssembly.Memory;
  walloc(bytes: number): number;
  /** The address of the pixels, or an error code below zero. */
  decode(address: number, bytes: number): number;
  width(): number;
  height(): number;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Each image gets an instance of its own, so that nothing need be freed and a trap harms no other. */
export async function decodePng(bytes: Uint8Array): Promise<Pixels | undefined> {
  const module = await (compiled ??= codecFile("png.wasm").then((wasm) => WebAssembly.compile(wasm)));
  const { exports } = await WebAssembly.instantiate(module, { env: { emscripten_notify_memory_growth() {} } });
  const { memory, walloc, decode, width, height } = exports as unknown as Decoder;
  try {
    const input = walloc(bytes.length);
    new Uint8Array(memory.buffer).set(bytes, input);
    const output = decode(input, bytes.length);
    if (output < 0) return undefined;
    const rgba = new Uint8Array(memory.buffer, output, 4 * width() * height()).slice();
    return { width: width(), height: height(), rgba };
  } catch {
    return undefined;
  }
}
