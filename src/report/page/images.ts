// Embeds frames in the page as WebP, the most wanted first, until the page is as large as it should be.
import { createHash } from "node:crypto";
import { Image } from "imagescript";
import { codecs } from "../draw/codecs.ts";
import type { ResultsSource } from "./merge.ts";

/** Characters of data URL. A default bench's frames fit with room to spare. */
const BUDGET = 16e6;
const LONGEST_SIDE = 1920;
const QUALITY = 85;

/** How many frames are encoded on other threads while the next is decoded. */
const AT_ONCE = 4;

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
    const requests = this.#requests.toSorted((a, b) => a.rank - b.rank);
    let room = budget;
    while (requests.length > 0) {
      const batch = [];
      for (const { frame, source, path } of requests.splice(0, AT_ONCE)) {
        const png = await source.readImage(path);
        if (!png) continue;
        const hash = createHash("sha1").update(png).digest("hex");
        batch.push({ frame, hash, url: room > 0 && !known.has(hash) ? dataUrl(png) : undefined });
      }
      for (const { frame, hash, url: pending } of batch) {
        const url = await pending;
        if (!known.has(hash)) {
          room -= url?.length ?? 0;
          known.set(hash, url === null ? "missing" : url === undefined || room < 0 ? "left out" : urls.push(url) - 1);
        }
        frame.image = known.get(hash)!;
      }
    }
    return urls;
  }
}

/** Null for a file that is not an image. */
async function dataUrl(png: Uint8Array): Promise<string | null> {
  const image = await Image.decode(png).catch(() => null);
  if (!image) return null;
  const scale = LONGEST_SIDE / Math.max(image.width, image.height);
  if (scale < 1) image.resize(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  const { width, height, bitmap } = image;
  const rgba = new Uint8Array(bitmap.buffer, bitmap.byteOffset, bitmap.length);
  const webp = await codecs.webp.encode_async(rgba, { width, height, quality: QUALITY });
  return `data:image/webp;base64,${webp.toBase64()}`;
}
