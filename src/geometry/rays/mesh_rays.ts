// Rays against one mesh, in its own space.
import type { Vec3 } from "../../cascades/vector.ts";
import { buildMeshBvh, type Bvh } from "../bvh.ts";
import type { Mesh } from "../mesh.ts";
import { finish } from "../steps.ts";
import { traverse } from "./traverse.ts";

const LEAF_TRIANGLES = 6;

/** A back counts as this much further, so that a front in the same plane is found first despite 32-bit vertices. */
export const BACK_HANDICAP = 1 + 1e-4;

/** Triangles overlap by this share of their size, so that no ray slips between two by rounding. */
const OVERLAP = 1e-9;

/** By positions and then indices, since variants of a mesh share its arrays. */
const trees = new WeakMap<Float32Array, WeakMap<Uint32Array, Bvh>>();

function treeOf({ positions: p, indices }: Mesh): Bvh {
  const known = trees.get(p)?.get(indices);
  if (known) return known;
  const tree = finish(buildMeshBvh({ positions: p, indices }, LEAF_TRIANGLES));
  trees.set(p, (trees.get(p) ?? new WeakMap()).set(indices, tree));
  return tree;
}

/** The nearest triangle before `far`, from either side, with its distance in lengths of `direction`. */
export function castAtMesh(
  mesh: Mesh,
  origin: Vec3,
  direction: Vec3,
  far: number,
): { triangle: number; distance: number } | undefined {
  const { positions: p, indices } = mesh;
  const { 0: dx, 1: dy, 2: dz } = direction;
  let nearest = -1;
  // Möller and Trumbore's test.
  traverse(treeOf(mesh), origin, direction, far, (triangle) => {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const px = dy * vz - dz * vy;
    const py = dz * vx - dx * vz;
    const pz = dx * vy - dy * vx;
    const facing = ux * px + uy * py + uz * pz;
    const ox = origin[0] - p[a];
    const oy = origin[1] - p[a + 1];
    const oz = origin[2] - p[a + 2];
    const s = (ox * px + oy * py + oz * pz) / facing;
    if (!(s >= -OVERLAP && s <= 1 + OVERLAP)) return far;
    const qx = oy * uz - oz * uy;
    const qy = oz * ux - ox * uz;
    const qz = ox * uy - oy * ux;
    const t = (dx * qx + dy * qy + dz * qz) / facing;
    if (!(t >= -OVERLAP && s + t <= 1 + OVERLAP)) return far;
    const distance = (vx * qx + vy * qy + vz * qz) / facing * (facing < 0 ? BACK_HANDICAP : 1);
    if (!(distance > 0 && distance < far)) return far;
    nearest = triangle;
    return far = distance;
  });
  return nearest < 0 ? undefined : { triangle: nearest, distance: far };
}
