// Frames side by side, cut to the places where they differ most. The crops are lossless, since the page enlarges them.
import { formatOf } from "../../gltf/images/formats.ts";
import { Canvas, type Rect, type Size } from "../draw/canvas.ts";
import { encodePng, type Picture } from "../draw/png.ts";
import { heaviestWindow } from "../sheet/crop.ts";
import { drawScaled } from "../sheet/panels.ts";

/** A crop is this share of the frame's width, but no narrower than `LEAST_WIDTH` pixels. */
const WIDTH_SHARE = 1 / 13;
const LEAST_WIDTH = 64;
const ASPECT = 2 / 3;

export interface Contender {
  label: string;
  /** Its error over all the views. */
  error: number;
  png?: Uint8Array;
}

export interface CloseUp {
  /** The frame's width over its height. */
  aspect: number;
  places: {
    caption: string;
    /** As shares of the frame's width and height. */
    box: Rect;
    /** Data URLs: one for each contender, and then the truth's. */
    crops: string[];
  }[];
}

const decoded = async (png?: Uint8Array): Promise<Picture | undefined> => png && await formatOf(png)?.decode(png);

/** For each pixel, how much further from the truth `rival` is than `best`, as a difference of squares. */
function lead(best: Picture, rival: Picture, truth: Picture): Float64Array {
  const weights = new Float64Array(truth.width * truth.height);
  for (let i = 0; i < truth.rgba.length; i++) {
    weights[i >> 2] += (rival.rgba[i] - truth.rgba[i]) ** 2 - (best.rgba[i] - truth.rgba[i]) ** 2;
  }
  return weights;
}

function* indicesIn({ x, y, width, height }: Rect, image: Size): Generator<number> {
  for (let i = 0; i < width * height; i++) yield (y + Math.floor(i / width)) * image.width + x + i % width;
}

async function cropUrl(picture: Picture, box: Rect): Promise<string> {
  const canvas = new Canvas(box.width, box.height, 0);
  drawScaled(canvas, { ...box, x: 0, y: 0 }, picture, box);
  return `data:image/png;base64,${(await encodePng(canvas)).toBase64()}`;
}

/**
 * Up to two places: where the worst of `contenders` falls furthest behind the best, and where the runner-up does. A lone
 * contender is set against the truth. Undefined if a frame is missing, or is not of the truth's size.
 */
export async function closeUp(contenders: readonly Contender[], truthPng?: Uint8Array): Promise<CloseUp | undefined> {
  const truth = await decoded(truthPng);
  if (!truth) return undefined;
  const frames = [];
  for (const { png, ...rest } of contenders) {
    const picture = await decoded(png);
    if (picture?.width !== truth.width || picture.height !== truth.height) return undefined;
    frames.push({ ...rest, picture });
  }
  const ranked = frames.toSorted((a, b) => a.error - b.error);
  const [best, ...rivals] = ranked.length > 1 ? ranked : [{ label: "the truth", picture: truth }, ...ranked];
  const width = Math.min(truth.width, Math.max(LEAST_WIDTH, Math.round(WIDTH_SHARE * truth.width)));
  const size = { width, height: Math.min(truth.height, Math.round(ASPECT * width)) };

  const found: { caption: string; box: Rect }[] = [];
  for (const rival of new Set([rivals.at(-1)!, rivals[0]])) {
    const weights = lead(best.picture, rival.picture, truth);
    for (const { box } of found) for (const i of indicesIn(box, truth)) weights[i] = Math.min(weights[i], 0);
    const box = heaviestWindow(weights, truth, size);
    if (indicesIn(box, truth).reduce((sum, i) => sum + weights[i], 0) <= 0) continue;
    found.push({ caption: `Where ${rival.label} falls furthest behind ${best.label}`, box });
  }
  if (found.length === 0) {
    const box = heaviestWindow(new Float64Array(truth.width * truth.height), truth, size);
    found.push({ caption: `In this view, none falls behind ${best.label}`, box });
  }

  const pictures = [...frames.map(({ picture }) => picture), truth];
  const places = found.map(async ({ caption, box }) => ({
    caption,
    box: {
      x: box.x / truth.width,
      y: box.y / truth.height,
      width: box.width / truth.width,
      height: box.height / truth.height,
    },
    crops: await Promise.all(pictures.map((picture) => cropUrl(picture, box))),
  }));
  return { aspect: truth.width / truth.height, places: await Promise.all(places) };
}
