// Where every instance is now, under hierarchies that serve both culling and the top level of the rays' BVH.
import type { Plane } from "../cascades/frustum.ts";
import { type Box, centreOf, diagonalOf, length, perAxis, subtract, type Vec3 } from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { emptyBox, growBox } from "../geometry/bvh.ts";
import { checkGeometry } from "../geometry/check.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import { boundsOfInstances, meshBounds, transformBox } from "../geometry/transform.ts";
import { InlierBounds } from "./inlier_bounds.ts";
import { InstanceBvh } from "./instance_bvh.ts";

/** Within this many of its own diagonals from the origin, a mesh loses only two or three bits to its offset. */
const NEAR_ORIGIN = 4;
/** The bounds grow in steps of this share of their first diagonal. */
const GROWTH_STEP = 1 / 32;
/** A share of one step, which keeps the rounding of boxes from counting as growth. */
const GROWTH_SLACK = 1e-3;

/** A mesh modelled far from its own origin is moved to it, so that single precision is enough on the GPU. */
function recentre(mesh: Mesh): { mesh: Mesh; box: Box; pivot: Vec3 } {
  const box = meshBounds(mesh);
  const pivot = perAxis((axis) => Math.fround(centreOf(box)[axis]));
  if (length(pivot) <= NEAR_ORIGIN * diagonalOf(box)) return { mesh, box, pivot: [0, 0, 0] };
  const moved = { ...mesh, positions: mesh.positions.map((value, i) => value - pivot[i % 3]) };
  return { mesh: moved, box: meshBounds(moved), pivot };
}

/** Whether shadows fall on a mesh. */
export const receives = (mesh: Mesh): boolean => mesh.receives !== false && !mesh.material?.unlit;

/** A mesh's part in shadows. A backdrop, such as a sky dome, has none: only the camera knows of it. */
const CASTS = 0;
const ONLY_RECEIVES = 1;
const BACKDROP = 2;
const roleOf = (mesh: Mesh): number => mesh.casts !== false ? CASTS : receives(mesh) ? ONLY_RECEIVES : BACKDROP;

const NO_MESH: Mesh = { positions: new Float32Array(), indices: new Uint32Array() };

export class Tlas implements Geometry {
  readonly meshes: readonly Mesh[];
  /** `meshes` as the sun sees them: those that cast nothing are empty. */
  readonly casterMeshes: readonly Mesh[];
  readonly meshBoxes: readonly Box[];
  readonly instanceMeshes: Uint32Array;
  readonly transforms: Float64Array;
  /** Each instance's world-space minima and maxima, six numbers apart. */
  readonly boxes: Float64Array;
  /** The instances that cast. */
  readonly casting: InstanceBvh;
  readonly origin: Vec3;
  /** Holds all that casts or receives. It grows in coarse steps, so that small moves leave cascades where they are. */
  bounds: Box;
  /** Holds the backdrop too. */
  drawnBounds: Box;
  /** The diagonal of each instance as it first stood, which sets how coarsely single precision places its triangles. */
  readonly sizes: Float32Array;
  /** The greatest of those within `bounds`. */
  readonly largest: number;
  /** Only in a scene with outliers. */
  readonly inlierBounds?: InlierBounds;
  /** Counts the calls to `move` that changed something. */
  version = 0;
  /** For each instance, the version in which it last moved. */
  readonly movedAt: Uint32Array;
  readonly #pivots: readonly Vec3[];
  /** For each mesh, an index into `#groups`. */
  readonly #roles: readonly number[];
  readonly #groups: InstanceBvh[];
  readonly #firstBounds: Box;
  readonly #firstDrawnBounds: Box;
  readonly #box = new Float64Array(6);

