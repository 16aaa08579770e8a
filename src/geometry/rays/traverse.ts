// The traversal of one ray through a hierarchy of boxes, nearer child first.
import type { Vec3 } from "../../cascades/vector.ts";
import { type Bvh, isLeaf } from "../bvh.ts";

/** Widens each box's span by more than the rounding of doubles, so that a box with no thickness is still entered. */
const SLACK = 1 + 1e-12;

/** Stands for 1 / 0, so that a ray in the plane of a box's face gives 0 and not NaN. */
const STEEPEST = 1e300;

const inverseOf = (value: number): number => value === 0 ? STEEPEST : 1 / value;

/** A ray as boxes are tested against it: its origin, and the inverse of its direction. */
interface Slabs {
  x: number;
  y: number;
  z: number;
  perX: number;
  perY: number;
  perZ: number;
}

/** The distance at which a ray enters a node's box; infinite if it misses. */
function entryTo(boxes: Float32Array, node: number, { x, y, z, perX, perY, perZ }: Slabs): number {
  const at = 6 * node;
  let entry = 0;
  let near = (boxes[perX > 0 ? at : at + 3] - x) * perX;
  let exit = (boxes[perX > 0 ? at + 3 : at] - x) * perX;
  if (near > entry) entry = near;
  near = (boxes[perY > 0 ? at + 1 : at + 4] - y) * perY;
  let far = (boxes[perY > 0 ? at + 4 : at + 1] - y) * perY;
  if (near > entry) entry = near;
  if (far < exit) exit = far;
  near = (boxes[perZ > 0 ? at + 2 : at + 5] - z) * perZ;
  far = (boxes[perZ > 0 ? at + 5 : at + 2] - z) * perZ;
  if (near > entry) entry = near;
  if (far < exit) exit = far;
  return entry <= exit * SLACK ? entry : Infinity;
}

/** The nodes put off for later, and where the ray enters each. A traversal within a traversal stacks its own on top. */
const pendingNodes: number[] = [];
const pendingEntries: number[] = [];
let pending = 0;

/**
 * Calls `test` for each item whose leaf the ray enters before `far`. `test` returns the distance of the nearest hit so
 * far, which shortens the ray.
 */
export function traverse(bvh: Bvh, origin: Vec3, direction: Vec3, far: number, test: (item: number) => number): void {
  if (bvh.nodes === 0) return;
  const { boxes, skip, first, order } = bvh;
  const ray = {
    x: origin[0],
    y: origin[1],
    z: origin[2],
    perX: inverseOf(direction[0]),
    perY: inverseOf(direction[1]),
    perZ: inverseOf(direction[2]),
  };
  const base = pending;
  let node = 0;
  let entry = entryTo(boxes, 0, ray);
  while (true) {
    if (entry < far && !isLeaf(bvh, node)) {
      const second = skip[node + 1];
      const toFirst = entryTo(boxes, node + 1, ray);
      const toSecond = entryTo(boxes, second, ray);
      const inOrder = toFirst <= toSecond;
      pendingNodes[pending] = inOrder ? second : node + 1;
      pendingEntries[pending] = inOrder ? toSecond : toFirst;
      if (pendingEntries[pending] < far) pending++;
      node = inOrder ? node + 1 : second;
      entry = inOrder ? toFirst : toSecond;
      continue;
    }
    if (entry < far) { for (let item = first[node]; item < first[node + 1]; item++) far = test(order[item]); }
    if (pending === base) return;
    node = pendingNodes[--pending];
    entry = pendingEntries[pending];
  }
}
