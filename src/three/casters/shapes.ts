// The parts of geometries that the casters hold, kept in step with their attributes.
// @ts-types="@types/three/webgpu"
import { type BufferAttribute, type BufferGeometry, DynamicDrawUsage } from "three/webgpu";
import { messageOf } from "../../errors.ts";
import { checkMesh } from "../../geometry/check.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Casters } from "../../shadows/casters/casters.ts";
import { type Attribute, attributesOf, gather, type Part, readPart } from "./read_geometry.ts";

/** A mesh among the casters. Its number changes when its vertices first move. */
export interface Held {
  id: number;
}

/** A shape that nothing uses is kept for this many walks, since things such as bullets come back. */
const KEPT_WALKS = 300;

const storeOf = (attribute: Attribute): Pick<BufferAttribute, "version" | "usage"> =>
  "data" in attribute ? attribute.data : attribute;

/** three.js uploads an attribute with dynamic usage in every frame, whether or not it is said to have changed. */
export const versionOf = (attribute?: Attribute | null): number =>
  !attribute ? 0 : storeOf(attribute).usage === DynamicDrawUsage ? NaN : storeOf(attribute).version;

function areEqual(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return a.length === b.length;
}

const arraysBesidePositions = ({ indices, uvs, skin, morphs = [] }: Mesh) =>
  [indices, uvs, skin?.joints, skin?.weights].concat(morphs.map(({ positions }) => positions));

export class Shape {
  /** Why it cannot be traced. */
  problem?: string;
  users = 0;
  /** The last walk in which it was checked against its attributes. */
  checkedAt = -1;
  mesh!: Mesh;
  #vertices!: Uint32Array;
  #attributes: ReturnType<typeof attributesOf>;
  #versions: number[];
  /** The mesh that all its rigid copies share, and those that are posed. */
  #rigid?: Held;
  readonly #held = new Set<Held>();

  constructor(readonly casters: Casters, readonly part: Part) {
    this.#attributes = attributesOf(part);
    this.#versions = this.#attributes.map(versionOf);
    try {
      ({ mesh: this.mesh, vertices: this.#vertices } = readPart(part));
      checkMesh(this.mesh);
    } catch (error) {
      this.problem = `its geometry cannot be read (${messageOf(error)})`;
    }
  }

  /** Follows vertices that have moved. Gives false if more than that has changed, and a new shape is needed. */
  follow(): boolean {
    const attributes = attributesOf(this.part);
    let changed = -1;
    for (let i = 0; i < attributes.length; i++) {
      if (attributes[i] !== this.#attributes[i] || versionOf(attributes[i]) !== this.#versions[i]) changed = i;
    }
    if (attributes.length !== this.#attributes.length || changed >= 0 && this.problem) return false;
    if (changed < 0) return true;
    this.#attributes = attributes;
    this.#versions = attributes.map(versionOf);
    try {
      return this.#reread(changed > 0 || !!this.mesh.morphs);
    } catch {
      return false;
    }
  }

  #reread(whole: boolean): boolean {
    if (whole) {
      const { mesh, vertices } = readPart(this.part);
      const before = arraysBesidePositions(this.mesh);
      if (!arraysBesidePositions(mesh).every((array, i) => areEqual(array, before[i]))) return false;
      this.#vertices = vertices;
    }
    const positions = gather(this.#attributes[0]!, this.#vertices, 3);
    if (areEqual(positions, this.mesh.positions)) return true;
    this.mesh = { ...this.mesh, positions };
    for (const held of this.#held) held.id = this.casters.setVertices(held.id, positions);
    return true;
  }

  /** A mesh for one more copy. One that is to be `posed` has its own. */
  take(posed: boolean): Held {
    const held = !posed && this.#rigid || { id: this.casters.addMesh(this.mesh) };
    if (!posed) this.#rigid = held;
    this.#held.add(held);
    this.users++;
    return held;
  }

  /** Gives back what `take` gave, once its instance is gone. */
  give(held: Held): void {
    this.users--;
    if (held === this.#rigid) return;
    this.#held.delete(held);
    this.casters.removeMesh(held.id);
  }

  free(): void {
    if (this.#rigid) this.casters.removeMesh(this.#rigid.id);
  }
}

export class Shapes {
  /** By geometry, and then by start, since a batch has thousands. */
  readonly #current = new Map<BufferGeometry, Map<number, Shape[]>>();
  /** Those that have been replaced, but may still have copies. */
  #outdated: Shape[] = [];
  #walk = 0;

  constructor(readonly casters: Casters) {}

  /** The shape that a part has now. */
  of(part: Part): Shape {
    const { geometry, start, count, skinned, cutOut } = part;
    if (!this.#current.has(geometry)) this.#current.set(geometry, new Map());
    const starts = this.#current.get(geometry)!;
    if (!starts.has(start)) starts.set(start, []);
    const all = starts.get(start)!;
    let at = all.findIndex(({ part }) => part.count === count && part.skinned === skinned && part.cutOut === cutOut);
    if (at >= 0 && all[at].checkedAt !== this.#walk && !all[at].follow()) {
      this.#outdated.push(...all.splice(at, 1));
      at = -1;
    }
    if (at < 0) {
      // A draw range that grows, or a texture that scrolls, leaves a shape behind in every frame.
      for (let i = all.length - 1; i >= 0; i--) if (all[i].users === 0) this.#retire(all, i);
      at = all.push(new Shape(this.casters, part)) - 1;
    }
    all[at].checkedAt = this.#walk;
    return all[at];
  }

  #retire(all: Shape[], at: number): void {
    if (all[at].checkedAt !== this.#walk) this.#outdated.push(...all.splice(at, 1));
  }

  /** Ends a walk of the scene, and frees what has not been used for a while. */
  sweep(): void {
    if (++this.#walk % KEPT_WALKS === 0) {
      for (const [geometry, starts] of this.#current) {
        for (const [start, all] of starts) {
          for (let i = all.length - 1; i >= 0; i--) {
            if (all[i].users === 0 && all[i].checkedAt < this.#walk - KEPT_WALKS) this.#retire(all, i);
          }
          if (all.length === 0) starts.delete(start);
        }
        if (starts.size === 0) this.#current.delete(geometry);
      }
    }
    for (const shape of this.#outdated) if (shape.users === 0) shape.free();
    this.#outdated = this.#outdated.filter(({ users }) => users > 0);
  }
}
