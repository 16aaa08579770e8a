// The size that an image's header claims, read without decoding it. Each reader throws if the header is damaged.
import { imageSize } from "image-size";

export interface Size {
  width: number;
  height: number;
}

/** The markers from 0xc0 to 0xcf that do not start a frame. */
const JPEG_TABLES = [0xc4, 0xc8, 0xcc];

/** The boxes that lead to an AVIF's sizes, and the length of each one's header. */
const AVIF_CONTAINERS = new Map([["meta", 12], ["iprp", 8], ["ipco", 8]]);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Of a copy, since the reader would run past the end of a view into the rest of its buffer. */
export const headerSize = (bytes: Uint8Array): Size => imageSize(bytes.slice());

/** Finds the frame as libjpeg does, past fill bytes and stray ones, at which `image-size` loses its place. */
export function jpegSize(bytes: Uint8Array): Size {
  const view = viewOf(bytes);
  for (let at = 2;;) {
    const marker = view.getUint8(at + 1);
    const hasLength = marker >= 0xc0 && marker < 0xff && !(marker >= 0xd0 && marker <= 0xd9);
    if (bytes[at] !== 0xff || !hasLength) at++;
    else if (marker > 0xcf || JPEG_TABLES.includes(marker)) at += 2 + view.getUint16(at + 2);
    else return { height: view.getUint16(at + 5), width: view.getUint16(at + 7) };
  }
}

/** The largest of the images in the file. `image-size` gives the first, which may be one tile of a grid. */
export function avifSize(bytes: Uint8Array): Size {
  const view = viewOf(bytes);
  const size = { width: 0, height: 0 };
  for (let at = 0; at + 8 <= bytes.length;) {
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "ispe") {
      size.width = Math.max(size.width, view.getUint32(at + 12));
      size.height = Math.max(size.height, view.getUint32(at + 16));
    }
    const step = AVIF_CONTAINERS.get(type) ?? view.getUint32(at);
    if (step < 8) break;
    at += step;
  }
  if (size.width === 0) throw new RangeError("no size");
  return size;
}
