import type { Plane } from "../../cascades/frustum.ts";
import { InputError } from "../../errors.ts";
import { arrange, type Arranged, asGiven, unclustered } from "../../geometry/arrange.ts";
import { allFinite, checkGeometry, checkMesh } from "../../geometry/check.ts";
import { type Geometry, isCutOut, type Mesh, type Pose } from "../../geometry/mesh.ts";
import { canBePosed, setPose } from "../../geometry/pose.ts";
import { finish, type Steps } from "../../geometry/steps.ts";
import { MergeSpace } from "../../gpu/draws/merger.ts";
import { atLeast } from "../../gpu/heap.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { Resources } from "../../gpu/resources.ts";
import { AlphaMasks } from "../../rays/alpha_masks.ts";
import { CASTS, type PlacedMesh, placeMesh } from "../../rays/tlas/placed_mesh.ts";
import { Tlas } from "../../rays/tlas/tlas.ts";
import type { Settings } from "../../settings/settings.ts";
import { Poser } from "../posing/poser.ts";
import { Builder } from "./builder.ts";
import { CasterMeshes } from "./caster_meshes.ts";
import { Clusters } from "./clusters.ts";
import { DrawTable } from "./draw_table.ts";
import { TracedCasters } from "./traced_casters.ts";

/** The most triangles that are built at once between two frames. Meshes beyond them are built a slice at a time. */
const PROMPT_TRIANGLES = 8192;
/** A copy of a posed mesh that has been built counts as this share of its triangles. */
const COPY_SHARE = 0.1;

export interface CasterOptions {
  /** The most memory that meshes and instances may take on the GPU. */
  maxBytes?: number;
  /** Whether long work is spread over frames. If not, it is done at once, and every run is the same. */
  spreads?: boolean;
  /** The first pose of each mesh that has one. */
  poseOf?(mesh: number): Pose | undefined;
}

/**
 * Geometry on the GPU, ready to cast shadows. It outlives changes of setting. A change that throws leaves it as it was.
 * Instances are moved, shown, hidden and removed through `tlas`.
 */
export class Casters implements Disposable {
  readonly tlas: Tlas;
  readonly clusters: Clusters;
  readonly meshes: CasterMeshes;
  readonly masks: AlphaMasks;
  readonly poser: Poser;
  readonly traced: TracedCasters;
  readonly mergeSpace: MergeSpace;
  readonly builder: Builder;
  /** The meshes that are still to be built. The exact filter gives them plain maps. */
  readonly unbuilt = new Set<number>();
  /** The meshes that are not known to have only one instance. */
  readonly #shared = new Set<number>();
  readonly #resources: Resources;
  #found: Uint32Array = new Uint32Array();
  #promptTriangles = PROMPT_TRIANGLES;

