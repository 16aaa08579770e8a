// What a camera sees, from a coarse grid of rays on the CPU.

import { type Camera, type Frustum, frustumOf } from "../../cascades/frustum.ts";
import type { Hit, Probe } from "../../geometry/rays/probe.ts";
import { addScaled, dot, length, normalize, subtract, type Vec3 } from "../../cascades/vector.ts";
import type { Size } from "../views.ts";

const [COLUMNS, ROWS] = [32, 18];

/** A ray passes through at most this many backs of single-sided surfaces, which the camera does not draw. */
const MOST_BACKS = 4;

/** A surface that is seen, and where: from −1 to 1 across the image and up it. */
export interface SeenPoint extends Hit {
  x: number;
  y: number;
}

/** The ray through a place in the image, from the near plane on. */
export function rayThrough(frustum: Frustum, x: number, y: number): { origin: Vec3; direction: Vec3 } {
  const { eye, right, up, forward, half, spread, near } = frustum;
  const along = addScaled(addScaled(forward, right, x * spread[0]), up, y * spread[1]);
  const start = addScaled(addScaled(eye, right, x * half[0]), up, y * half[1]);
  return { origin: addScaled(start, along, near), direction: normalize(along) };
}

export function sightOf(probe: Probe, camera: Camera, [width, height]: Size): SeenPoint[] {
  const frustum = frustumOf(camera, width / height);
  return Array.from({ length: COLUMNS * ROWS }).flatMap((_, i) => {
    const [x, y] = [(i % COLUMNS + 0.5) / COLUMNS, (Math.floor(i / COLUMNS) + 0.5) / ROWS].map((unit) => 2 * unit - 1);
    const { origin, direction } = rayThrough(frustum, x, y);
    let hit = probe.cast(origin, direction);
    for (let backs = 0; hit?.back && !hit.mesh.material?.doubleSided && backs < MOST_BACKS; backs++) {
      hit = probe.cast(addScaled(hit.point, direction, 1e-4 * length(subtract(hit.point, origin))), direction);
    }
    const distance = hit && dot(subtract(hit.point, frustum.eye), frustum.forward);
    return hit && distance! < frustum.far ? [{ ...hit, distance: distance!, x, y }] : [];
  });
}
