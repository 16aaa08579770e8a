// A hierarchy over some of a scene's instances, which follows them as they move.
import type { Plane } from "../cascades/frustum.ts";
import { dot, type Vec3 } from "../cascades/vector.ts";
import { buildBvh, type Bvh, emptyBox, growBox, isLeaf } from "../geometry/bvh.ts";

/** A little more than a float's relative step, 2⁻²³, so that a box that is stored in floats can only grow. */
const FLOAT_ROUNDING = 2e-7;

/** Where the instances are. */
export interface Places {
  readonly origin: Vec3;
  /** An instance's world-space minima and maxima. */
  boxOf(instance: number): Float64Array;
}

export class InstanceBvh {
  /** One instance a leaf, and its `order` holds the instances themselves. Its boxes are relative to the origin. */
  readonly bvh: Bvh;
  /** For each of its instances, that one's place in the hierarchy's order. */
  readonly #slots: Uint32Array;

  /** `instances` are in rising order. */
  constructor(readonly places: Places, instances: Uint32Array) {
    const boxes = new Float32Array(instances.length * 6);
    for (let i = 0; i < instances.length; i++) this.#writeBox(instances[i], boxes, i * 6);
    const { order } = this.bvh = buildBvh(boxes, 1);
    this.#slots = new Uint32Array((instances.at(-1) ?? 0) + 1);
    order.forEach((i, slot) => this.#slots[order[slot] = instances[i]] = slot);
  }

  /** Writes an instance's box, widened to allow for rounding. */
  #writeBox(instance: number, boxes: Float32Array, at: number): void {
    const box = this.places.boxOf(instance);
    for (let i = 0; i < 6; i++) {
      const value = box[i] - this.places.origin[i % 3];
      boxes[at + i] = value + Math.abs(value) * (i < 3 ? -FLOAT_ROUNDING : FLOAT_ROUNDING);
    }
  }

  /** Refits the nodes above one of its instances. */
  refit(instance: number): void {
    const { boxes, skip, first } = this.bvh;
    const ancestors = [];
    let node = 0;
    while (!isLeaf(this.bvh, node)) {
      ancestors.push(node);
      node = this.#slots[instance] < first[skip[node + 1]] ? node + 1 : skip[node + 1];
    }
    this.#writeBox(instance, boxes, node * 6);
    for (const parent of ancestors.reverse()) {
      emptyBox(boxes, parent * 6);
      growBox(boxes, parent * 6, boxes, (parent + 1) * 6);
      growBox(boxes, parent * 6, boxes, skip[parent + 1] * 6);
    }
  }

  /**
   * Adds the instances whose boxes are not wholly outside one of `planes` to the `count` that `found` holds, and
   * returns the new count.
   */
  cull(planes: readonly Plane[], found: Uint32Array, count = 0): number {
    const { nodes, boxes, skip, first, order } = this.bvh;
    if (nodes === 0) return count;
    const flat: number[] = [];
    for (const { normal, offset } of planes) {
      flat.push(normal[0], normal[1], normal[2], offset + dot(normal, this.places.origin));
    }
    for (let node = 0; node < nodes;) {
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
      if (!outside && crossing && skip[node] > node + 1) node++;
      else {
        if (!outside) { for (let i = first[node]; i < first[skip[node]]; i++) found[count++] = order[i]; }
        node = skip[node];
      }
    }
    return count;
  }
}
