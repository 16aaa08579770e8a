// A bounding volume hierarchy over boxes, built with the binned surface area heuristic.
import type { Mesh } from "./mesh.ts";

/**
 * Nodes in depth-first order, so that a traversal needs no stack: go to `node + 1` to descend, and to `skip[node]` to
 * pass a subtree by. A node holds the items `order[first[node]]` up to `order[first[skip[node]]]`.
 */
export interface Bvh {
  nodes: number;
  /** Three minima and three maxima for each node. */
  boxes: Float32Array;
  skip: Uint32Array;
  first: Uint32Array;
  order: Uint32Array;
}

export const isLeaf = ({ skip }: Bvh, node: number): boolean => skip[node] === node + 1;

const BINS = 8;
/** Keeps the greatest centre within the last bin. */
const ALMOST_BINS = BINS - 0.001;
const bins = new Float32Array(6 * BINS);
const binCounts = new Uint32Array(BINS);
const costsAbove = new Float64Array(BINS);
const sweep = new Float32Array(6);
const centres = new Float64Array(6);

export function emptyBox(boxes: Float32Array | Float64Array, at: number): void {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
}

export function growBox(boxes: Float32Array, at: number, others: Float32Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (others[from + axis] < boxes[at + axis]) boxes[at + axis] = others[from + axis];
    if (others[from + axis + 3] > boxes[at + axis + 3]) boxes[at + axis + 3] = others[from + axis + 3];
  }
}

export function halfAreaOf(boxes: Float32Array, at: number): number {
  const x = boxes[at + 3] - boxes[at], y = boxes[at + 4] - boxes[at + 1], z = boxes[at + 5] - boxes[at + 2];
  return x * y + y * z + z * x;
}

/** Centres are kept doubled, as minimum plus maximum. */
function binOf(items: Float32Array, item: number, axis: number): number {
  const centre = items[item * 6 + axis] + items[item * 6 + axis + 3];
  return (centre - centres[axis]) / (centres[axis + 3] - centres[axis]) * ALMOST_BINS | 0;
}

/** The cheapest split, as axis · BINS + the last bin below it, or -1 if all the centres coincide. */
function bestSplit(items: Float32Array, start: number, end: number): number {
  let best = -1, bestCost = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    if (!(centres[axis + 3] > centres[axis])) continue;
    for (let bin = 0; bin < BINS; bin++) {
      emptyBox(bins, bin * 6);
      binCounts[bin] = 0;
    }
    for (let item = start; item < end; item++) {
      const bin = binOf(items, item, axis);
      binCounts[bin]++;
      growBox(bins, bin * 6, items, item * 6);
    }
    emptyBox(sweep, 0);
    for (let bin = BINS - 1, count = 0; bin > 0; bin--) {
      growBox(sweep, 0, bins, bin * 6);
      costsAbove[bin - 1] = halfAreaOf(sweep, 0) * (count += binCounts[bin]);
    }
    emptyBox(sweep, 0);
    for (let bin = 0, count = 0; bin < BINS - 1; bin++) {
      if (binCounts[bin] === 0) continue;
      growBox(sweep, 0, bins, bin * 6);
      const cost = halfAreaOf(sweep, 0) * (count += binCounts[bin]) + costsAbove[bin];
      if (cost < bestCost) {
        bestCost = cost;
        best = axis * BINS + bin;
      }
    }
  }
  return best;
}

/** Reorders the items about the best split, and returns where the upper part starts. */
function partition(items: Float32Array, order: Uint32Array, start: number, end: number): number {
  emptyBox(centres, 0);
  for (let item = start; item < end; item++) {
    for (let axis = 0; axis < 3; axis++) {
      const centre = items[item * 6 + axis] + items[item * 6 + axis + 3];
      if (centre < centres[axis]) centres[axis] = centre;
      if (centre > centres[axis + 3]) centres[axis + 3] = centre;
    }
  }
  const split = end - start > 2 ? bestSplit(items, start, end) : -1;
  if (split < 0) return start + end >>> 1;
  const axis = Math.floor(split / BINS);
  const lastBin = split % BINS;
  let middle = start;
  for (let item = start; item < end; item++) {
    if (binOf(items, item, axis) > lastBin) continue;
    for (let i = 0; i < 6; i++) {
      const value = items[item * 6 + i];
      items[item * 6 + i] = items[middle * 6 + i];
      items[middle * 6 + i] = value;
    }
    const id = order[item];
    order[item] = order[middle];
    order[middle++] = id;
  }
  return middle;
}

/**
 * A hierarchy over a mesh's triangles. A larger `leafSize` only ends the same build sooner, so each of its leaves holds
 * the triangles that a finer hierarchy has in that range of its `order`.
 */
export function buildMeshBvh({ positions: p, indices }: Pick<Mesh, "positions" | "indices">, leafSize: number): Bvh {
  const boxes = new Float32Array(2 * indices.length);
  for (let i = 0; i < indices.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = p[3 * indices[i] + axis], b = p[3 * indices[i + 1] + axis], c = p[3 * indices[i + 2] + axis];
      boxes[2 * i + axis] = Math.min(a, b, c);
      boxes[2 * i + axis + 3] = Math.max(a, b, c);
    }
  }
  return buildBvh(boxes, leafSize);
}

/** Builds a hierarchy over `items`, six numbers a box, and leaves them rearranged to match its `order`. */
export function buildBvh(items: Float32Array, leafSize: number): Bvh {
  const count = items.length / 6;
  const order = new Uint32Array(count).map((_, i) => i);
  const skip = new Uint32Array(2 * count);
  const first = new Uint32Array(2 * count + 1);
  let nodes = 0;
  for (const ranges = count > 0 ? [0, count] : []; ranges.length > 0; nodes++) {
    const end = ranges.pop()!;
    const start = first[nodes] = ranges.pop()!;
    if (end - start <= leafSize) skip[nodes] = nodes + 1;
    else {
      const middle = partition(items, order, start, end);
      ranges.push(middle, end, start, middle);
    }
  }
  first[nodes] = count;
  const boxes = new Float32Array(nodes * 6);
  for (let node = nodes - 1; node >= 0; node--) {
    emptyBox(boxes, node * 6);
    if (skip[node] === node + 1) {
      for (let item = first[node]; item < first[node + 1]; item++) growBox(boxes, node * 6, items, item * 6);
    } else {
      const second = skip[node + 1];
      skip[node] = skip[second];
      growBox(boxes, node * 6, boxes, (node + 1) * 6);
      growBox(boxes, node * 6, boxes, second * 6);
    }
  }
  return { nodes, boxes, skip, first, order };
}
