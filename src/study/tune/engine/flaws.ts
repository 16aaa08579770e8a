// The two flaws that a bias trades against each other, and that the eye minds more than ꟻLIP does: acne, and a gap
// between a figure's feet and its shadow, which is known as peter-panning.

import type { Picture } from "../../../render/stage.ts";
import type { Study } from "../../study.ts";
import type { Shot } from "../../../views/shots.ts";
import type { Footing } from "../../../views/tuning/figures.ts";
import { frustumOf } from "../../../cascades/frustum.ts";
import { rayThrough } from "../../../views/tuning/sight.ts";
import { addScaled, dot, subtract } from "../../../cascades/vector.ts";
import type { Sampling } from "../../../engines/config.ts";
import type { Mask } from "../../../render/outputs.ts";
import { litByMask } from "../../../render/reference.ts";
import type { Size } from "../../../views/views.ts";

/** The floor within this share of a figure's height of its feet is looked at. */
const NEAR_FEET = 0.17;

/** With fewer pixels of shadow there than this, the figure is too far off to judge. */
const LEAST_PIXELS = 12;

/** Within this share of the image's height of a true shadow, darkness is taken for that shadow's blur. */
const NEAR_SHADOW = 1 / 60;

/** A pixel shows acne if it lacks this share of its sunlight, however little a slope gets, and one step besides. */
const DARKENED = 0.06;

/** As shares, from 0 to 1. */
export interface Flaws {
  /** Of the scored pixels: those that are in the open sun, and darkened. */
  acne: number;
  /** Of the shadow at the feet: what is missing. There is none without a figure to judge it by. */
  gap?: number;
}

/** About in proportion to the light, which a blur spreads but does not lose. */
const lightOver = (pixels: readonly number[], { rgba }: Picture): number =>
  pixels.reduce((sum, i) => sum + (rgba[4 * i] ** 2 + rgba[4 * i + 1] ** 2 + rgba[4 * i + 2] ** 2), 0);

/** The scored pixels that show the floor round a figure's feet. */
export function pixelsAtFeet(
  { scored }: Mask,
  shot: Shot,
  { foot, normal, height }: Footing,
  [width, rows]: Size,
): number[] {
  const frustum = frustumOf(shot(0).camera, width / rows);
  return [...scored.keys()].filter((i) => {
    if (!scored[i]) return false;
    const [x, y] = [(i % width + 0.5) / width, (Math.floor(i / width) + 0.5) / rows];
    const { origin, direction } = rayThrough(frustum, 2 * x - 1, 1 - 2 * y);
    const offset = subtract(origin, foot);
    const onFloor = addScaled(offset, direction, -dot(offset, normal) / dot(direction, normal));
    return dot(onFloor, onFloor) < (NEAR_FEET * height) ** 2;
  });
}

/** The scored pixels that have no true shadow in their own cell of a coarse grid, or in any cell beside it. */
function openPixels({ scored, visibility }: Mask, [width, height]: Size): Uint32Array {
  const side = Math.ceil(NEAR_SHADOW * height / 1.5);
  const columns = Math.ceil(width / side) + 2;
  const cellOf = (i: number) => (Math.floor(i / width / side) + 1) * columns + Math.floor(i % width / side) + 1;
  const shaded = new Uint8Array(columns * (Math.ceil(height / side) + 2));
  scored.forEach((isScored, i) => isScored && visibility[i] < 255 && (shaded[cellOf(i)] = 1));
  const near = shaded.map((_, cell) =>
    [-columns, 0, columns].some((row) => shaded[cell + row - 1] | shaded[cell + row] | shaded[cell + row + 1]) ? 1 : 0
  );
  return Uint32Array.from(scored.keys()).filter((i) => scored[i] && !near[cellOf(i)]);
}

/** Gives a function that finds the flaws of a lit frame of `shot`. */
export async function flawFinder(
  study: Study,
  shot: Shot,
  sampling: Sampling,
  footing?: Footing,
): Promise<(lit: Picture) => Flaws> {
  const { stage } = study;
  const { mask, lit: truth } = await study.truth(shot, sampling);
  const open = openPixels(mask, stage.size);
  const scored = Math.max(mask.scored.reduce((sum, one) => sum + one, 0), 1);
  const feet = footing ? pixelsAtFeet(mask, shot, footing, stage.size) : [];
  const light = lightOver(feet, truth);
  const litBy = (visibility: number) => litByMask(stage, shot(0), new Uint8Array(mask.scored.length).fill(visibility));
  const shaded = await litBy(0);
  const least = Uint8Array.from(
    open,
    (i) => Math.max(Math.ceil((1 - DARKENED) * truth.rgba[4 * i + 1] + DARKENED * shaded.rgba[4 * i + 1]) - 1, 0),
  );
  const darkness = feet.filter((i) => mask.visibility[i] < 128).length < LEAST_PIXELS
    ? 0
    : lightOver(feet, await litBy(255)) - light;
  return (lit) => {
    let darkened = 0;
    for (let i = 0; i < open.length; i++) darkened += Number(lit.rgba[4 * open[i] + 1] < least[i]);
    return {
      acne: darkened / scored,
      gap: darkness > 0 ? Math.max(lightOver(feet, lit) - light, 0) / darkness : undefined,
    };
  };
}
