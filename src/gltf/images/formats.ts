// The image formats that are read. The content decides which one an image is, and its decoder is loaded only then.
import type { Pixels } from "./pixels.ts";
import { decodePng } from "./png.ts";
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

/** MozJPEG does not convert CMYK. This slower decoder does, and the size has been checked by now. */
async function decodeInks(bytes: Uint8Array): Promise<Pixels | undefined> {
  const { default: jpeg } = await import("jpeg-js");
  try {
    const options = { useTArray: true, maxResolutionInMP: Infinity, maxMemoryUsageInMB: Infinity } as const;
    const { width, height, data } = jpeg.decode(bytes, options);
    return width * height > 0 ? { width, height, rgba: data } : undefined;
  } catch {
    return undefined;
  }
}

export const IMAGE_FORMATS: readonly ImageFormat[] = [
  { name: "PNG", signature: /^\x89PNG/, size: headerSize, decode: decodePng },
  {
    name: "JPEG",
    signature: /^\xff\xd8\xff/,
    size: jpegSize,
    decode: async (bytes) => await decodeJpeg(bytes) ?? await decodeInks(bytes),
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
