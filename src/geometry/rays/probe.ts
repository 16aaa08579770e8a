// Single rays through a scene on the CPU, for questions about its layout. A cut-out counts as whole.
import { cross, dot, length, perAxis, scale, subtract, type Vec3 } from "../../cascades/vector.ts";
import { buildBvh, type Bvh } from "../bvh.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../mesh.ts";
import { finish } from "../steps.ts";
import { areaNormal } from "../topology.ts";
import { instanceBoxes } from "../transform.ts";
import { BACK_HANDICAP, castAtMesh } from "./mesh_rays.ts";
import { traverse } from "./traverse.ts";

export interface Hit {
  distance: number;
  point: Vec3;
  /** Of unit length, on the side that the ray came from. */
  normal: Vec3;
  /** Whether that side is the triangle's back. */
  back: boolean;
  instance: number;
  mesh: Mesh;
}

export const UP: Vec3 = [0, 1, 0];
export const DOWN: Vec3 = [0, -1, 0];

/** Boxes grow by this share of their coordinates, which is more than they lose as 32-bit floats. */
const ROUNDING = 2 ** -22;

/** An instance that is scaled flat is given this share of its width as thickness, so that it has an inverse. */
const FLATTEST = 1e-6;

/** The rows of the inverse of an instance's linear part. They are not finite if it is squashed to a line. */
function inverseRows(transforms: Float64Array, instance: number): Vec3[] {
  const columns = [0, 1, 2].map((column) =>
    perAxis((row) => transforms[TRANSFORM_LENGTH * instance + 4 * row + column])
  );
  const across = (i: number): Vec3 => cross(columns[(i + 1) % 3], columns[(i + 2) % 3]);
  const flat = columns.findIndex((column) => length(column) === 0);
  if (flat >= 0) columns[flat] = scale(across(flat), FLATTEST / Math.sqrt(length(across(flat))));
  const volume = dot(columns[0], across(0));
  return [0, 1, 2].map((i) => scale(across(i), 1 / volume));
}

const times = ({ 0: a, 1: b, 2: c }: readonly Vec3[], x: number, y: number, z: number): Vec3 => [
  a[0] * x + a[1] * y + a[2] * z,
  b[0] * x + b[1] * y + b[2] * z,
  c[0] * x + c[1] * y + c[2] * z,
];

export class Probe {
  readonly #tree: Bvh;
  /** The tree's boxes are measured from here, so that a scene far from the origin keeps them tight. */
  readonly #anchor: Vec3;
  readonly #inverses = new Map<number, Vec3[]>();

  /** Rays meet only `instances`. A mesh's own hierarchy is built when a ray first reaches it. */
  constructor(private readonly geometry: Geometry, private readonly instances: ArrayLike<number>) {
    const exact = instanceBoxes(geometry, instances);
    this.#anchor = perAxis((axis) => exact[6 * (instances.length >> 1) + axis] ?? 0);
    const boxes = Float32Array.from(exact.map((value, i) => {
      const offset = value - this.#anchor[i % 3];
      return offset + (i % 6 < 3 ? -ROUNDING : ROUNDING) * Math.abs(offset);
    }));
    this.#tree = finish(buildBvh(boxes, 1));
  }

  /** The nearest surface along a unit `direction`, from either side, among the instances that `counts` accepts. */
  cast(origin: Vec3, direction: Vec3, far = Infinity, counts?: (instance: number) => boolean): Hit | undefined {
    const { meshes, instanceMeshes, transforms } = this.geometry;
    const [x, y, z] = origin;
    const [dx, dy, dz] = direction;
    let nearest = -1;
    let triangle = -1;
    traverse(this.#tree, subtract(origin, this.#anchor), direction, far, (item) => {
      const instance = this.instances[item];
      if (counts && !counts(instance)) return far;
      const at = TRANSFORM_LENGTH * instance;
      const rows = this.#inverseOf(instance);
      const start = times(rows, x - transforms[at + 3], y - transforms[at + 7], z - transforms[at + 11]);
      const hit = castAtMesh(meshes[instanceMeshes[instance]], start, times(rows, dx, dy, dz), far);
      if (!hit) return far;
      nearest = instance;
      triangle = hit.triangle;
      return far = hit.distance;
    });
    if (nearest < 0) return undefined;
    const mesh = meshes[instanceMeshes[nearest]];
    const [a, b, c] = this.#inverseOf(nearest);
    const own = areaNormal(mesh, triangle);
    const front = times([[a[0], b[0], c[0]], [a[1], b[1], c[1]], [a[2], b[2], c[2]]], ...own);
    const back = front[0] * dx + front[1] * dy + front[2] * dz > 0;
    const unit = (back ? -1 : 1) / Math.sqrt(front[0] ** 2 + front[1] ** 2 + front[2] ** 2);
    const distance = back ? far / BACK_HANDICAP : far;
    const point: Vec3 = [x + distance * dx, y + distance * dy, z + distance * dz];
    return {
      distance,
      point,
      normal: [front[0] * unit, front[1] * unit, front[2] * unit],
      back,
      instance: nearest,
      mesh,
    };
  }

  #inverseOf(instance: number): Vec3[] {
    let rows = this.#inverses.get(instance);
    if (!rows) this.#inverses.set(instance, rows = inverseRows(this.geometry.transforms, instance));
    return rows;
  }
}
