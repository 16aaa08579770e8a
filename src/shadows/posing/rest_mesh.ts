// A mesh that can be posed, as it is at rest. Meshes with the very same arrays share one, and the work of building it.

import type { Vec3 } from "../../cascades/vector.ts";
import { arrange, type Arranged, asGiven } from "../../geometry/arrange.ts";
import { isCutOut, type Mesh, TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import { forEachInfluence, type FullPose, influencesOf, restPoseOf } from "../../geometry/pose.ts";
import { PoseBounds } from "../../geometry/pose_bounds.ts";
import { eachInSteps, type Steps } from "../../geometry/steps.ts";
import { nextCorner, weld, type Welded } from "../../geometry/topology.ts";
import { measuredFrom, meshBounds, pivotOf, reachesOf } from "../../geometry/transform.ts";
import { type Table, TableData } from "../../gpu/table.ts";
import { edgesOf } from "../casters/edge_table.ts";
import { SHADERS } from "../shaders.ts";
import { planRefit, type RefitPlan } from "./refit_plan.ts";

const NO_CORNER = SHADERS.constant("shadows/posing/refit", "NO_CORNER");

/** A smaller share of a vertex may be zero to the GPU, which would take it for the end of the vertex's joints. */
const LEAST_SHARE = 1e-30;

/** A tree, and the entry at which it lies in the table of meshes at rest. */
export interface StoredPlan {
  plan: RefitPlan;
  entry: number;
}

/** Each vertex by itself, for a mesh whose vertices may part at any time. */
function unwelded({ positions, indices }: Mesh): Welded {
  const [sources, firsts] = [indices, positions].map(({ length }) => new Uint32Array(length / 3).map((_, i) => i));
  return { positions, indices, sources, firsts };
}

export class RestMesh {
  /** Its positions are its own copy if it is `replaceable`. */
  readonly mesh: Mesh;
  users = 0;
  /** What the table's positions are measured from. */
  pivot: Vec3 = [0, 0, 0];
  bounds!: PoseBounds;
  /** Where its blocks lie, in the order that `skin.wesl` gives. */
  readonly layout: Record<"positions" | "influences" | "vertexCount" | "sets", number>;
  /** Its edges and its tree, once they have been built. */
  edges?: { entry: number; count: number };
  tree?: StoredPlan;
  #arranged?: Arranged;
  readonly #pose: FullPose;
  /** The blocks for the mesh itself, and for each morph target: of positions, and of any normals. */
  readonly #streams: number;

  constructor(readonly table: Table, mesh: Mesh, readonly replaceable: boolean) {
    const vertexCount = mesh.positions.length / 3;
    const sets = Math.max(1, Math.ceil(influencesOf(mesh) / 4));
    this.mesh = replaceable ? { ...mesh, positions: mesh.positions.slice() } : mesh;
    this.#pose = restPoseOf(mesh);
    const streams = this.#streams = mesh.normals ? 2 : 1;
    const positions = table.allocate(vertexCount * (streams * (1 + this.#pose.weights.length) + 2 * sets));
    this.layout = { positions, influences: positions + streams * vertexCount, vertexCount, sets };
    this.#writePositions();
    if (mesh.normals) this.#writeBlock(positions + vertexCount, mesh.normals);
    this.#writeInfluences();
    mesh.morphs?.forEach((morph, i) => {
      this.#writeBlock(this.morphEntry(i), morph.positions);
      if (mesh.normals) this.#writeBlock(this.morphEntry(i) + vertexCount, morph.normals);
    });
  }

  get isBuilt(): boolean {
    return !!this.#arranged;
  }

  suits(mesh: Mesh): boolean {
    const own = this.mesh;
    const parts = ["positions", "indices", "normals", "skin", "morphs", "casts"] as const;
    return !this.replaceable && parts.every((part) => own[part] === mesh[part]) && isCutOut(own) === isCutOut(mesh);
  }

  newPose(): FullPose {
    return { joints: this.#pose.joints.slice(), weights: this.#pose.weights.slice() };
  }

  morphEntry(target: number): number {
    const { influences, sets, vertexCount } = this.layout;
    return influences + (2 * sets + this.#streams * target) * vertexCount;
  }

  setPositions(positions: ArrayLike<number>): void {
    this.mesh.positions.set(positions);
    this.#writePositions();
  }

  #writePositions(): void {
    const { mesh } = this;
    this.pivot = pivotOf(meshBounds(mesh));
    this.bounds = new PoseBounds(mesh, this.#pose.joints.length / TRANSFORM_LENGTH);
    const positions = measuredFrom(this.pivot, mesh.positions);
    this.#writeBlock(this.layout.positions, positions, reachesOf({ positions, indices: mesh.indices }));
  }

  #writeBlock(entry: number, vectors?: Float32Array, fourths?: Float32Array): void {
    const data = new TableData(this.layout.vertexCount);
    for (let vertex = 0; vectors && vertex < data.entries; vertex++) {
      for (let axis = 0; axis < 3; axis++) data.floats[4 * vertex + axis] = vectors[3 * vertex + axis];
      if (fourths) data.floats[4 * vertex + 3] = fourths[vertex];
    }
    this.table.write(entry, data);
  }

  #writeInfluences(): void {
    const { influences, vertexCount, sets } = this.layout;
    const data = new TableData(2 * sets * vertexCount);
    let vertex = 0, written = 0;
    const write = (joint: number, share: number) => {
      const word = 4 * (2 * (written >> 2) * vertexCount + vertex) + written % 4;
      data.words[word] = joint;
      data.floats[word + 4 * vertexCount] = share;
      if (share > LEAST_SHARE) written++;
    };
    for (; vertex < vertexCount; vertex++, written = 0) forEachInfluence(this.mesh, vertex, write);
    this.table.write(influences, data);
  }

  /**
   * A closed part stays closed in any pose, so it is still drawn from one side. Vertices that may be replaced may part,
   * and then nothing is taken to be closed.
   */
  *arrange(): Steps<Arranged> {
    const { mesh } = this;
    return this.#arranged ??= this.replaceable ? asGiven(mesh) : { ...yield* arrange(mesh, false), welded: undefined };
  }

  *buildEdges(): Steps<number> {
    if (this.edges) return this.edges.count;
    const welded = this.replaceable ? unwelded(this.mesh) : yield* weld(this.mesh);
    const { edges, twins } = yield* edgesOf(welded, true);
    const vertexAt = (corner: number) => welded.firsts[welded.indices[corner]];
    const farCorner = (edge: number) => edge < 0 ? NO_CORNER : vertexAt(nextCorner(nextCorner(edge)));
    const data = new TableData(edges.length);
    yield* eachInSteps(edges.length, (i) => {
      const edge = edges[i];
      data.words.set([vertexAt(edge), vertexAt(nextCorner(edge)), farCorner(edge), farCorner(twins[edge])], 4 * i);
    });
    // Another mesh that shares this may have finished first.
    this.edges ??= { entry: this.table.add(data), count: edges.length };
    return edges.length;
  }

  *buildTree(): Steps<StoredPlan> {
    if (this.tree) return this.tree;
    const { inSolid } = yield* this.arrange();
    const plan = yield* planRefit({ ...this.mesh, positions: this.mesh.positions.slice() }, inSolid);
    return this.tree ??= { plan, entry: this.table.add(plan.data) };
  }

  free(): void {
    for (const entry of [this.layout.positions, this.edges?.entry, this.tree?.entry]) {
      if (entry !== undefined) this.table.free(entry);
    }
  }
}
