import type { Plane } from "../../cascades/frustum.ts";
import { interleave, type MeshRange, type Stream, uploadMeshes } from "../../gpu/mesh_buffers.ts";
import { Resources } from "../../gpu/resources.ts";
import { AlphaMasks, isCutOut } from "../../rays/alpha_masks.ts";
import { InstanceTree } from "../../rays/instance_tree.ts";
import { RayScene } from "../../rays/ray_scene.ts";
import { type Enclosure, enclosureOf, partsOf } from "../../scene/enclosure.ts";
import type { Geometry } from "../../scene/scene.ts";
import type { Settings } from "../../settings/settings.ts";
import type { MeshDraws } from "./candidates.ts";
import { EdgeTable } from "./edge_table.ts";

/** About a float's relative step: ground that is flat to within this share of its size is flat. */
const FLOOR_ROUNDING = 1e-7;

/** A mesh as the maps draw it: positions alone, unless it is a cut-out. */
export interface CasterMesh extends MeshRange, Omit<Enclosure, "welded" | "indices"> {
  cutOut: boolean;
  /** A double-sided cut-out, such as a leaf, which has no front or back to choose. */
  twoFaced: boolean;
}

/** Geometry on the GPU, ready to cast shadows. It outlives changes of setting. */
export class Casters implements Disposable {
  readonly tree: InstanceTree;
  readonly meshes: readonly CasterMesh[];
  readonly masks: AlphaMasks;
  /** Each mesh's triangles over its own vertices; in a double-sided one, its solid parts come first. */
  readonly sortedIndices: readonly Uint32Array[];
  readonly #resources: Resources;
  readonly #found: Uint32Array;
  #withNormals?: CasterMesh[];
  #rays?: RayScene;
  #coverage?: number;
  #edges?: EdgeTable;

  constructor(readonly device: GPUDevice, geometry: Geometry) {
    this.tree = new InstanceTree(geometry);
    this.#found = new Uint32Array(geometry.instanceMeshes.length);
    this.#resources = new Resources(device);
    const meshes = this.tree.casterMeshes;
    // Holes let light reach the far faces of anything, so cut-outs enclose nothing.
    const enclosures = meshes.map((mesh) => isCutOut(mesh) ? undefined : enclosureOf(mesh));
    this.sortedIndices = this.tree.meshes.map((mesh, i) =>
      meshes[i].material?.doubleSided && enclosures[i]?.indices || mesh.indices
    );
    [this.masks, this.meshes] = this.#resources.orDispose(() => {
      const masks = new AlphaMasks(this.#resources, meshes);
      const data = meshes.map((mesh, i) => {
        const welded = enclosures[i]?.welded;
        if (welded) return { vertices: welded.positions, stride: 3, indices: welded.indices };
        return interleave([[mesh.positions, 3], [masks.vertexData(mesh), 4]], mesh.indices);
      });
      const ranges = uploadMeshes(this.#resources, "caster", data).map((range, i) => ({
        ...range,
        solid: enclosures[i]?.solid ?? 0,
        enclosing: enclosures[i]?.enclosing ?? 0,
        cutOut: !enclosures[i],
        twoFaced: !enclosures[i] && !!meshes[i].material?.doubleSided,
      }));
      return [masks, ranges];
    });
  }

  /** Each mesh's draws into a map, when `faces` are the ones that cast. */
  drawsFor(faces: Settings["casterFaces"]): MeshDraws[] {
    return this.meshes.map((mesh) => {
      const { baseVertex, firstIndex, indexCount } = mesh;
      const parts = faces === "both" || faces === "outer" || mesh.twoFaced
        ? partsOf(mesh, faces === "outer" ? mesh.enclosing : mesh.solid)
        : [{ firstIndex, indexCount, cull: faces === "back" ? "front" : "back" } as const];
      return { baseVertex, parts };
    });
  }

  /** About what share of the scene's plan its casters cover, as they first stood. Flat ground does not count. */
  get coverage(): number {
    if (this.#coverage !== undefined) return this.#coverage;
    const { min, max } = this.tree.bounds;
    const covered = this.within([], true).reduce((sum, instance) => {
      const box = this.tree.boxOf(instance);
      return sum + (box[3] - box[0]) * (box[5] - box[2]);
    }, 0);
    return this.#coverage = Math.min(1, covered / ((max[0] - min[0]) * (max[2] - min[2]))) || 0;
  }

  /** `meshes` over their own vertices, each of which ends with its normal, or with zeros. Uploaded on first use. */
  get withNormals(): readonly CasterMesh[] {
    if (this.#withNormals) return this.#withNormals;
    const data = this.tree.casterMeshes.map((mesh, i) => {
      const { positions, normals = new Float32Array(positions.length), indices } = mesh;
      const surface: Stream[] = this.meshes[i].cutOut ? [[this.masks.vertexData(mesh), 4]] : [];
      return interleave([[positions, 3], ...surface, [normals, 3]], indices);
    });
    return this.#withNormals = uploadMeshes(this.#resources, "caster", data)
      .map((range, i) => ({ ...this.meshes[i], ...range, solid: 0, enclosing: 0 }));
  }

  /** The BVH, built on first use. */
  get rays(): RayScene {
    return this.#rays ??= new RayScene(this.#resources, this.tree, this.masks);
  }

  /** The edges that can be part of an outline, found on first use. */
  get edges(): EdgeTable {
    return this.#edges ??= new EdgeTable(this.#resources, this.tree.casterMeshes);
  }

  /**
   * The casters that may lie within `volume`. With `skipFloor`, flat ones at the very bottom of the scene are left
   * out: under a sun that shines downward they can shade nothing. The array is reused by the next call.
   */
  within(volume: readonly Plane[], skipFloor = false): Uint32Array {
    const { tree } = this;
    const found = this.#found;
    let count = tree.casting.cull(volume, found);
    if (skipFloor) {
      const all = count;
      count = 0;
      for (let i = 0; i < all; i++) {
        const height = tree.boxOf(found[i])[4] - tree.bounds.min[1];
        if (height > FLOOR_ROUNDING * tree.sizes[found[i]]) found[count++] = found[i];
      }
    }
    return found.subarray(0, count);
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
