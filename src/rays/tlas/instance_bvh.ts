// Hierarchies over instances that come, go and move, each in logarithmic time. A tree starts as a binned SAH build.
// After that, leaves are inserted as in Catto's dynamic AABB tree, and the nodes above any change are improved by the
// rotations of Kopta et al., "Fast, Effective BVH Updates for Animated Scenes" (2012).

import type { Plane } from "../../cascades/frustum.ts";
import { centreOf } from "../../cascades/vector.ts";
import { buildBvh, isLeaf } from "../../geometry/bvh.ts";
import { finish } from "../../geometry/steps.ts";
import { boundsOfBoxes } from "../../geometry/transform.ts";
import { atLeast, Ids } from "../../gpu/heap.ts";

export const NO_NODE = -1;
export const NO_TREE = -1;

/** Instances have the even nodes, and inner nodes are odd. */
export const leafOf = (instance: number): number => 2 * instance;
export const isLeafNode = (node: number): boolean => (node & 1) === 0;

/** About a float's relative step: ground that is flat to within this share of its size is flat. */
const FLOOR_ROUNDING = 1e-7;

/**
 * What a node sums up: the greatest diagonal of its instances; the area of their plans, but for the flat ones at its
 * very bottom; and the area of those.
 */
const LARGEST = 0, STANDING_AREA = 1, FLOOR_AREA = 2, SUMS = 3;

export class InstanceBvh {
  /** Each node's world-space minima and maxima. */
  boxes: Float64Array = new Float64Array();
  /** For a traversal with no stack: each inner node's first child, and the node that follows each node's subtree. */
  firsts: Int32Array = new Int32Array();
  nexts: Int32Array = new Int32Array();
  /** An instance is in at most one tree. */
  readonly roots: number[];
  /** Hears of each node whose box or links have changed. */
  onChange?: (node: number) => void;
  #parents: Int32Array = new Int32Array();
  #sums: Float64Array = new Float64Array();
  /** The instances that have changed since the last `settle`. Marks are on their leaves, and then on the nodes above. */
  readonly #pending: number[] = [];
  #stale: Uint8Array = new Uint8Array();
  /** For each instance, one more than the tree that it is in, and than the tree that it should be in. */
  #trees: Uint8Array = new Uint8Array();
  readonly #inner = new Ids();

  constructor(trees: number) {
    this.roots = Array(trees).fill(NO_NODE);
  }

  reserve(instances: number): void {
    if (this.nexts.length >= 2 * instances) return;
    const { length } = this.nexts = atLeast(this.nexts, 2 * instances);
    this.firsts = atLeast(this.firsts, length);
    this.#parents = atLeast(this.#parents, length);
    this.#stale = atLeast(this.#stale, length);
    this.#trees = atLeast(this.#trees, length);
    this.boxes = atLeast(this.boxes, 6 * length);
    this.#sums = atLeast(this.#sums, SUMS * length);
  }

  /** Sets an instance's box. `assign` must follow. `planar` says that its triangles all lie in one plane. */
  setLeaf(instance: number, box: Float64Array, planar: boolean): void {
    const leaf = leafOf(instance);
    for (let i = 0; i < 6; i++) this.boxes[6 * leaf + i] = box[i];
    const x = box[3] - box[0], y = box[4] - box[1], z = box[5] - box[2];
    const size = this.#sums[SUMS * leaf + LARGEST] = Math.sqrt(x * x + y * y + z * z);
    const flat = y <= (planar ? FLOOR_ROUNDING * size : 0);
    this.#sums[SUMS * leaf + STANDING_AREA] = flat ? 0 : x * z;
    this.#sums[SUMS * leaf + FLOOR_AREA] = flat ? x * z : 0;
  }

  /** The greatest diagonal of the instances under a node. */
  largestIn(node: number): number {
    return node === NO_NODE ? 0 : this.#sums[SUMS * node + LARGEST];
  }