  constructor(geometry: Geometry) {
    checkGeometry(geometry);
    const centred = geometry.meshes.map(recentre);
    const all = geometry.instanceMeshes.map((_, i) => i);
    this.meshes = centred.map(({ mesh }) => mesh);
    this.#roles = this.meshes.map(roleOf);
    this.casterMeshes = this.meshes.map((mesh, i) => this.#roles[i] === CASTS ? mesh : NO_MESH);
    this.meshBoxes = centred.map(({ box }) => box);
    this.#pivots = centred.map(({ pivot }) => pivot);
    this.instanceMeshes = geometry.instanceMeshes;
    this.transforms = new Float64Array(geometry.transforms.length);
    this.boxes = new Float64Array(6 * all.length);
    for (const i of all) this.#place(i, geometry.transforms, i * TRANSFORM_LENGTH);
    this.movedAt = new Uint32Array(all.length);
    this.drawnBounds = this.#firstDrawnBounds = boundsOfInstances(this.meshBoxes, this.instanceMeshes, this.transforms);
    const shadowed = all.filter((i) => !this.isBackdrop(i));
    this.bounds = this.#firstBounds = shadowed.length < all.length ? this.boundsOf(shadowed) : this.drawnBounds;
    this.origin = centreOf(this.bounds);
    this.#groups = [CASTS, ONLY_RECEIVES, BACKDROP].map((role) =>
      new InstanceBvh(this, all.filter((i) => this.#roleOf(i) === role))
    );
    this.casting = this.#groups[CASTS];
    this.sizes = new Float32Array(all.length).map((_, i) => {
      const box = this.boxOf(i);
      return Math.sqrt((box[3] - box[0]) ** 2 + (box[4] - box[1]) ** 2 + (box[5] - box[2]) ** 2);
    });
    this.largest = shadowed.reduce((most, i) => Math.max(most, this.sizes[i]), 0);
    this.inlierBounds = InlierBounds.of(this, shadowed);
  }

  #roleOf(instance: number): number {
    return this.#roles[this.instanceMeshes[instance]];
  }

  /** Whether an instance neither casts nor receives. */
  isBackdrop(instance: number): boolean {
    return this.#roleOf(instance) === BACKDROP;
  }

  /** The box round some instances, as they stand now. */
  boundsOf(instances: Uint32Array): Box {
    const transforms = new Float64Array(instances.length * TRANSFORM_LENGTH).map((_, i) =>
      this.transforms[instances[Math.floor(i / TRANSFORM_LENGTH)] * TRANSFORM_LENGTH + i % TRANSFORM_LENGTH]
    );
    return boundsOfInstances(this.meshBoxes, instances.map((i) => this.instanceMeshes[i]), transforms);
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
    transformBox(this.meshBoxes[this.instanceMeshes[instance]], this.transforms, instance, this.#box);
    this.boxes.set(this.#box, 6 * instance);
    return changed;
  }

  /** An instance's world-space minima and maxima. The array is reused by the next call. */
  boxOf(instance: number): Float64Array {
    for (let i = 0; i < 6; i++) this.#box[i] = this.boxes[6 * instance + i];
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
      this.#groups[this.#roleOf(instances[i])].refit(instances[i]);
      if (!this.isBackdrop(instances[i])) this.inlierBounds?.follow(instances[i]);
    }
    if (this.version !== next) return;
    this.bounds = this.#grown(this.#firstBounds, [this.casting, this.#groups[ONLY_RECEIVES]]);
    this.drawnBounds = this.#grown(this.#firstDrawnBounds, this.#groups);
  }

  #grown(first: Box, groups: InstanceBvh[]): Box {
    const root = new Float32Array(6);
    emptyBox(root, 0);
    for (const { bvh } of groups) if (bvh.nodes > 0) growBox(root, 0, bvh.boxes, 0);
    const step = diagonalOf(first) * GROWTH_STEP;
    const steps = (beyond: number) => step * Math.max(0, Math.ceil(beyond / step - GROWTH_SLACK));
    const [low, high] = [subtract(first.min, this.origin), subtract(first.max, this.origin)];
    return {
      min: perAxis((axis) => first.min[axis] - steps(low[axis] - root[axis])),
      max: perAxis((axis) => first.max[axis] + steps(root[axis + 3] - high[axis])),
    };
  }

  /** Writes the instances whose boxes are not wholly outside one of `planes` to `found`, and returns their number. */
  cull(planes: readonly Plane[], found: Uint32Array): number {
    return this.#groups.reduce((count, group) => group.cull(planes, found, count), 0);
  }
}
