// Embeds frames in the page as WebP, the most wanted first, until the page is as large as it should be.
import { createHash } from "node:crypto";
import encodeWebp, { init as startWebp } from "@jsquash/webp/encode.js";
import framebuffer from "imagescript/v2/framebuffer.js";
import { formatOf } from "../../gltf/images/formats.ts";
import type { ResultsSource } from "./merge.ts";

/** Characters of data URL. A default bench's frames fit with room to spare. */
const BUDGET = 16e6;
const LONGEST_SIDE = 1920;
/** Of libwebp's methods, this one takes half as long as the default for 2% more bytes. */
const WEBP = { quality: 85, method: 2 };

/** A frame as the page knows it: an index into its list of images, or why it has none. */
export interface Frame {
  image: number | "missing" | "left out";
}

/** Collects requests for frames, then fills them in together. */
export class Album {
  readonly #requests: { frame: Frame; source: ResultsSource; path: string; rank: number }[] = [];

  /** A frame that `embed` will fill in. Lower ranks are served first. */
  request(source: ResultsSource, path: string | undefined, rank: number): Frame {
    const frame: Frame = { image: "missing" };
    if (path !== undefined) this.#requests.push({ frame, source, path, rank });
    return frame;
  }

  /** Fills in every frame, and returns the data URLs that they index. Equal files are stored once. */
  async embed(budget: number = BUDGET): Promise<string[]> {
    const urls: string[] = [];
    const known = new Map<string, Frame["image"]>();
    let room = budget;
    const store = async (png: Uint8Array): Promise<Frame["image"]> => {
      if (room <= 0) return "left out";
      const url = await dataUrl(png);
      if (url === null) return "missing";
      return (room -= url.length) < 0 ? "left out" : urls.push(url) - 1;
    };
    for (const { frame, source, path } of this.#requests.toSorted((a, b) => a.rank - b.rank)) {
      const png = await source.readImage(path);
      if (!png) continue;
      const hash = createHash("sha1").update(png).digest("hex");
      if (!known.has(hash)) known.set(hash, await store(png));
      frame.image = known.get(hash)!;
    }
    return urls;
  }
}

let webpStarted: Promise<unknown> | undefined;

/** Null for a file that is not an image. */
async function dataUrl(png: Uint8Array): Promise<string | null> {
  const pixels = await formatOf(png)?.decode(png);
  if (!pixels) return null;
  const image = new framebuffer.default(pixels.width, pixels.height, pixels.rgba as Uint8Array<ArrayBuffer>);
  const scale = LONGEST_SIDE / Math.max(image.width, image.height);
  if (scale < 1) image.resize("nearest", Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  const wasm = new URL(import.meta.resolve("@jsquash/webp/codec/enc/webp_enc_simd.wasm"));
  await (webpStarted ??= startWebp({ wasmBinary: Deno.readFileSync(wasm).buffer }));
  const webp = await encodeWebp(new ImageData(new Uint8ClampedArray(image.u8), image.width, image.height), WEBP);
  return `data:image/webp;base64,${new Uint8Array(webp).toBase64()}`;
}