  /** It builds all of `geometry` at once. */
  constructor(
    readonly device: GPUDevice,
    geometry: Geometry,
    { maxBytes, spreads = false, poseOf }: CasterOptions = {},
  ) {
    checkGeometry(geometry);
    const resources = this.#resources = new Resources(device, maxBytes);
    this.masks = new AlphaMasks(resources);
    this.poser = new Poser(resources);
    this.builder = resources.adopt(new Builder(spreads));
    this.mergeSpace = new MergeSpace(resources, geometry.meshes.length);
    this.tlas = new Tlas(geometry.meshes.map((mesh, id) => this.#place(id, mesh, false, poseOf?.(id))), geometry);
    this.clusters = new Clusters(this.tlas);
    this.meshes = new CasterMeshes(this.tlas, this.masks, this.poser, this.mergeSpace);
    this.traced = new TracedCasters(resources, this.clusters, this.masks, this.poser);
    const uses = new Uint32Array(geometry.meshes.length);
    for (const mesh of geometry.instanceMeshes) uses[mesh]++;
    const data = Array.from(uses, (count, id) => {
      if (count !== 1) this.#shared.add(id);
      const arranged = finish(this.#arrange(id));
      this.#setClusters(id, arranged);
      return finish(this.meshes.dataOf(id, arranged));
    });
    resources.orDispose(() => this.meshes.setAll(data));
  }

  #place(id: number, mesh: Mesh, replaceable: boolean, pose?: Pose): PlacedMesh {
    const posed = replaceable || canBePosed(mesh) ? this.poser.add(id, mesh, replaceable) : undefined;
    const placed = placeMesh(posed?.rest.replaceable ? posed.rest.mesh : mesh, !!posed);
    try {
      if (posed && pose && setPose(posed.pose, pose)) posed.refresh();
      if (placed.role === CASTS && isCutOut(mesh)) this.masks.add(mesh.material!);
    } catch (error) {
      this.poser.remove(id);
      throw error;
    }
    return posed ? { ...placed, frame: posed.frame } : placed;
  }

  #arrange(id: number): Steps<Arranged> {
    const { mesh } = this.tlas.meshes[id]!;
    return this.poser.meshes.get(id)?.rest.arrange() ?? arrange(mesh, this.#isSingle(id));
  }

  /** Draws can be merged only from a mesh with one instance, whose indices fit a storage binding. */
  #isSingle(id: number): boolean {
    const { indices } = this.tlas.meshes[id]!.mesh;
    return !this.#shared.has(id) && indices.byteLength <= this.#resources.limitFor(GPUBufferUsage.STORAGE);
  }

  #setClusters(id: number, arranged: Arranged): void {
    this.clusters.set(id, arranged, this.#isSingle(id), this.unbuilt.has(id));
  }

  *#build(id: number): Steps {
    const arranged = yield* this.#arrange(id);
    const admit = yield* this.traced.add(id, arranged);
    const data = yield* this.meshes.dataOf(id, arranged);
    yield;
    this.meshes.set(id, data);
    admit?.();
    this.unbuilt.delete(id);
    this.#setClusters(id, arranged);
    // It may have been given a second instance meanwhile.
    if (this.#shared.has(id)) this.#share(id);
    this.tlas.touch(id);
  }

  #share(id: number): void {
    const before = this.clusters.arranged[id]!;
    const arranged = unclustered(before);
    this.#shared.add(id);
    if (arranged !== before) this.meshes.reorder(id, arranged);
    this.#setClusters(id, arranged);
    this.tlas.touch(id);
  }

