// The space from which something can cast a shadow on a set of receivers. It is open toward the sun.
import type { Plane } from "./frustum.ts";
import { type LightBasis, toWorld } from "./light.ts";
import { type Box, dot, length, scale, type Vec3 } from "./vector.ts";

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
  const xs = corners.map((corner) => dot(basis[0], corner));
  const ys = corners.map((corner) => dot(basis[1], corner));
  const planes: Plane[] = [];
  // The sweep's sides are the slice's twelve edges that have every corner on one side, as the sun sees them.
  for (let start = 0; start < 8; start++) {
    for (let bit = 1; bit < 8; bit *= 2) {
      const dx = xs[start | bit] - xs[start], dy = ys[start | bit] - ys[start];
      if (dx === 0 && dy === 0) continue;
      const span = Math.hypot(dx, dy);
      const x = dy / span, y = -dx / span;
      let low = 0, high = 0;
      for (let i = 0; i < 8; i++) {
        const distance = (xs[i] - xs[start]) * x + (ys[i] - ys[start]) * y;
        if (distance < low) low = distance;
        if (distance > high) high = distance;
      }
      const slack = SIDE_ROUNDING * (high - low);
      const at = xs[start] * x + ys[start] * y;
      if (low >= -slack) planes.push({ normal: toWorld(basis, [x, y, 0]), offset: reach - at - low });
      if (high <= slack) planes.push({ normal: toWorld(basis, [-x, -y, 0]), offset: reach + at + high });
    }
  }
  for (const { normal, offset } of faces) {
    if (dot(normal, basis[2]) < 0) planes.push({ normal, offset: offset + reach * length(normal) });
  }
  return planes;
}
