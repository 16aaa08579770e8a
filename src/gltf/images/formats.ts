// The image formats that are read. The content decides which one an image is, and its decoder is loaded only then.
// deno-lint-ignore-file no-control-regex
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

/** Formats that engines and capture tools write, and that are known only so that a message can name them. */
const UNREAD_FORMATS: Readonly<Record<string, RegExp>> = {
  EXR: /^v\/1\x01/,
  BMP: /^BM.{12}[\x0c-\x7c]\0\0\0/s,
  TIFF: /^(II[*+]\0|MM\0[*+])/,
  DDS: /^DDS \|/,
  GIF: /^GIF8[79]a/,
  PSD: /^8BPS/,
  "Radiance HDR": /^#\?(RADIANCE|RGBE)/,
  Netpbm: /^P[1-6Ff]\s+[#\d]/,
  "KTX 1": /^\xabKTX 11\xbb/,
  // It has no signature, so this matches the values that its colour map, image type and pixel depth can have.
  TGA: /^.[\0\x01][\x01-\x03\x09-\x0b].{13}[\x08\x0f\x10\x18\x20]/s,
};

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));

export function formatOf(bytes: Uint8Array): ImageFormat | undefined {
  return IMAGE_FORMATS.find(({ signature }) => signature.test(startOf(bytes)));
}

/** What is wrong with bytes that `formatOf` does not know, to follow "it is". */
export function whyUnread(bytes: Uint8Array): string {
  const name = Object.keys(UNREAD_FORMATS).find((name) => UNREAD_FORMATS[name].test(startOf(bytes)));
  return name ? `in the ${name} format, which is not read` : "not an image in any format that is read";
}
