// The image formats that are read. The content decides which one an image is, and its decoder is loaded only then.
import type { Pixels } from "./pixels.ts";
import { avifSize, headerSize, jpegSize, type Size } from "./sizes.ts";
import { decodeAvif, decodeJpeg, decodeWebp } from "./squoosh.ts";

export interface ImageFormat {
  name: string;
  /** Matches an image's first bytes, read as Latin-1. */
  signature: RegExp;
  /** What the header claims. Throws if it is damaged. */
  size(bytes: Uint8Array): Size;
  /** Undefined if the data is damaged. */
  decode(bytes: Uint8Array): Promise<Pixels | undefined>;
}

/** Enough for the list of brands that an AVIF starts with. */
const SIGNATURE_BYTES = 64;

async function decodeByImageScript(bytes: Uint8Array): Promise<Pixels | undefined> {
  const { Image } = await import("imagescript");
  const image = await Image.decode(bytes).catch(() => undefined);
  if (!image) return undefined;
  const { width, height, bitmap } = image;
  return { width, height, rgba: new Uint8Array(bitmap.buffer, bitmap.byteOffset, bitmap.length) };
}

export const IMAGE_FORMATS: readonly ImageFormat[] = [
  { name: "PNG", signature: /^\x89PNG/, size: headerSize, decode: decodeByImageScript },
  {
    name: "JPEG",
    signature: /^\xff\xd8\xff/,
    size: jpegSize,
    // MozJPEG does not convert CMYK.
    decode: async (bytes) => await decodeJpeg(bytes) ?? await decodeByImageScript(bytes),
  },
  { name: "WebP", signature: /^RIFF.{4}WEBP/s, size: headerSize, decode: decodeWebp },
  { name: "AVIF", signature: /^.{4}ftyp.*avi[fs]/s, size: avifSize, decode: decodeAvif },
  {
    name: "KTX2",
    signature: /^\xabKTX 20\xbb/,
    size: headerSize,
    decode: async (bytes) => await (await import("./basis.ts")).decodeKtx2(bytes),
  },
];

export function formatOf(bytes: Uint8Array): ImageFormat | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  return IMAGE_FORMATS.find(({ signature }) => signature.test(start));
}