  /** Gives the mesh's number. With `replaceable`, its vertices can be replaced at little cost. */
  addMesh(mesh: Mesh, replaceable = false, pose?: Pose): number {
    checkMesh(mesh);
    const id = this.tlas.addMesh(this.#place(this.tlas.meshIds.next, mesh, replaceable, pose));
    const cost = mesh.indices.length / 3 * (this.poser.meshes.get(id)?.rest.isBuilt ? COPY_SHARE : 1);
    try {
      if (cost <= this.#promptTriangles) {
        finish(this.#build(id));
        this.#promptTriangles -= cost;
      } else {
        this.unbuilt.add(id);
        this.meshes.set(id, finish(this.meshes.dataOf(id, asGiven(mesh))));
        this.#setClusters(id, asGiven(mesh));
        this.builder.add(id, this.#build(id));
      }
      this.mergeSpace.reserve(id + 1);
    } catch (error) {
      this.removeMesh(id);
      throw error;
    }
    return id;
  }

  /** Removes a mesh and all its instances. */
  removeMesh(id: number): void {
    const { mesh, role } = this.tlas.meshes[id]!;
    for (const instance of this.tlas.instancesOf(id)) this.tlas.removeInstance(instance);
    this.builder.cancel(id);
    for (const part of [this.traced, this.clusters, this.meshes, this.poser]) part.remove(id);
    for (const marks of [this.unbuilt, this.#shared]) marks.delete(id);
    if (role === CASTS && isCutOut(mesh)) this.masks.remove(mesh.material!);
    this.tlas.removeMesh(id);
  }

  /** Gives the instances of a mesh another one in its place, and returns that one's number. */
  replaceMesh(old: number, mesh: Mesh, replaceable = false, pose?: Pose): number {
    const id = this.addMesh(mesh, replaceable, pose);
    if (this.#shared.has(old)) this.#share(id);
    this.tlas.transfer(old, id);
    this.removeMesh(old);
    return id;
  }

  /** Returns the mesh's number, which changes the first time, when it is made again as a mesh that can bend. */
  setVertices(id: number, positions: ArrayLike<number>): number {
    const { mesh } = this.tlas.meshes[id]!;
    const posed = this.poser.meshes.get(id);
    if (positions?.length !== mesh.positions.length || !allFinite(positions)) {
      throw new InputError(
        `The mesh needs three finite numbers for each of its ${mesh.positions.length / 3} vertices. ` +
          "To change how many it has, use replaceMesh.",
      );
    }
    if (!posed?.rest.replaceable) {
      const remade = this.replaceMesh(id, { ...mesh, positions: Float32Array.from(positions) }, true);
      if (!posed) return remade;
      const { pose } = this.poser.meshes.get(id = remade)!;
      pose.joints.set(posed.pose.joints);
      pose.weights.set(posed.pose.weights);
    } else posed.rest.setPositions(positions);
    this.#reshape(id);
    return id;
  }

  pose(id: number, pose: Pose): void {
    const posed = this.poser.meshes.get(id);
    if (!posed || !canBePosed(posed.rest.mesh)) {
      throw new InputError("The mesh has no skin and no morphs. Give it one of those, or use setVertices.");
    }
    if (setPose(posed.pose, pose)) this.#reshape(id);
  }

  #reshape(id: number): void {
    const posed = this.poser.meshes.get(id)!;
    posed.refresh();
    this.tlas.reshape(id, posed.frame);
    this.clusters.reshape(id);
    this.poser.repose(id);
  }

  addInstance(mesh: number, transform: ArrayLike<number>): number {
    const { tlas } = this;
    this.traced.reserve(tlas.instanceIds.next);
    if (tlas.meshes[mesh]!.firstInstance >= 0 && !this.#shared.has(mesh)) this.#share(mesh);
    return tlas.addInstance(mesh, transform);
  }

  /** Brings the GPU up to date with the changes so far. It comes first in a frame, and only once. */
  update(encoder: GPUCommandEncoder, stamp?: Stamper): void {
    this.#promptTriangles = PROMPT_TRIANGLES;
    const poor = this.poser.findPoor();
    if (poor !== undefined && !this.builder.has(poor)) this.builder.add(poor, this.traced.rebuild(poor));
    this.builder.work();
    this.traced.update(encoder, stamp);
  }

  /** Runs `encode`. If that throws, its encoder may never be submitted, so the next update starts afresh. */
  guard<T>(encode: () => T): T {
    try {
      return encode();
    } catch (error) {
      this.traced.invalidate();
      throw error;
    }
  }

  /** Each cluster's draws into a map, when `faces` are the ones that cast. */
  drawsFor(faces: Settings["casterFaces"]): DrawTable {
    return new DrawTable(this.clusters, (cluster) => this.meshes.drawsOf(cluster, faces));
  }

  /**
   * The casters that may lie within `volume`. With `skipFloor`, flat ones at the very bottom of the scene are left
   * out: under a sun that shines downward they can shade nothing. The array is reused by the next call.
   */
  within(volume: readonly Plane[], skipFloor = false): Uint32Array {
    const { bvh, instanceIds, bounds } = this.tlas;
    const found = this.#found = atLeast(this.#found, instanceIds.count);
    let count = bvh.cull(CASTS, volume, found);
    if (skipFloor) {
      const all = count;
      count = 0;
      for (let i = 0; i < all; i++) if (!bvh.liesOn(found[i], bounds.min[1])) found[count++] = found[i];
    }
    return found.subarray(0, count);
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
