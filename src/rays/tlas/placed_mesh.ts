// A mesh as its instances refer to it: measured from a point of its own, so that single precision is enough on the GPU.

import { type Box, diagonalOf, perAxis, subtract, type Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { measuredFrom, meshBounds, pivotOf, reachesOf } from "../../geometry/transform.ts";

/** A mesh's part in shadows. A backdrop, such as a sky dome, has none: only the camera knows of it. */
export const CASTS = 0;
export const ONLY_RECEIVES = 1;
export const BACKDROP = 2;

/** About a float's relative step. */
const ROUNDING = 2e-7;

/** Whether shadows fall on a mesh. */
export const receives = (mesh: Mesh): boolean => mesh.receives !== false && !mesh.material?.unlit;

/** Where a mesh's vertices lie, and what they are measured from. */
export interface MeshFrame {
  box: Box;
  pivot: Vec3;
  /** Whether their x runs the other way, so that a pose which mirrors the mesh does not turn it inside out. */
  mirrored?: boolean;
  /** Whether they all lie in one plane. */
  planar?: boolean;
}

export interface PlacedMesh {
  mesh: Mesh;
  frame: MeshFrame;
  role: number;
  /** The first of its instances, or -1. Each links to the next. */
  firstInstance: number;
}

/** The allowance is that of the finest triangle, so that low things which share a mesh with wide ground still count. */
function isPlanar(mesh: Mesh, box: Box): boolean {
  const thickness = Math.min(...subtract(box.max, box.min));
  if (thickness === 0 || thickness > 2 * ROUNDING * diagonalOf(box)) return thickness === 0;
  return reachesOf(mesh).every((reach) => reach === 0 || thickness <= 2 * ROUNDING * reach);
}

/** A mesh that can be posed keeps its vertices, and its frame is set by each pose. */
export function placeMesh(given: Mesh, deforms: boolean): PlacedMesh {
  const role = given.casts !== false ? CASTS : receives(given) ? ONLY_RECEIVES : BACKDROP;
  const whole = meshBounds(given);
  const pivot = deforms ? perAxis(() => 0) : pivotOf(whole);
  const positions = measuredFrom(pivot, given.positions);
  const mesh = positions === given.positions ? given : { ...given, positions };
  const box = mesh === given ? whole : meshBounds(mesh);
  return { mesh, frame: { box, pivot, planar: !deforms && isPlanar(mesh, box) }, role, firstInstance: -1 };
}
