import type { Geometry } from "../geometry/mesh.ts";
import { rowsOf } from "../geometry/place.ts";
import { SAMPLED } from "../gpu/table.ts";
import { resolveSettings } from "../settings/resolve.ts";
import type { Settings } from "../settings/settings.ts";
import { CascadedShadows, type CascadeStats, shadowPassBytes } from "./cascaded_shadows.ts";
import { Casters } from "./casters/casters.ts";
import type { AnyShadowFrame } from "./frame.ts";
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
  /** What `sunVisibility` reads. It stays the same object for the life of the pass. */
  readonly bindGroup: GPUBindGroup;
  readonly #casters: Casters;
  readonly #shadows: CascadedShadows;
  readonly #lookup: LookupBinding;
  #receivers?: Receivers;

  /** Uploads `casters`. Throws an `InputError` for bad geometry or settings, or for more than the device can hold. */
  constructor(device: GPUDevice, casters: Geometry, settings: Partial<Settings> = {}) {
    this.settings = Object.freeze(resolveSettings(settings));
    this.#casters = new Casters(device, casters);
    try {
      this.#shadows = new CascadedShadows(this.#casters, this.settings);
    } catch (error) {
      this.#casters[Symbol.dispose]();
      throw error;
    }
    this.#lookup = this.#shadows.lookup.bind(SAMPLED, false);
    this.bindGroupLayout = this.#lookup.layout;
    this.bindGroup = this.#lookup.group;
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

  /** Gives an instance a new world-from-object matrix: sixteen numbers, column by column. */
  move(instance: number, matrix: ArrayLike<number>): void {
    this.#casters.tlas.move([instance], rowsOf(matrix));
  }

  /**
   * Encodes the passes that draw the maps. It never waits for the GPU. Submit `encoder` before the next call: the
   * frame's data is written through the queue, and the cache takes the maps as drawn.
   */
  encode(encoder: GPUCommandEncoder, frame: AnyShadowFrame): void {
    this.#shadows.encode(encoder, frame);
  }

  /**
   * Encodes the maps as `encode` does, and then a mask of them: an `r32float` texture of the size of `frame.depth`,
   * from
   * 0 in shadow or facing away from the sun, to 1 in light or sky. Under the exact filter this is much faster than
   * `sunVisibility`. The texture is the same one until the size changes, and the old one is then destroyed.
   */
  encodeMask(encoder: GPUCommandEncoder, frame: MaskFrame): GPUTexture {
    const receivers = this.#receivers = Receivers.for(frame, this.#shadows.lookup, this.#receivers);
    const { camera, sun, depth: { width, height } } = frame;
    receivers.encode(encoder, frame);
    this.#shadows.encode(encoder, { camera, sun, size: [width, height], viewDepth: receivers.texture });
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
