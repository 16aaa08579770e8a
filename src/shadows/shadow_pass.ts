import { InputError } from "../errors.ts";
import type { Geometry, Mesh, Pose } from "../geometry/mesh.ts";
import { finiteRowsOf, IDENTITY } from "../geometry/place.ts";
import { SAMPLED } from "../gpu/table.ts";
import { resolveSettings } from "../settings/resolve.ts";
import type { Settings } from "../settings/settings.ts";
import { CascadedShadows, type CascadeStats, shadowPassBytes } from "./cascaded_shadows.ts";
import { Casters } from "./casters/casters.ts";
import type { AnyShadowFrame } from "./frame.ts";
import { Handles } from "./handles.ts";
import type { LookupBinding } from "./lookup/lookup.ts";
import { maskBytes } from "./mask/mask_pass.ts";
import { type MaskFrame, RECEIVER_BYTES, Receivers } from "./mask/receivers.ts";
import { SHADERS } from "./shaders.ts";

/**
 * Cascaded shadows for a renderer of your own. It needs no optional feature and no raised limit.
 *
 * @example A triangle over the ground, with a fit that needs no depth from the camera
 * ```ts
 * import assert from "node:assert/strict";
 * import { placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
 *
 * const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
 * const mesh = { positions: Float32Array.of(0, 1, 0, 0, 1, 1, 1, 2, 0), indices: Uint32Array.of(0, 1, 2) };
 * using shadows = new ShadowPass(device, placeMeshes([{ mesh }]), { fit: "stable", cascades: 1 });
 *
 * // Put this before your own WGSL, and bind `shadows.bindGroup` as group 1.
 * assert.match(shadows.wgsl(1), /fn sunVisibility\(position: vec3f, faceNormal: vec3f\) -> f32/);
 *
 * const camera = { eye: [0, 3, 6], target: [0, 0, 0], fov: 60, near: 0.1, far: 100 } as const;
 * const encoder = device.createCommandEncoder();
 * shadows.encode(encoder, { camera, sun: [-1, -2, -1], size: [1280, 720] });
 * device.queue.submit([encoder.finish()]);
 * assert.equal((await shadows.readStats())[0].triangles, 1);
 * ```
 */
export class ShadowPass implements Disposable {
  /** Every setting's resolved value. */
  readonly settings: Readonly<Settings>;
  /** The layout of `bindGroup`, for fragment and compute shaders. */
  readonly bindGroupLayout: GPUBindGroupLayout;
  readonly #casters: Casters;
  readonly #shadows: CascadedShadows;
  readonly #lookup: LookupBinding;
  readonly #meshes: Handles;
  readonly #instances: Handles;
  #receivers?: Receivers;

