// The space from which something can cast a shadow on a set of receivers. It is open toward the sun.
import type { Plane } from "./frustum.ts";
import { type LightBasis, toLight, toWorld } from "./light.ts";
import { type Box, cross, dot, length, normalize, scale, subtract, type Vec3 } from "./vector.ts";

/** A share of the slice's width, far above double precision's error: a corner this near an edge's line is on it. */
const SIDE_ROUNDING = 1e-9;

/** The column over a light-space box. */
export function volumeOverBox(basis: LightBasis, { min, max }: Box): Plane[] {
  return [
    ...[0, 1].map((axis) => ({ normal: basis[axis], offset: -min[axis] })),
    ...[0, 1, 2].map((axis) => ({ normal: scale(basis[axis], -1), offset: max[axis] })),
  ];
}

/** A frustum slice swept toward the sun, and widened by `reach`. `corners` and `faces` describe the slice. */
export function volumeOverSlice(basis: LightBasis, corners: Vec3[], faces: Plane[], reach: number): Plane[] {
  const points = corners.map((corner) => toLight(basis, corner));
  const outline: Plane[] = [];
  // The sweep's sides are the slice's twelve edges that have every corner on one side, as the sun sees them.
  points.forEach((start, i) => {
    for (const bit of [1, 2, 4].filter((bit) => !(i & bit))) {
      const across = cross(subtract(points[i | bit], start), [0, 0, 1]);
      if (length(across) === 0) continue;
      const side = normalize(across);
      const distances = points.map((point) => dot(subtract(point, start), side));
      const low = Math.min(...distances);
      const high = Math.max(...distances);
      const slack = SIDE_ROUNDING * (high - low);
      const at = dot(start, side);
      if (low >= -slack) outline.push({ normal: toWorld(basis, side), offset: reach - at - low });
      if (high <= slack) outline.push({ normal: toWorld(basis, scale(side, -1)), offset: reach + at + high });
    }
  });
  const undersides = faces.filter(({ normal }) => dot(normal, basis[2]) < 0);
  return [...outline, ...undersides.map(({ normal, offset }) => ({ normal, offset: offset + reach * length(normal) }))];
}
