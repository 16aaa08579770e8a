// The gap between a figure's feet and its shadow: what is known as peter-panning.

import type { Picture } from "../../../render/stage.ts";
import type { Study } from "../../study.ts";
import type { Shot } from "../../../views/shots.ts";
import type { Footing } from "../../../views/tuning/figures.ts";
import { frustumOf } from "../../../cascades/frustum.ts";
import { rayThrough } from "../../../views/tuning/sight.ts";
import { addScaled, dot, subtract } from "../../../cascades/vector.ts";
import { litByMask } from "../../../render/reference.ts";

/** The floor within this share of a figure's height of its feet is looked at. */
const NEAR_FEET = 0.17;

/** With fewer pixels of shadow there than this, the figure is too far off to judge. */
const LEAST_PIXELS = 12;

/** About in proportion to the light, which a blur spreads but does not lose. */
const lightOver = (pixels: readonly number[], { rgba }: Picture): number =>
  pixels.reduce((sum, i) => sum + (rgba[4 * i] ** 2 + rgba[4 * i + 1] ** 2 + rgba[4 * i + 2] ** 2), 0);

/** The pixels of one view that show the floor round a figure's feet. */
export class Feet {
  /** `truth` is the light that they truly have, and `darkness` is how much more they would have with no shadows. */
  private constructor(readonly pixels: readonly number[], readonly truth: number, readonly darkness: number) {}

  static async of(study: Study, shot: Shot, { foot, normal, height }: Footing, sunAngle: number) {
    const { stage } = study;
    const [width, rows] = stage.size;
    const { mask: { visibility, scored }, lit } = await study.truth(shot, sunAngle);
    const frustum = frustumOf(shot(0).camera, width / rows);
    const pixels: number[] = [];
    for (let i = 0; i < scored.length; i++) {
      if (!scored[i]) continue;
      const [x, y] = [(i % width + 0.5) / width, (Math.floor(i / width) + 0.5) / rows];
      const { origin, direction } = rayThrough(frustum, 2 * x - 1, 1 - 2 * y);
      const offset = subtract(origin, foot);
      const onFloor = addScaled(offset, direction, -dot(offset, normal) / dot(direction, normal));
      if (dot(onFloor, onFloor) < (NEAR_FEET * height) ** 2) pixels.push(i);
    }
    if (pixels.filter((i) => visibility[i] < 128).length < LEAST_PIXELS) return undefined;
    const sunlit = await litByMask(stage, shot(0), new Uint8Array(scored.length).fill(255));
    const truth = lightOver(pixels, lit);
    const darkness = lightOver(pixels, sunlit) - truth;
    return darkness > 0 ? new Feet(pixels, truth, darkness) : undefined;
  }

  /** The share of the shadow at the feet that `lit` lacks, from 0 to 1. */
  gapIn(lit: Picture): number {
    return Math.max(lightOver(this.pixels, lit) - this.truth, 0) / this.darkness;
  }
}
