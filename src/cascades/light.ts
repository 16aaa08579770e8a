// Light space is right-handed: x runs along a map's rows, y down its columns, and z the way the light travels.
import type { Frustum } from "./frustum.ts";
import {
  addScaled,
  type Box,
  boxAround,
  cross,
  dot,
  extentAlong,
  length,
  normalize,
  scale,
  type Vec3,
} from "./vector.ts";

/** The rows of the rotation `lightFromWorld`. */
export type LightBasis = readonly [Vec3, Vec3, Vec3];

/** About 3°. Nearer to the sun than this, a hint would spin the basis as it moved. */
const CLEAR_SINE = 0.05;
/** Light that meets a face at less than this crosses it a hundred widths away, which bounds nothing. */
const GRAZING_COSINE = 0.01;

/** A basis whose y axis follows the first of `hints` that is well clear of the sun's direction. */
function basisAlong(sun: Vec3, hints: Vec3[]): LightBasis {
  const z = normalize(sun);
  const x = normalize(hints.map((hint) => cross(hint, z)).find((side) => length(side) > CLEAR_SINE)!);
  return [x, cross(z, x), z];
}

/** A basis that follows the camera, so that a box round a slice wastes little. */
export const viewAlignedBasis = (sun: Vec3, frustum: Frustum): LightBasis =>
  basisAlong(sun, [frustum.forward, frustum.up]);

/** A basis that depends on the sun alone, so that texels stay put as the camera turns. */
export const worldAlignedBasis = (sun: Vec3): LightBasis => basisAlong(sun, [[0, 1, 0], [0, 0, 1]]);

/** The tangent of the sun's angular radius. */
export const sunSpread = (sunAngle: number): number => Math.tan(sunAngle * Math.PI / 360);

export const toLight = (
  basis: LightBasis,
  point: Vec3,
): Vec3 => [dot(basis[0], point), dot(basis[1], point), dot(basis[2], point)];

export const toWorld = (basis: LightBasis, point: Vec3): Vec3 =>
  addScaled(addScaled(scale(basis[0], point[0]), basis[1], point[1]), basis[2], point[2]);

export const lightBoxAround = (basis: LightBasis, points: readonly Vec3[]): Box =>
  boxAround(points.map((point) => toLight(basis, point)));

/**
 * Four bounds on where light can first meet `scene`. Each is the depth a·x + b·y + c over light-space x and y: the
 * scene's nearest corner, and the three faces that a ray must pass before it is inside.
 */
export function entryDepths(basis: LightBasis, scene: Box): Vec3[] {
  const [x, y, sun] = basis;
  const corner: Vec3 = [0, 0, extentAlong(sun, scene)[0]];
  const faces = [0, 1, 2].map((axis): Vec3 => {
    const face = (sun[axis] > 0 ? scene.min : scene.max)[axis];
    // Light that nearly runs along a face may cross it anywhere.
    return Math.abs(sun[axis]) < GRAZING_COSINE
      ? corner
      : [-x[axis] / sun[axis], -y[axis] / sun[axis], face / sun[axis]];
  });
  return [corner, ...faces];
}

/** A light-space depth that nothing in `scene` is nearer than, within the column above the light-space `box`. */
export function nearestDepth(basis: LightBasis, { min, max }: Box, scene: Box): number {
  const least = (slope: number, axis: number) => Math.min(slope * min[axis], slope * max[axis]);
  return Math.max(...entryDepths(basis, scene).map(([a, b, c]) => least(a, 0) + least(b, 1) + c));
}
