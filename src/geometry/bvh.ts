// A bounding volume hierarchy over boxes, built with the binned surface area heuristic.

import type { Triangles } from "./mesh.ts";
import { eachInSteps, inSteps, STEP_ITEMS, type Steps } from "./steps.ts";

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

/** Parts a range of boxes in two. Each stage takes the range a piece at a time, so that a long one can be paused. */
class Splitter {
  /** The box round the centres, which are kept doubled, as minimum plus maximum. */
  readonly #centres = new Float64Array(6);
  /** `BINS` for each axis. */
  readonly #bins = new Float32Array(6 * 3 * BINS);
  readonly #counts = new Uint32Array(3 * BINS);
  readonly #costsAbove = new Float64Array(BINS);
  readonly #sweep = new Float32Array(6);
  /** The last bin below the split. */
  #split = -1;
  #middle = 0;

  constructor(readonly items: Float32Array, readonly order: Uint32Array) {}

  /** Reorders the items about the best split, and returns where the upper part starts. */
  partition(start: number, end: number): number {
    if (end - start <= 2) return start + end >>> 1;
    this.#begin(start);
    this.#growCentres(start, end);
    this.#fillBins(start, end);
    if (!this.#chooseSplit()) return start + end >>> 1;
    this.#gatherBelow(start, end);
    return this.#middle;
  }

  *partitionInSteps(start: number, end: number): Steps<number> {
    this.#begin(start);
    yield* inSteps(end, (from, to) => this.#growCentres(from, to), start);
    yield* inSteps(end, (from, to) => this.#fillBins(from, to), start);
    if (!this.#chooseSplit()) return start + end >>> 1;
    yield* inSteps(end, (from, to) => this.#gatherBelow(from, to), start);
    return this.#middle;
  }

  #begin(start: number): void {
    this.#middle = start;
    emptyBox(this.#centres, 0);
    for (let bin = 0; bin < 3 * BINS; bin++) {
      emptyBox(this.#bins, 6 * bin);
      this.#counts[bin] = 0;
    }
  }

  #growCentres(start: number, end: number): void {
    const { items } = this;
    const centres = this.#centres;
    for (let item = start; item < end; item++) {
      for (let axis = 0; axis < 3; axis++) {
        const centre = items[item * 6 + axis] + items[item * 6 + axis + 3];
        if (centre < centres[axis]) centres[axis] = centre;
        if (centre > centres[axis + 3]) centres[axis + 3] = centre;
      }
    }
  }

  #binOf(item: number, axis: number): number {
    const centres = this.#centres;
    const centre = this.items[item * 6 + axis] + this.items[item * 6 + axis + 3];
    return axis * BINS + ((centre - centres[axis]) / (centres[axis + 3] - centres[axis]) * ALMOST_BINS | 0);
  }

  #fillBins(start: number, end: number): void {
    for (let axis = 0; axis < 3; axis++) {
      if (!(this.#centres[axis + 3] > this.#centres[axis])) continue;
      for (let item = start; item < end; item++) {
        const bin = this.#binOf(item, axis);
        this.#counts[bin]++;
        growBox(this.#bins, bin * 6, this.items, item * 6);
      }
    }
  }

  /** Finds the cheapest split. There is none if all the centres coincide. */
  #chooseSplit(): boolean {
    const bins = this.#bins, counts = this.#counts, sweep = this.#sweep, costsAbove = this.#costsAbove;
    let bestCost = Infinity;
    for (let first = 0; first < 3 * BINS; first += BINS) {
      emptyBox(sweep, 0);
      for (let bin = BINS - 1, count = 0; bin > 0; bin--) {
        growBox(sweep, 0, bins, (first + bin) * 6);
        costsAbove[bin - 1] = halfAreaOf(sweep, 0) * (count += counts[first + bin]);
      }
      emptyBox(sweep, 0);
      for (let bin = 0, count = 0; bin < BINS - 1; bin++) {
        if (counts[first + bin] === 0) continue;
        growBox(sweep, 0, bins, (first + bin) * 6);
        const cost = halfAreaOf(sweep, 0) * (count += counts[first + bin]) + costsAbove[bin];
        if (cost < bestCost) {
          bestCost = cost;
          this.#split = first + bin;
        }
      }
    }
    return bestCost < Infinity;
  }

  #gatherBelow(start: number, end: number): void {
    const { items, order } = this;
    const axis = Math.floor(this.#split / BINS);
    for (let item = start; item < end; item++) {
      if (this.#binOf(item, axis) > this.#split) continue;
      const middle = this.#middle++;
      for (let i = 0; i < 6; i++) {
        const value = items[item * 6 + i];
        items[item * 6 + i] = items[middle * 6 + i];
        items[middle * 6 + i] = value;
      }
      const id = order[item];
      order[item] = order[middle];
      order[middle] = id;
    }
  }
}

/**
 * A hierarchy over a mesh's triangles. A larger `leafSize` only ends the same build sooner, so each of its leaves holds
 * the triangles that a finer hierarchy has in that range of its `order`.
 */
export function* buildMeshBvh({ positions: p, indices }: Triangles, leafSize: number): Steps<Bvh> {
  const boxes = new Float32Array(2 * indices.length);
  yield* inSteps(indices.length / 3, (start, end) => {
    for (let i = 3 * start; i < 3 * end; i += 3) {
      for (let axis = 0; axis < 3; axis++) {
        const a = p[3 * indices[i] + axis], b = p[3 * indices[i + 1] + axis], c = p[3 * indices[i + 2] + axis];
        boxes[2 * i + axis] = Math.min(a, b, c);
        boxes[2 * i + axis + 3] = Math.max(a, b, c);
      }
    }
  });
  return yield* buildBvh(boxes, leafSize);
}

/** Builds a hierarchy over `items`, six numbers a box, and leaves them rearranged to match its `order`. */
export function* buildBvh(items: Float32Array, leafSize: number): Steps<Bvh> {
  const count = items.length / 6;
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  const skip = new Uint32Array(2 * count);
  const first = new Uint32Array(2 * count + 1);
  const splitter = new Splitter(items, order);
  let nodes = 0;
  for (let ranges = count > 0 ? [0, count] : [], work = 0; ranges.length > 0; nodes++) {
    const end = ranges.pop()!;
    const start = first[nodes] = ranges.pop()!;
    if (end - start <= leafSize) skip[nodes] = nodes + 1;
    else {
      const isLong = end - start > STEP_ITEMS;
      const middle = isLong ? yield* splitter.partitionInSteps(start, end) : splitter.partition(start, end);
      ranges.push(middle, end, start, middle);
      if ((work += end - start) < STEP_ITEMS) continue;
      work = 0;
      yield;
    }
  }
  first[nodes] = count;
  const bvh = { nodes, boxes: new Float32Array(nodes * 6), skip, first, order };
  yield* eachInSteps(nodes, (i) => fitNode(bvh, nodes - 1 - i, items));
  return bvh;
}

/** Gives a node its box and its `skip`, once those after it have theirs. */
function fitNode({ boxes, skip, first }: Bvh, node: number, items: Float32Array): void {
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
