// The geometry that engines' fits have in common. All of it is in light space.
import { type Frustum, sliceCorners } from "../../cascades/frustum.ts";
import { type LightBasis, toLight } from "../../cascades/light.ts";
import { splitDistances } from "../../cascades/splits.ts";
import { add, type Box, cross, length, normalize, scale, subtract, type Vec3 } from "../../cascades/vector.ts";

/** Nearer than this to the sun, an up vector has no side to give. */
const LEAST_SINE = 1e-9;

/** The axes of a light that looks along `sun` with `up` overhead: to its right, downward, and ahead. */
export function lookingAlong(sun: Vec3, up: Vec3 = [0, 1, 0]): LightBasis {
  const ahead = normalize(sun);
  const side = cross(ahead, up);
  const right = normalize(length(side) > LEAST_SINE ? side : cross(ahead, [0, 0, -1]));
  return [right, cross(ahead, right), ahead];
}

/** The far end of each cascade under the practical split. */
export const practicalEnds = (cascades: number, lambda: number, near: number, far: number): number[] =>
  splitDistances({ split: "blend", cascades, lambda, splits: [] }, near, far).slice(1);

/** A slice's corners, in the order of `sliceCorners`. */
export const cornersIn = (basis: LightBasis, frustum: Frustum, near: number, far: number): Vec3[] =>
  sliceCorners(frustum, near, far).map((corner) => toLight(basis, corner));

/** The sphere about the mean of the corners. */
export function meanSphere(corners: readonly Vec3[]): { centre: Vec3; radius: number } {
  const centre = scale(corners.reduce(add), 1 / corners.length);
  return { centre, radius: Math.max(...corners.map((corner) => length(subtract(corner, centre)))) };
}

/** The longer of a slice's body diagonal and the diagonal of its far face. */
export const longestDiagonal = (corners: readonly Vec3[]): number =>
  Math.max(...[0, 4].map((corner) => length(subtract(corners[7], corners[corner]))));

/** Moves a point to a multiple of `step` by `round`, which an engine applies to a y that runs up its map. */
export const snapped = ([x, y]: Vec3, step: number, round: (steps: number) => number): [number, number] => [
  round(x / step) * step,
  -round(-y / step) * step,
];

/** A box whose sides lie `half` from a centre, between two depths. */
export const squareAbout = ([x, y]: readonly number[], half: number, near: number, far: number): Box => (
  { min: [x - half, y - half, near], max: [x + half, y + half, far] }
);
