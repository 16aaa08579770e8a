// Where a search puts a `DirectionalLight`'s shadow camera.

import { lightBoxAround, toLight } from "../../cascades/light.ts";
import {
  boxAround,
  centreOf,
  cornersOf,
  diagonalOf,
  length,
  perAxis,
  subtract,
  type Vec3,
} from "../../cascades/vector.ts";
import { distance, type Extent, type Knob, rounded } from "../model/knobs.ts";
import { lookingAlong, squareAbout } from "../model/slices.ts";

/** The parameters that place it. */
export type Placing =
  & { target: readonly number[] }
  & Record<"distance" | "left" | "right" | "top" | "bottom" | "near" | "far", number>;

/** The box is this much wider than the points that were seen, which are only samples of the views. */
const ROOM = 1.08;

/** The light stands no more than this many of its box's widths away, so that the depths keep their precision. */
const FARTHEST = 50;

/** A box round all that is seen within `cover` of the camera. Unless the sun is known, it suits any sun. */
export function boxOver({ seen, sun, bounds }: Extent, cover: number, pinned: Partial<Placing> = {}): Placing {
  const nearest = seen.reduce((least, { distance }) => Math.min(least, distance), Infinity);
  const near = seen.filter(({ distance }) => distance <= Math.max(cover, 2 * nearest)).map(({ point }) => point);
  const points = near.length > 1 ? near : cornersOf(bounds);
  const around = boxAround(points);
  const step = 10 ** Math.floor(Math.log10(diagonalOf(around) / 100));
  const target = perAxis((axis) =>
    pinned.target?.[axis] ?? rounded(Math.round(centreOf(around)[axis] / step) * step, 12)
  );
  const farthest = (some: readonly Vec3[]) =>
    some.reduce((most, at) => Math.max(most, length(subtract(at, target))), 0);
  const radius = farthest(points);
  const { min, max } = sun
    ? lightBoxAround(lookingAlong(sun), points.map((at) => subtract(at, target)))
    : squareAbout([0, 0], radius, 0, 0);
  const margins = subtract(max, min).map((width) => (ROOM - 1) / 2 * Math.max(width, radius));
  const { distance = rounded(ROOM * Math.min(farthest(cornersOf(bounds)), FARTHEST * 2 * radius), 2) } = pinned;
  return {
    target,
    distance,
    left: rounded(min[0] - margins[0]),
    right: rounded(max[0] + margins[0]),
    top: rounded(margins[1] - min[1]),
    bottom: rounded(-max[1] - margins[1]),
    near: 0,
    far: 2 * distance,
  };
}

/** Gives the test of whether a point lies outside the box for `cover`, under the sun or under some sun. */
const outsideBox = (extent: Extent) => (cover: number) => {
  const { target, left, right, top, bottom } = boxOver(extent, cover);
  const basis = extent.sun && lookingAlong(extent.sun);
  return ({ point }: { point: Vec3 }): boolean => {
    const offset = perAxis((axis) => point[axis] - target[axis]);
    const [x, y] = basis ? toLight(basis, offset) : [length(offset), 0];
    return x < left || x > right || -y < bottom || -y > top;
  };
};

/** Shadows stop at the box's side with no fade, and the camera may walk up to it. So one lost there counts for more. */
const ABRUPT = 3;

/** How far from the camera the box holds what is seen. */
export function coverKnob(extent: Extent): Knob {
  const knob = distance(extent, outsideBox(extent));
  return { ...knob, tolls: knob.tolls!.map((toll) => ABRUPT * toll) };
}
