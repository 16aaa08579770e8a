import type { Plane } from "../../cascades/frustum.ts";
import { partsOf } from "../../geometry/enclosure.ts";
import type { Geometry } from "../../geometry/mesh.ts";
import { MergeSpace } from "../../gpu/draws/merger.ts";
import { interleave, type MeshRange, type Stream, uploadMeshes } from "../../gpu/mesh_buffers.ts";
import { Resources } from "../../gpu/resources.ts";
import { AlphaMasks, isCutOut } from "../../rays/alpha_masks.ts";
import { RayScene } from "../../rays/ray_scene.ts";
import { Tlas } from "../../rays/tlas.ts";
import type { Settings } from "../../settings/settings.ts";
import { Clusters } from "./clusters.ts";
import { DrawTable } from "./draw_table.ts";
import { EdgeTable } from "./edge_table.ts";

/** About a float's relative step: ground that is flat to within this share of its size is flat. */
const FLOOR_ROUNDING = 1e-7;

/** A mesh as the maps draw it: positions alone, unless it is a cut-out. */
export interface CasterMesh extends MeshRange {
  cutOut: boolean;
  /** A double-sided cut-out, such as a leaf, which has no front or back to choose. */
  twoFaced: boolean;
}

/** Geometry on the GPU, ready to cast shadows. It outlives changes of setting. */
export class Casters implements Disposable {
  readonly tlas: Tlas;
  readonly meshes: readonly CasterMesh[];
  readonly masks: AlphaMasks;
  readonly clusters: Clusters;
  readonly mergeSpace: MergeSpace;
  readonly #resources: Resources;
  readonly #found: Uint32Array;
  #withNormals?: CasterMesh[];
  #rays?: RayScene;
  #coverage?: number;
  #edges?: EdgeTable;

  constructor(readonly device: GPUDevice, geometry: Geometry) {
    this.tlas = new Tlas(geometry);
    this.#found = new Uint32Array(geometry.instanceMeshes.length);
    this.#resources = new Resources(device);
    const meshes = this.tlas.casterMeshes;
    const { arranged } = this.clusters = new Clusters(this.tlas, this.#resources.limitFor(GPUBufferUsage.STORAGE));
    this.mergeSpace = new MergeSpace(this.#resources, meshes.length);
    [this.masks, this.meshes] = this.#resources.orDispose(() => {
      const masks = new AlphaMasks(this.#resources, meshes);
      const data = meshes.map((mesh, i) => {
        const { welded, indices } = arranged[i];
        if (!isCutOut(mesh)) return interleave([[(welded ?? mesh).positions, 3]], (welded ?? mesh).indices, i);
        return interleave([[mesh.positions, 3], [masks.vertexData(mesh), 4]], indices, i);
      });
      const ranges = uploadMeshes(this.#resources, "caster", data).map((range, i) => {
        const cutOut = isCutOut(meshes[i]);
        return { ...range, cutOut, twoFaced: cutOut && !!meshes[i].material?.doubleSided };
      });
      return [masks, ranges];
    });
  }

  /** Each cluster's draws into a map, when `faces` are the ones that cast. */
  drawsFor(faces: Settings["casterFaces"]): DrawTable {
    const clusters = this.clusters.list.map(({ mesh, start, indexCount, solid, enclosing }, cluster) => {
      const { baseVertex, twoFaced } = this.meshes[mesh];
      const run = { firstIndex: this.meshes[mesh].firstIndex + start, indexCount };
      const parts = faces === "both" || faces === "outer" || twoFaced
        ? partsOf(run, faces === "outer" ? enclosing : solid)
        : [{ ...run, cull: faces === "back" ? "front" : "back" } as const];
      return { baseVertex, parts, ...this.clusters.mergingOf(cluster) };
    });
    return new DrawTable(clusters);
  }

  /** About what share of the scene's plan its casters cover, as they first stood. Flat ground does not count. */
  get coverage(): number {
    if (this.#coverage !== undefined) return this.#coverage;
    const { min, max } = this.tlas.bounds;
    const covered = this.within([], true).reduce((sum, instance) => {
      const box = this.tlas.boxOf(instance);
      return sum + (box[3] - box[0]) * (box[5] - box[2]);
    }, 0);
    return this.#coverage = Math.min(1, covered / ((max[0] - min[0]) * (max[2] - min[2]))) || 0;
  }

  /** `meshes` over their own vertices, each with its normal, or with zeros. Uploaded on first use. */
  get withNormals(): readonly CasterMesh[] {
    if (this.#withNormals) return this.#withNormals;
    const data = this.tlas.casterMeshes.map((mesh, i) => {
      const { positions, normals = new Float32Array(positions.length), indices } = mesh;
      const surface: Stream[] = this.meshes[i].cutOut ? [[this.masks.vertexData(mesh), 4]] : [];
      return interleave([[positions, 3], ...surface, [normals, 3]], indices, i);
    });
    return this.#withNormals = uploadMeshes(this.#resources, "caster", data)
      .map((range, i) => ({ ...this.meshes[i], ...range }));
  }

  /** The BVH, built on first use. */
  get rays(): RayScene {
    return this.#rays ??= new RayScene(
      this.#resources,
      this.tlas,
      this.masks,
      this.clusters.arranged.map(({ inSolid }) => inSolid),
    );
  }

  /** The edges that can be part of a silhouette, found on first use. */
  get edges(): EdgeTable {
    return this.#edges ??= new EdgeTable(this.#resources, this.clusters);
  }

  /**
   * The casters that may lie within `volume`. With `skipFloor`, flat ones at the very bottom of the scene are left
   * out: under a sun that shines downward they can shade nothing. The array is reused by the next call.
   */
  within(volume: readonly Plane[], skipFloor = false): Uint32Array {
    const { tlas } = this;
    const found = this.#found;
    let count = tlas.casting.cull(volume, found);
    if (skipFloor) {
      const [all, floor] = [count, tlas.bounds.min[1]];
      count = 0;
      for (let i = 0; i < all; i++) {
        const height = tlas.boxes[6 * found[i] + 4] - floor;
        if (height > FLOOR_ROUNDING * tlas.sizes[found[i]]) found[count++] = found[i];
      }
    }
    return found.subarray(0, count);
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
