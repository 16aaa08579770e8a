// The casters' vertices and indices, as the maps draw them.

import { CapacityError } from "../../errors.ts";
import { type Arranged, asGiven } from "../../geometry/arrange.ts";
import { partsOf } from "../../geometry/enclosure.ts";
import { isCutOut, type Mesh, type Stream } from "../../geometry/mesh.ts";
import { finish, type Steps } from "../../geometry/steps.ts";
import { reachesOf } from "../../geometry/transform.ts";
import type { MergeSpace } from "../../gpu/draws/merger.ts";
import { interleave, MeshBuffers, type MeshData, type MeshRange } from "../../gpu/mesh_buffers.ts";
import type { AlphaMasks } from "../../rays/alpha_masks.ts";
import { CASTS } from "../../rays/tlas/placed_mesh.ts";
import type { Tlas } from "../../rays/tlas/tlas.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Poser } from "../posing/poser.ts";
import type { Cluster } from "./clusters.ts";
import type { ClusterDraws } from "./draw_table.ts";

/** A mesh as the maps draw it: positions alone, unless it is a cut-out. */
export interface CasterMesh extends MeshRange {
  cutOut: boolean;
  /** A double-sided cut-out, such as a leaf, which has no front or back to choose. */
  twoFaced: boolean;
}

const NO_MESH: Mesh = { positions: new Float32Array(), indices: new Uint32Array() };
/** Where a vertex has its reach, in floats. */
const REACH_AT = 3;

export class CasterMeshes {
  /** By number. */
  readonly list: (CasterMesh | undefined)[] = [];
  readonly #buffers: MeshBuffers;
  #withNormals?: CasterMesh[];

  constructor(readonly tlas: Tlas, readonly masks: AlphaMasks, readonly poser: Poser, mergeSpace: MergeSpace) {
    this.#buffers = new MeshBuffers(mergeSpace.resources, "caster", (page) => mergeSpace.forget(page));
  }

  /** A mesh as the sun sees it. One that casts nothing is empty. */
  #casterOf(id: number): Mesh {
    const { mesh, role } = this.tlas.meshes[id]!;
    return role === CASTS ? mesh : NO_MESH;
  }

  /** A mesh's vertices and indices, in the order of `arranged`. */
  *dataOf(id: number, { welded, indices }: Arranged, ...more: Stream[]): Steps<MeshData> {
    const mesh = this.#casterOf(id);
    const shape = mesh === NO_MESH ? mesh : welded ?? { positions: mesh.positions, indices };
    const reaches = reachesOf(shape);
    yield;
    const surface: Stream[] = isCutOut(mesh) ? [[this.masks.vertexData(mesh), 4]] : [];
    return interleave([[shape.positions, 3], [reaches, 1], ...surface, ...more], shape.indices, id);
  }

  /** Uploads all the meshes that there are at first. */
  setAll(data: readonly MeshData[]): void {
    this.#buffers.addAll(data).forEach((range, id) => this.#hold(id, range));
  }

  /** Throws a `CapacityError`, and keeps what the mesh had, if there is no room. */
  set(id: number, data: MeshData): void {
    const range = this.#buffers.add(data);
    this.remove(id);
    this.#hold(id, range);
  }

  #hold(id: number, range: MeshRange): void {
    const mesh = this.#casterOf(id);
    const cutOut = isCutOut(mesh);
    const posed = this.poser.meshes.get(id);
    this.list[id] = { ...range, cutOut, twoFaced: cutOut && !!mesh.material?.doubleSided };
    if (!posed || mesh === NO_MESH) return;
    if (!(range.vertices.usage & GPUBufferUsage.STORAGE)) {
      throw new CapacityError("The mesh has more vertices than this adapter can pose at once. Split it in two.");
    }
    posed.casting = { range, reachAt: REACH_AT };
    this.poser.touch(id);
  }

  /** Gives a mesh the same triangles in another order. */
  reorder(id: number, { welded, indices }: Arranged): void {
    if (this.#casterOf(id) !== NO_MESH) this.#buffers.reorder(this.list[id]!, welded?.indices ?? indices);
  }

  remove(id: number): void {
    if (this.list[id]) this.#buffers.remove(this.list[id]);
    this.list[id] = undefined;
  }

  /**
   * The meshes over their own vertices, each with its normal, or with zeros. They are uploaded on first use, for a
   * scene whose meshes do not come and go.
   */
  get withNormals(): readonly CasterMesh[] {
    if (this.#withNormals) return this.#withNormals;
    const data = this.list.map((_, id) => {
      const mesh = this.#casterOf(id);
      return finish(this.dataOf(id, asGiven(mesh), [mesh.normals ?? new Float32Array(mesh.positions.length), 3]));
    });
    return this.#withNormals = this.#buffers.addAll(data).map((range, id) => {
      const mesh = this.#casterOf(id);
      if (mesh !== NO_MESH) {
        this.poser.follow(id, { range, reachAt: REACH_AT, normalAt: mesh.normals && range.stride - 4 });
      }
      return { ...this.list[id]!, ...range };
    });
  }

  /** A cluster's draws into a map, when `faces` are the ones that cast. */
  drawsOf({ mesh, start, indexCount, solid, enclosing, slot }: Cluster, faces: Settings["casterFaces"]): ClusterDraws {
    const { baseVertex, firstIndex, twoFaced } = this.list[mesh]!;
    const run = { firstIndex: firstIndex + start, indexCount };
    const parts = faces === "both" || faces === "outer" || twoFaced
      ? partsOf(run, faces === "outer" ? enclosing : solid)
      : [{ ...run, cull: faces === "back" ? "front" : "back" } as const];
    return { baseVertex, parts, slot };
  }
}