  #restsOn(node: number, floor: number): boolean {
    return this.boxes[6 * node + 1] - floor <= FLOOR_ROUNDING * this.#sums[SUMS * node + LARGEST];
  }

  /** The area of the plans of the instances under a node, leaving out those that lie flat at the height `floor`. */
  areaAbove(node: number, floor: number): number {
    if (node === NO_NODE) return 0;
    const at = SUMS * node;
    return this.#sums[at + STANDING_AREA] + (this.#restsOn(node, floor) ? 0 : this.#sums[at + FLOOR_AREA]);
  }

  /** Whether an instance lies flat at the height `floor`. */
  liesOn(instance: number, floor: number): boolean {
    return this.#sums[SUMS * leafOf(instance) + FLOOR_AREA] > 0 && this.#restsOn(leafOf(instance), floor);
  }

  /** Notes that an instance has changed, and which tree it now belongs in. The trees follow when they are next read. */
  assign(instance: number, tree: number): void {
    const leaf = leafOf(instance);
    this.#trees[leaf + 1] = tree + 1;
    if (!this.#stale[leaf]) this.#pending.push(instance);
    this.#stale[leaf] = 1;
  }

  /** Brings the trees up to date. It comes before any inner node is read. */
  settle(): void {
    if (this.#pending.length === 0) return;
    const trees = this.#trees;
    const leaving = [], coming = this.roots.map((): number[] => []);
    for (const instance of this.#pending) {
      const leaf = leafOf(instance), parent = this.#parents[leaf];
      this.#stale[leaf] = 0;
      this.onChange?.(leaf);
      // One that has left its neighbours behind is given new ones.
      const stays = trees[leaf] === trees[leaf + 1] &&
        (trees[leaf] === 0 || parent === NO_NODE || this.#meet(leaf, parent));
      if (stays && trees[leaf] > 0) this.#markFrom(parent);
      if (!stays && trees[leaf] > 0) leaving.push(instance);
      if (!stays && trees[leaf + 1] > 0) coming[trees[leaf + 1] - 1].push(instance);
    }
    this.#pending.length = 0;
    for (const instance of leaving) this.#remove(leafOf(instance));
    coming.forEach((instances, tree) => {
      for (const instance of instances) trees[leafOf(instance)] = tree + 1;
      if (this.roots[tree] === NO_NODE) return this.#build(tree, instances);
      this.#refitStale(this.roots[tree]);
      for (const instance of instances) this.#insert(tree, leafOf(instance));
    });
  }

  #build(tree: number, instances: readonly number[]): void {
    if (instances.length === 0) return;
    const origin = centreOf(boundsOfBoxes(this.boxes, instances.map(leafOf)));
    const boxes = new Float32Array(6 * instances.length);
    for (let i = 0; i < boxes.length; i++) {
      boxes[i] = this.boxes[6 * leafOf(instances[Math.floor(i / 6)]) + i % 6] - origin[i % 3];
    }
    const bvh = finish(buildBvh(boxes, 1));
    const { nodes, skip, first, order } = bvh;
    const own = new Int32Array(nodes + 1).fill(NO_NODE);
    for (let i = 0; i < nodes; i++) own[i] = isLeaf(bvh, i) ? leafOf(instances[order[first[i]]]) : this.#newNode();
    for (let i = nodes - 1; i >= 0; i--) {
      this.nexts[own[i]] = own[skip[i]];
      if (isLeaf(bvh, i)) continue;
      this.#setChildren(own[i], own[i + 1], own[skip[i + 1]]);
      this.#fit(own[i]);
    }
    this.#setRoot(tree, own[0]);
  }

  #insert(tree: number, leaf: number): void {
    const sibling = this.#siblingFor(leaf, this.roots[tree]);
    const above = this.#parents[sibling];
    const node = this.#newNode();
    this.nexts[node] = this.nexts[sibling];
    this.#setChildren(node, leaf, sibling);
    this.#replace(tree, above, sibling, node);
    this.#fit(node);
    for (let parent = above; parent !== NO_NODE; parent = this.#parents[parent]) this.#refit(parent);
  }

  #remove(leaf: number): void {
    const tree = this.#trees[leaf] - 1, node = this.#parents[leaf];
    this.#trees[leaf] = 0;
    if (node === NO_NODE) return this.#setRoot(tree, NO_NODE);
    const above = this.#parents[node];
    this.#replace(tree, above, node, this.firsts[node] === leaf ? this.nexts[leaf] : this.firsts[node]);
    this.#inner.give(node >> 1);
    this.#stale[node] = 0;
    this.#markFrom(above);
  }

  #markFrom(start: number): void {
    for (let node = start; node !== NO_NODE && !this.#stale[node]; node = this.#parents[node]) this.#stale[node] = 1;
  }

  #refitStale(node: number): void {
    if (!this.#stale[node]) return;
    this.#stale[node] = 0;
    this.#refitStale(this.firsts[node]);
    this.#refitStale(this.nexts[this.firsts[node]]);
    this.#refit(node);
  }

  #newNode(): number {
    return 2 * this.#inner.take() + 1;
  }

  #setRoot(tree: number, node: number): void {
    this.roots[tree] = node;
    if (node === NO_NODE) return;
    this.#parents[node] = NO_NODE;
    this.#setNext(node, NO_NODE);
  }

  /** Puts `node` where `old` was, as a child of `parent`. */
  #replace(tree: number, parent: number, old: number, node: number): void {
    if (parent === NO_NODE) return this.#setRoot(tree, node);
    const first = this.firsts[parent];
    if (first === old) this.#setChildren(parent, node, this.nexts[old]);
    else this.#setChildren(parent, first, node);
  }

  #setChildren(node: number, first: number, second: number): void {
    this.firsts[node] = first;
    this.#parents[first] = this.#parents[second] = node;
    this.#setNext(first, second);
    this.#setNext(second, this.nexts[node]);
    this.onChange?.(node);
  }

  /** A node's last descendants are followed by the same node as it is. */
  #setNext(top: number, next: number): void {
    const { nexts, firsts } = this;
    for (let node = top; nexts[node] !== next; node = nexts[firsts[node]]) {
      nexts[node] = next;
      this.onChange?.(node);
      if (isLeafNode(node)) return;
    }
  }

  #meet(a: number, b: number): boolean {
    const { boxes } = this;
    for (let i = 0; i < 3; i++) {
      if (boxes[6 * a + i] > boxes[6 * b + i + 3] || boxes[6 * b + i] > boxes[6 * a + i + 3]) return false;
    }
    return true;
  }

  /** Half the area of the box round two nodes. */
  #areaOf(one: number, other = one): number {
    const { boxes } = this;
    const a = 6 * one, b = 6 * other;
    const x = Math.max(boxes[a + 3], boxes[b + 3]) - Math.min(boxes[a], boxes[b]);
    const y = Math.max(boxes[a + 4], boxes[b + 4]) - Math.min(boxes[a + 1], boxes[b + 1]);
    const z = Math.max(boxes[a + 5], boxes[b + 5]) - Math.min(boxes[a + 2], boxes[b + 2]);
    return x * y + y * z + z * x;
  }

  #siblingFor(leaf: number, root: number): number {
    let node = root;
    const own = this.#areaOf(leaf);
    // An inner child grows, and somewhere under it there is a new node, which is at least as large as the leaf.
    const costBelow = (child: number) =>
      this.#areaOf(child, leaf) + (isLeafNode(child) ? 0 : own - this.#areaOf(child));
    for (let bits = Math.imul(leaf, 0x9e3779b1); !isLeafNode(node); bits = bits << 1 | bits >>> 31) {
      const first = this.firsts[node], second = this.nexts[first];
      const one = costBelow(first), other = costBelow(second);
      if (2 * this.#areaOf(node) < Math.min(one, other)) break;
      // Instances that all stand in one place must not make a chain, so the leaf's own number settles a tie.
      const preference = one - other || this.#areaOf(first) - this.#areaOf(second) || bits;
      node = preference < 0 ? first : second;
    }
    return node;
  }

  #refit(node: number): void {
    if (this.#fit(node)) this.#rotate(node);
  }

  /** Swaps a child with one of the other child's own, if that makes the other smaller. */
  #rotate(node: number): void {
    const { firsts, nexts } = this;
    for (let side = 0; side < 2; side++) {
      const first = firsts[node], second = nexts[first];
      const lowered = side ? second : first, inner = side ? first : second;
      if (isLeafNode(inner)) continue;
      const one = firsts[inner], other = nexts[one];
      const withOne = this.#areaOf(lowered, one), withOther = this.#areaOf(lowered, other);
      if (Math.min(withOne, withOther) >= this.#areaOf(inner)) continue;
      this.#setChildren(inner, lowered, withOne < withOther ? one : other);
      this.#setChildren(node, withOne < withOther ? other : one, inner);
      this.#fit(inner);
      return;
    }
  }

  /** Says whether the node's box has changed. */
  #fit(node: number): boolean {
    const { boxes } = this;
    const sums = this.#sums;
    const first = this.firsts[node], second = this.nexts[first];
    let changed = false;
    for (let i = 0; i < 6; i++) {
      const a = boxes[6 * first + i], b = boxes[6 * second + i];
      const side = i < 3 === a < b ? a : b;
      changed ||= side !== boxes[6 * node + i];
      boxes[6 * node + i] = side;
    }
    const largest = Math.max(sums[SUMS * first + LARGEST], sums[SUMS * second + LARGEST]);
    if (changed || largest !== sums[SUMS * node + LARGEST]) this.onChange?.(node);
    const floor = boxes[6 * node + 1];
    sums[SUMS * node + LARGEST] = largest;
    sums[SUMS * node + STANDING_AREA] = this.areaAbove(first, floor) + this.areaAbove(second, floor);
    sums[SUMS * node + FLOOR_AREA] = (this.#restsOn(first, floor) ? sums[SUMS * first + FLOOR_AREA] : 0) +
      (this.#restsOn(second, floor) ? sums[SUMS * second + FLOOR_AREA] : 0);
    return changed;
  }

  /** Calls `enter` for a tree's nodes, from the top down. It passes by what is under a node for which that is false. */
  visit(tree: number, enter: (node: number) => boolean): void {
    this.settle();
    for (let node = this.roots[tree]; node !== NO_NODE;) {
      node = enter(node) && !isLeafNode(node) ? this.firsts[node] : this.nexts[node];
    }
  }

  /**
   * Adds a tree's instances whose boxes are not wholly outside one of `planes` to the `count` that `found` holds, and
   * returns the new count.
   */
  cull(tree: number, planes: readonly Plane[], found: Uint32Array, count = 0): number {
    this.settle();
    const { boxes, firsts, nexts } = this;
    const flat: number[] = [];
    for (const { normal, offset } of planes) flat.push(normal[0], normal[1], normal[2], offset);
    for (let node = this.roots[tree]; node !== NO_NODE;) {
      const b = node * 6;
      const x = boxes[b] + boxes[b + 3], y = boxes[b + 1] + boxes[b + 4], z = boxes[b + 2] + boxes[b + 5];
      const dx = boxes[b + 3] - boxes[b], dy = boxes[b + 4] - boxes[b + 1], dz = boxes[b + 5] - boxes[b + 2];
      let outside = false, crossing = false;
      for (let p = 0; p < flat.length && !outside; p += 4) {
        const distance = flat[p] * x + flat[p + 1] * y + flat[p + 2] * z + 2 * flat[p + 3];
        const reach = Math.abs(flat[p]) * dx + Math.abs(flat[p + 1]) * dy + Math.abs(flat[p + 2]) * dz;
        outside = distance < -reach;
        crossing ||= distance < reach;
      }
      const end = nexts[node];
      if (outside) node = end;
      else if (crossing && (node & 1) === 1) node = firsts[node];
      else {
        while (node !== end) {
          if ((node & 1) === 0) found[count++] = node >> 1;
          node = node & 1 ? firsts[node] : nexts[node];
        }
      }
    }
    return count;
  }
}
