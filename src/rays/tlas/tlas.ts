// Where every instance is now, under hierarchies that serve both culling and the top level of the rays' BVH.

import type { Plane } from "../../cascades/frustum.ts";
import { type Box, centreOf, type Vec3 } from "../../cascades/vector.ts";
import { type Geometry, TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import { boundsOfBoxes, transformBox } from "../../geometry/transform.ts";
import { atLeast, Ids } from "../../gpu/heap.ts";
import { InstanceBvh, leafOf, NO_NODE, NO_TREE } from "./instance_bvh.ts";
import { Outliers, type Parting } from "./outliers.ts";
import { BACKDROP, CASTS, type MeshFrame, ONLY_RECEIVES, type PlacedMesh } from "./placed_mesh.ts";
import { steadyBox } from "./steady_box.ts";

/** An instance's state. */
const SHOWN = 1;
const HAS_MOVED = 2;

/** What depends on all the instances together. Each part is worked out when it is first needed after a change. */
interface Summary {
  version: number;
  bounds?: Box;
  drawnBounds?: Box;
  parting?: [Parting | undefined];
}

export class Tlas {
  /** By number. The numbers of meshes and instances that have been removed are used again. */
  readonly meshes: (PlacedMesh | undefined)[] = [];
  readonly meshIds = new Ids();
  readonly instanceIds = new Ids();
  instanceMeshes: Uint32Array = new Uint32Array();
  /** Each instance's transform from its mesh's frame. */
  transforms: Float64Array = new Float64Array();
  /** A tree of the shown instances for each role. */
  readonly bvh = new InstanceBvh(BACKDROP + 1);
  /** What the GPU's positions are measured from. */
  readonly origin: Vec3;
  /** Rises with every change. */
  version = 0;
  /** For each instance, the version in which it last changed. */
  changedAt: Float64Array = new Float64Array();
  #states: Uint8Array = new Uint8Array();
  /** Each instance's translation as it was given. */
  #translations: Float64Array = new Float64Array();
  /** For each instance, the previous and the next of its mesh, or -1. */
  #links: Int32Array = new Int32Array();
  readonly #outliers = new Outliers(this.bvh, [CASTS, ONLY_RECEIVES]);
  readonly #firstBounds: Box;
  #firstInliers?: Box;
  #summary: Summary = { version: 0 };
  readonly #given = new Float64Array(TRANSFORM_LENGTH);
  readonly #box = new Float64Array(6);

  constructor(meshes: readonly PlacedMesh[], { instanceMeshes, transforms }: Omit<Geometry, "meshes">) {
    for (const mesh of meshes) this.addMesh(mesh);
    this.#reserve(instanceMeshes.length);
    for (let i = 0; i < instanceMeshes.length; i++) {
      this.addInstance(instanceMeshes[i], transforms, i * TRANSFORM_LENGTH);
    }
    this.#firstBounds = this.bounds;
    this.origin = centreOf(this.bounds);
  }

  /** The caller removes a mesh's instances before the mesh. */
  addMesh(mesh: PlacedMesh): number {
    const id = this.meshIds.take();
    this.meshes[id] = mesh;
    return id;
  }

  removeMesh(mesh: number): void {
    this.meshes[mesh] = undefined;
    this.meshIds.give(mesh);
  }

  instancesOf(mesh: number): number[] {
    const instances = [];
    for (let i = this.meshes[mesh]!.firstInstance; i >= 0; i = this.#links[2 * i + 1]) instances.push(i);
    return instances;
  }

  /** Notes that a mesh has another shape, and moves the boxes of its instances to match. */
  reshape(mesh: number, frame: MeshFrame): void {
    const placed = this.meshes[mesh]!;
    const { mirrored } = placed.frame;
    placed.frame = frame;
    for (let instance = placed.firstInstance; instance >= 0; instance = this.#links[2 * instance + 1]) {
      this.#moveTo(instance, this.#givenTransform(instance, mirrored), 0);
    }
  }

  /** Notes that a mesh casts in another way, or lies elsewhere on the GPU. */
  touch(mesh: number): void {
    for (const instance of this.instancesOf(mesh)) this.#note(instance);
  }

  /** Gives the instances of one mesh to another. */
  transfer(from: number, to: number): void {
    for (const instance of this.instancesOf(from)) {
      const given = this.#givenTransform(instance);
      this.#unlink(instance);
      this.#link(instance, to);
      this.#place(instance, given, 0);
      this.#note(instance);
    }
  }

  /** Adds an instance with the transform that starts at `from`. */
  addInstance(mesh: number, transforms: ArrayLike<number>, from = 0): number {
    const instance = this.instanceIds.take();
    this.#reserve(instance + 1);
    this.#states[instance] = SHOWN;
    this.#link(instance, mesh);
    this.#place(instance, transforms, from);
    this.#note(instance);
    return instance;
  }

  removeInstance(instance: number): void {
    this.show(instance, false);
    this.#unlink(instance);
    this.instanceIds.give(instance);
  }

  show(instance: number, shown: boolean): void {
    if (shown === this.isShown(instance)) return;
    this.#states[instance] ^= SHOWN;
    this.#note(instance);
  }

  /** Gives an instance the transform that starts at `from`, if that is not the one that it has. */
  move(instance: number, transforms: ArrayLike<number>, from = 0): void {
    const given = this.#givenTransform(instance);
    let changed = false;
    for (let i = 0; i < TRANSFORM_LENGTH; i++) changed ||= transforms[from + i] !== given[i];
    if (changed) this.#moveTo(instance, transforms, from);
  }

  isShown(instance: number): boolean {
    return (this.#states[instance] & SHOWN) !== 0;
  }

  /** Whether any instance of a mesh is shown. */
  anyShown(mesh: number): boolean {
    let instance = this.meshes[mesh]!.firstInstance;
    while (instance >= 0 && !this.isShown(instance)) instance = this.#links[2 * instance + 1];
    return instance >= 0;
  }

  /** Whether an instance has moved or changed its shape since it was added. */
  hasMoved(instance: number): boolean {
    return (this.#states[instance] & HAS_MOVED) !== 0;
  }

  /** Whether an instance neither casts nor receives. */
  isBackdrop(instance: number): boolean {
    return this.#roleOf(instance) === BACKDROP;
  }

  #roleOf(instance: number): number {
    return this.meshes[this.instanceMeshes[instance]]!.role;
  }

  #frameOf(instance: number): MeshFrame {
    return this.meshes[this.instanceMeshes[instance]]!.frame;
  }

  #reserve(instances: number): void {
    if (instances <= this.changedAt.length) return;
    const { length } = this.changedAt = atLeast(this.changedAt, instances);
    this.instanceMeshes = atLeast(this.instanceMeshes, length);
    this.transforms = atLeast(this.transforms, TRANSFORM_LENGTH * length);
    this.#states = atLeast(this.#states, length);
    this.#translations = atLeast(this.#translations, 3 * length);
    this.#links = atLeast(this.#links, 2 * length);
    this.bvh.reserve(length);
  }

  #link(instance: number, mesh: number): void {
    const placed = this.meshes[this.instanceMeshes[instance] = mesh]!;
    const next = this.#links[2 * instance + 1] = placed.firstInstance;
    this.#links[2 * instance] = -1;
    if (next >= 0) this.#links[2 * next] = instance;
    placed.firstInstance = instance;
  }

  #unlink(instance: number): void {
    const previous = this.#links[2 * instance], next = this.#links[2 * instance + 1];
    if (previous < 0) this.meshes[this.instanceMeshes[instance]]!.firstInstance = next;
    else this.#links[2 * previous + 1] = next;
    if (next >= 0) this.#links[2 * next] = previous;
  }

  /** An instance's transform as it was before a frame was allowed for. The array is reused by the next call. */
  #givenTransform(instance: number, mirrored = this.#frameOf(instance).mirrored): Float64Array {
    const given = this.#given, from = TRANSFORM_LENGTH * instance;
    for (let row = 0; row < 3; row++) {
      const at = 4 * row, x = this.transforms[from + at];
      given[at] = mirrored ? -x : x;
      given[at + 1] = this.transforms[from + at + 1];
      given[at + 2] = this.transforms[from + at + 2];
      given[at + 3] = this.#translations[3 * instance + row];
    }
    return given;
  }

  #place(instance: number, source: ArrayLike<number>, from: number): void {
    const { box, pivot, mirrored, planar = false } = this.#frameOf(instance);
    const { transforms } = this;
    for (let row = 0; row < 3; row++) {
      const at = from + 4 * row, to = instance * TRANSFORM_LENGTH + 4 * row;
      const x = source[at], y = transforms[to + 1] = source[at + 1], z = transforms[to + 2] = source[at + 2];
      const translation = this.#translations[3 * instance + row] = source[at + 3];
      transforms[to] = mirrored ? -x : x;
      transforms[to + 3] = translation + (x * pivot[0] + y * pivot[1] + z * pivot[2]);
    }
    transformBox(box, transforms, instance, this.#box);
    this.bvh.setLeaf(instance, this.#box, planar);
  }

  #moveTo(instance: number, source: ArrayLike<number>, from: number): void {
    this.#place(instance, source, from);
    this.#states[instance] |= HAS_MOVED;
    if (this.isShown(instance)) this.#note(instance);
  }

  #note(instance: number): void {
    const tree = this.isShown(instance) ? this.#roleOf(instance) : NO_TREE;
    this.changedAt[instance] = ++this.version;
    this.bvh.assign(instance, tree);
    this.#outliers.follow(instance, tree === CASTS || tree === ONLY_RECEIVES);
  }

  /** An instance's world-space minima and maxima. The array is reused by the next call. */
  boxOf(instance: number): Float64Array {
    for (let i = 0; i < 6; i++) this.#box[i] = this.bvh.boxes[6 * leafOf(instance) + i];
    return this.#box;
  }

  /** The box round some instances. */
  boundsOf(instances: Uint32Array): Box {
    return boundsOfBoxes(this.bvh.boxes, instances.map(leafOf));
  }

  get #now(): Summary {
    return this.#summary.version === this.version ? this.#summary : this.#summary = { version: this.version };
  }

  #boundsOfRoles(count: number): Box {
    this.bvh.settle();
    return boundsOfBoxes(this.bvh.boxes, this.bvh.roots.slice(0, count).filter((root) => root !== NO_NODE));
  }

  /** Holds all that casts or receives. */
  get bounds(): Box {
    return this.#now.bounds ??= this.#boundsOfRoles(BACKDROP);
  }

  /** Holds the backdrop too. */
  get drawnBounds(): Box {
    return this.#now.drawnBounds ??= this.#boundsOfRoles(BACKDROP + 1);
  }

  /** As `bounds`, but it changes in coarse steps, so that small moves leave cascades where they are. */
  get steadyBounds(): Box {
    return steadyBox(this.bounds, this.#firstBounds);
  }

  /** The inliers and outliers, if the scene has any of the second. */
  parting(steady: boolean): Parting | undefined {
    const [parting] = this.#now.parting ??= [this.#outliers.part()];
    if (!parting || !steady) return parting;
    return { ...parting, inliers: steadyBox(parting.inliers, this.#firstInliers ??= parting.inliers) };
  }

  /** The greatest diagonal of an instance within `bounds`. */
  get largest(): number {
    const { bvh } = this;
    bvh.settle();
    return Math.max(bvh.largestIn(bvh.roots[CASTS]), bvh.largestIn(bvh.roots[ONLY_RECEIVES]));
  }

  /** About what share of the scene's plan its casters cover. Flat ground at its bottom does not count. */
  get coverage(): number {
    const { min, max } = this.bounds;
    const covered = this.bvh.areaAbove(this.bvh.roots[CASTS], min[1]);
    return Math.min(1, covered / ((max[0] - min[0]) * (max[2] - min[2]))) || 0;
  }

  /** Writes the instances whose boxes are not wholly outside one of `planes` to `found`, and returns their number. */
  cull(planes: readonly Plane[], found: Uint32Array): number {
    return this.bvh.roots.reduce((count, _, role) => this.bvh.cull(role, planes, found, count), 0);
  }
}