  /**
   * Uploads and builds `casters` at once. Their meshes and instances have their indices as handles. Throws an
   * `InputError` for bad geometry or settings, or for more than the device can hold.
   *
   * @param limits `maxBytes` is the most GPU memory that meshes and instances may take. WebGPU does not say how much
   * there is, so without it only the device's limits on single buffers and textures apply.
   */
  constructor(
    device: GPUDevice,
    casters: Geometry,
    settings: Partial<Settings> = {},
    limits: { maxBytes?: number } = {},
  ) {
    const { maxBytes = Infinity } = limits;
    if (!(maxBytes > 0)) throw new InputError(`maxBytes is ${maxBytes}. Give a number of bytes above 0.`);
    this.settings = Object.freeze(resolveSettings(settings));
    this.#casters = new Casters(device, casters, { maxBytes, spreads: true });
    this.#meshes = new Handles("mesh", casters.meshes.length);
    this.#instances = new Handles("instance", casters.instanceMeshes.length);
    let shadows: CascadedShadows | undefined;
    try {
      this.#shadows = shadows = new CascadedShadows(this.#casters, this.settings);
      // The caller's shader is compiled once, and must be right for cut-outs that are added later.
      this.#lookup = shadows.lookup.bind(SAMPLED, false, true);
    } catch (error) {
      for (const part of [shadows, this.#casters]) part?.[Symbol.dispose]();
      throw error;
    }
    this.bindGroupLayout = this.#lookup.layout;
  }

  /** What `sunVisibility` reads. Adding meshes or instances may replace it, so take it anew after each `encode`. */
  get bindGroup(): GPUBindGroup {
    return this.#lookup.group;
  }

  /**
   * Resolves once every mesh that has been added is built. Until then a large one casts through plain maps. It rejects
   * with an `InputError` if there was no room to build one, which then stays as it is.
   */
  get ready(): Promise<void> {
    return this.#casters.builder.idle();
  }

  /** The GPU memory of the maps and, under the exact filter, of what its rays need; and of any mask. */
  get bytes(): number {
    const { width = 0, height = 0 } = this.#receivers?.texture ?? {};
    const masks = width && RECEIVER_BYTES * width * height + maskBytes(this.settings, [width, height]);
    return shadowPassBytes(this.#casters, this.settings) + masks;
  }

  /**
   * WGSL that declares `fn sunVisibility(position: vec3f, faceNormal: vec3f) -> f32`, from 0 in shadow to 1 in light.
   * `position` is the world position less the eye's. `faceNormal` is the triangle's unit normal, on the side that is
   * seen. Every other name in the code starts with `sundial_`. Under the exact filter, a ray that the driver cuts
   * short counts as blocked.
   *
   * @param group The index that you set `bindGroup` at.
   */
  wgsl(group: number): string {
    const variant = { ...this.#lookup.variant, prefix: "sundial_", group };
    return `${SHADERS.link("shadows/lookup/sun_visibility", variant)}\n`;
  }

  /**
   * Adds a mesh, which casts once it has an instance, and gives its handle. Its arrays must not change while the pass
   * holds it. Throws an `InputError`, and changes nothing, if it is not sound or there is no room for it.
   */
  addMesh(mesh: Mesh): number {
    return this.#meshes.issue(this.#casters.addMesh(mesh));
  }

  /** Removes a mesh and all its instances. Their memory goes to what is added next. */
  removeMesh(mesh: number): void {
    const id = this.#meshes.idOf(mesh);
    for (const instance of this.#casters.tlas.instancesOf(id)) this.#instances.retire(instance);
    this.#casters.removeMesh(id);
    this.#meshes.retire(id);
  }

  /** Gives a mesh other triangles or another material, and keeps its handle and its instances. It is built anew. */
  replaceMesh(mesh: number, replacement: Mesh): void {
    this.#meshes.point(mesh, this.#casters.replaceMesh(this.#meshes.idOf(mesh), replacement));
  }

  /** Moves a mesh's vertices. The positions are copied. The first call builds the mesh anew, and later ones are cheap. */
  setVertices(mesh: number, positions: ArrayLike<number>): void {
    this.#meshes.point(mesh, this.#casters.setVertices(this.#meshes.idOf(mesh), positions));
  }

  /**
   * Bends a mesh that has a skin or morph targets, in all its instances. What the pose leaves out stays as it was. For
   * figures that move apart, add the mesh once for each: they share the work and the memory of its shape at rest.
   */
  pose(mesh: number, pose: Pose): void {
    this.#casters.pose(this.#meshes.idOf(mesh), pose);
  }

  /** Adds a copy of a mesh, with a matrix as `move` takes it, and gives its handle. */
  addInstance(mesh: number, matrix: ArrayLike<number> = IDENTITY): number {
    return this.#instances.issue(this.#casters.addInstance(this.#meshes.idOf(mesh), finiteRowsOf(matrix)));
  }

  removeInstance(instance: number): void {
    const id = this.#instances.idOf(instance);
    this.#casters.tlas.removeInstance(id);
    this.#instances.retire(id);
  }

  /** Hides an instance, or shows it again. One that is hidden has no effect on the shadows or on their fit. */
  setVisible(instance: number, visible: boolean): void {
    this.#casters.tlas.show(this.#instances.idOf(instance), !!visible);
  }

  /** Gives an instance a new world-from-object matrix: sixteen numbers, column by column. */
  move(instance: number, matrix: ArrayLike<number>): void {
    this.#casters.tlas.move(this.#instances.idOf(instance), finiteRowsOf(matrix));
  }

  /**
   * Encodes the passes that draw the maps. It never waits for the GPU. Submit `encoder` before the next call to the
   * pass, and before any `await`: the frame's data is written through the queue, and the cache takes the maps as drawn.
   */
  encode(encoder: GPUCommandEncoder, frame: AnyShadowFrame): void {
    this.#encodeMaps(encoder, frame);
  }

  #encodeMaps(encoder: GPUCommandEncoder, frame: AnyShadowFrame, first?: () => void): void {
    this.#casters.guard(() => {
      this.#casters.update(encoder);
      this.#shadows.encode(encoder, frame, first);
    });
  }

  /**
   * Encodes the maps as `encode` does, and then a mask of them: an `r32float` texture of the size of `frame.depth`,
   * from 0 in shadow or facing away from the sun, to 1 in light or sky. Under the exact filter this is much faster
   * than `sunVisibility`. The texture is the same one until the size changes, and the old one is then destroyed.
   */
  encodeMask(encoder: GPUCommandEncoder, frame: MaskFrame): GPUTexture {
    const receivers = this.#receivers = Receivers.for(frame, this.#shadows.lookup, this.#receivers);
    const { camera, sun, depth: { width, height } } = frame;
    const own = { camera, sun, size: [width, height], viewDepth: receivers.texture } as const;
    this.#encodeMaps(encoder, own, () => receivers.encode(encoder, frame));
    receivers.mask.encode(encoder);
    return receivers.mask.texture;
  }

  /**
   * Whether a driver has cut short any ray of the masks that were submitted, which leaves its pixel dark. Each time
   * that this finds one, later masks give their rays twice as long. It waits for the GPU.
   */
  async extendRays(): Promise<boolean> {
    return await this.#receivers?.mask.rays?.rounds.fellShort() ?? false;
  }

  /** Describes each cascade of the last frame that was submitted. It waits for the GPU. */
  readStats(): Promise<CascadeStats[]> {
    return this.#shadows.readStats();
  }

  /** Frees everything that the pass holds on the GPU. */
  [Symbol.dispose](): void {
    this.#receivers?.[Symbol.dispose]();
    this.#shadows[Symbol.dispose]();
    this.#casters[Symbol.dispose]();
  }
}
