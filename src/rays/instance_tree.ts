// Where every instance is now, under a hierarchy that serves both culling and the top level of the rays' BVH.
import type { Plane } from "../cascades/frustum.ts";
import { type Box, centreOf, diagonalOf, dot, length, perAxis, subtract, type Vec3 } from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { checkGeometry } from "../scene/check.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../scene/scene.ts";
import { boundsOfInstances, meshBounds, transformBox } from "../scene/transform.ts";
import { buildBvh, type Bvh, emptyBox, growBox, isLeaf } from "../scene/bvh.ts";

/** Within this many of its own diagonals from the origin, a mesh loses only two or three bits to its offset. */
const NEAR_ORIGIN = 4;
/** A little more than a float's relative step, 2⁻²³, so that a box that is stored in floats can only grow. */
const FLOAT_ROUNDING = 2e-7;
/** The bounds grow in steps of this share of their first diagonal. */
const GROWTH_STEP = 1 / 32;
/** A share of one step, which keeps `FLOAT_ROUNDING` from counting as growth. */
const GROWTH_SLACK = 1e-3;

/** A mesh modelled far from its own origin is moved to it, so that single precision is enough on the GPU. */
function recentre(mesh: Mesh): { mesh: Mesh; box: Box; pivot: Vec3 } {
  const box = meshBounds(mesh);
  const pivot = perAxis((axis) => Math.fround(centreOf(box)[axis]));
  if (length(pivot) <= NEAR_ORIGIN * diagonalOf(box)) return { mesh, box, pivot: [0, 0, 0] };
  const moved = { ...mesh, positions: mesh.positions.map((value, i) => value - pivot[i % 3]) };
  return { mesh: moved, box: meshBounds(moved), pivot };
}

export class InstanceTree implements Geometry {
  readonly meshes: readonly Mesh[];
  readonly meshBoxes: readonly Box[];
  readonly instanceMeshes: Uint32Array;
  readonly transforms: Float64Array;
  /** One instance a leaf. Its boxes are relative to `origin`. */
  readonly bvh: Bvh;
  readonly origin: Vec3;
  /** Holds every instance. It grows in coarse steps, so that small moves leave cascades where they are. */
  bounds: Box;
  /** The longest diagonal of any instance, which sets how coarsely single precision places its triangles. */
  readonly largest: number;
  /** Counts the calls to `move` that changed something. */
  version = 0;
  /** For each instance, the version in which it last moved. */
  readonly movedAt: Uint32Array;
  readonly #pivots: readonly Vec3[];
  readonly #firstBounds: Box;
  readonly #box = new Float64Array(6);
  /** For each instance, its place in the hierarchy's order. */
  readonly #slots: Uint32Array;

  constructor(geometry: Geometry) {
    checkGeometry(geometry);
    const centred = geometry.meshes.map(recentre);
    const count = geometry.instanceMeshes.length;
    this.meshes = centred.map(({ mesh }) => mesh);
    this.meshBoxes = centred.map(({ box }) => box);
    this.#pivots = centred.map(({ pivot }) => pivot);
    this.instanceMeshes = geometry.instanceMeshes;
    this.transforms = new Float64Array(geometry.transforms.length);
    for (let i = 0; i < count; i++) this.#place(i, geometry.transforms, i * TRANSFORM_LENGTH);
    this.bounds = this.#firstBounds = boundsOfInstances(this.meshBoxes, this.instanceMeshes, this.transforms);
    this.origin = centreOf(this.bounds);
    const boxes = new Float32Array(count * 6);
    this.largest = 0;
    for (let i = 0; i < count; i++) this.largest = Math.max(this.largest, this.#writeBox(i, boxes, i * 6));
    this.bvh = buildBvh(boxes, 1);
    this.movedAt = new Uint32Array(count);
    this.#slots = new Uint32Array(count);
    this.bvh.order.forEach((instance, slot) => this.#slots[instance] = slot);
  }

  /** Copies a transform, allowing for the mesh's pivot, and says whether it differs from the one before. */
  #place(instance: number, source: ArrayLike<number>, from: number): boolean {
    const [x, y, z] = this.#pivots[this.instanceMeshes[instance]];
    let changed = false;
    for (let i = 0; i < TRANSFORM_LENGTH; i++) {
      const at = from + i, to = instance * TRANSFORM_LENGTH + i;
      const value = source[at] + (i % 4 === 3 ? source[at - 3] * x + source[at - 2] * y + source[at - 1] * z : 0);
      changed ||= value !== this.transforms[to];
      this.transforms[to] = value;
    }
    return changed;
  }

  /** Writes an instance's box, widened to allow for rounding, and returns its diagonal. */
  #writeBox(instance: number, boxes: Float32Array, at: number): number {
    const box = this.boxOf(instance);
    for (let i = 0; i < 6; i++) {
      const value = box[i] - this.origin[i % 3];
      boxes[at + i] = value + Math.abs(value) * (i < 3 ? -FLOAT_ROUNDING : FLOAT_ROUNDING);
    }
    return Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  }

  /** An instance's world-space minima and maxima. The array is reused by the next call. */
  boxOf(instance: number): Float64Array {
    transformBox(this.meshBoxes[this.instanceMeshes[instance]], this.transforms, instance, this.#box);
    return this.#box;
  }

  /** Gives `instances` new transforms, and refits the nodes above them. */
  move(instances: ArrayLike<number>, transforms: ArrayLike<number>): void {
    const known = Array.from(instances).every((instance) => instance in this.instanceMeshes);
    if (
      !known || transforms.length !== instances.length * TRANSFORM_LENGTH || !Array.from(transforms).every(isFinite)
    ) {
      throw new InputError("Moving needs instances that exist, and twelve finite numbers for each.");
    }
    const next = this.version + 1;
    for (let i = 0; i < instances.length; i++) {
      if (!this.#place(instances[i], transforms, i * TRANSFORM_LENGTH)) continue;
      this.version = this.movedAt[instances[i]] = next;
      this.#refit(instances[i]);
    }
    if (this.version !== next) return;
    const first = this.#firstBounds;
    const step = diagonalOf(first) * GROWTH_STEP;
    const root = this.bvh.boxes;
    const steps = (beyond: number) => step * Math.max(0, Math.ceil(beyond / step - GROWTH_SLACK));
    const [low, high] = [subtract(first.min, this.origin), subtract(first.max, this.origin)];
    this.bounds = {
      min: perAxis((axis) => first.min[axis] - steps(low[axis] - root[axis])),
      max: perAxis((axis) => first.max[axis] + steps(root[axis + 3] - high[axis])),
    };
  }

  #refit(instance: number): void {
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

  /** Writes the instances whose boxes are not wholly outside one of `planes` to `found`, and returns their number. */
  cull(planes: readonly Plane[], found: Uint32Array): number {
    const { nodes, boxes, skip, first, order } = this.bvh;
    const flat = planes.flatMap(({ normal, offset }) => [...normal, offset + dot(normal, this.origin)]);
    let count = 0;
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
