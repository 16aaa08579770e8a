// KTX2 with ETC1S or UASTC data, through Binomial's own transcoder, of which loaders.gl ships a current build.
import { codecFile } from "../codec_files.ts";
import type { Pixels } from "./pixels.ts";

interface Ktx2File {
  isValid(): boolean;
  getWidth(): number;
  getHeight(): number;
  startTranscoding(): number;
  transcodeImage(out: Uint8Array, ...levelLayerFaceFormatFlagsChannels: number[]): number;
  close(): void;
  delete(): void;
}

interface Transcoder {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
  transcoder_texture_format: { cTFRGBA32: { value: number } };
}

let started: Promise<Transcoder> | undefined;

async function start(): Promise<Transcoder> {
  const script = new TextDecoder().decode(await codecFile("basis.js"));
  const wasmBinary = await codecFile("basis.wasm");
  // It is a classic script, which cannot be imported. With an empty `globalThis` it looks for no host to read files by.
  const create = new Function("globalThis", `${script}\nreturn BASIS;`)({});
  const transcoder: Transcoder = await create({ wasmBinary, print() {}, printErr() {} });
  transcoder.initializeBasis();
  return transcoder;
}

function transcode({ KTX2File, transcoder_texture_format: formats }: Transcoder, bytes: Uint8Array) {
  const file = new KTX2File(bytes);
  try {
    if (!file.isValid() || !file.startTranscoding()) return undefined;
    const width = file.getWidth();
    const height = file.getHeight();
    const rgba = new Uint8Array(4 * width * height);
    const done = file.transcodeImage(rgba, 0, 0, 0, formats.cTFRGBA32.value, 0, -1, -1);
    return done ? { width, height, rgba } : undefined;
  } finally {
    file.close();
    file.delete();
  }
}

/** The largest level of the first layer. */
export async function decodeKtx2(bytes: Uint8Array): Promise<Pixels | undefined> {
  const transcoder = await (started ??= start());
  try {
    return transcode(transcoder, bytes);
  } catch {
    // A trap may leave its memory in any state.
    started = undefined;
  }
}
