// Turns a caller's depth and normals into the receivers that the fit and the mask read.
import type { Camera } from "../../cascades/frustum.ts";
import { type CameraMatrices, frustumFrom } from "../../cascades/matrices.ts";
import type { Vec3 } from "../../cascades/vector.ts";
import { InputError } from "../../errors.ts";
import { bind } from "../../gpu/bindings.ts";
import { type Encode, pixelPass } from "../../gpu/pixel_pass.ts";
import { Resources } from "../../gpu/resources.ts";
import type { Lookup } from "../lookup/lookup.ts";
import { SHADERS } from "../shaders.ts";
import { MaskPass } from "./mask_pass.ts";

/** What `encodeMask` needs to know about a frame. The textures are of one size, and were drawn earlier in the frame. */
export interface MaskFrame {
  camera: Camera | CameraMatrices;
  /** The way the light travels. */
  sun: Vec3;
  /**
   * The depth buffer, which needs the camera as matrices, and is taken to have been cleared to the far plane. Or else
   * an `r32float` texture of each pixel's distance along the view direction, which is zero where no shadow is needed.
   */
  depth: GPUTexture;
  /**
   * Each triangle's own normal in world space, from either side: as it is in a float format, and times 0.5 plus 0.5 in
   * a `unorm` one. Without them they are rebuilt from the depths, which goes wrong on what is under three pixels wide.
   */
  normals?: GPUTexture;
  /**
   * The interpolated vertex normals of smooth surfaces, on the side that is seen, and stored in the same way. They keep
   * the edges of triangles from showing. In a float format, alpha is the terminator's lift, or 0 for none.
   */
  smoothNormals?: GPUTexture;
}

const INPUTS = SHADERS.struct("shadows/mask/pack", "Inputs");
export const RECEIVER_BYTES = 16;

/** How far a stored depth may be off: a fixed step, and a share of itself that allows for the rasteriser's arithmetic. */
const depthRounding = (
  format: GPUTextureFormat,
): number[] => [format.startsWith("depth16") ? 2 ** -16 : format.startsWith("depth24") ? 2 ** -24 : 0, 2 ** -22];

const decodingOf = (normals?: GPUTexture): number[] => /unorm/.test(normals?.format ?? "") ? [2, -1] : [1, 0];

function checkTextures({ camera, depth, normals, smoothNormals }: MaskFrame): void {
  if (!/^(depth|r32float$)/.test(depth?.format)) {
    throw new InputError("depth must be a depth texture, or an r32float one.");
  }
  if (depth.format !== "r32float" && !("projection" in camera)) {
    throw new InputError("A depth buffer can be read only with its projection. Give camera as { view, projection }.");
  }
  for (const [name, texture] of Object.entries({ depth, normals, smoothNormals })) {
    if (!texture) continue;
    const problem = texture.sampleCount > 1
      ? "is multisampled. Give one that has a single sample"
      : !(texture.usage & GPUTextureUsage.TEXTURE_BINDING)
      ? "cannot be read. Add TEXTURE_BINDING to its usage"
      : texture.width !== depth.width || texture.height !== depth.height
      ? `is ${texture.width}×${texture.height}, and depth is ${depth.width}×${depth.height}. Give them one size`
      : texture !== depth && !/^(rgba|bgra|rgb10a2).*(float|norm)$/.test(texture.format) &&
        `has the format ${texture.format}. Give rgba16float, or another of four float or normalised channels`;
    if (problem) throw new InputError(`${name} ${problem}.`);
  }
}

/** The receivers and the mask for images of one size. */
export class Receivers implements Disposable {
  readonly texture: GPUTexture;
  readonly mask: MaskPass;
  readonly #resources: Resources;
  readonly #inputs: GPUBuffer;
  #packing?: { textures: (GPUTexture | undefined)[]; encode: Encode };

  private constructor(lookup: Lookup, size: number[]) {
    const resources = this.#resources = new Resources(lookup.context.resources.device);
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING;
    this.texture = resources.texture({ label: "receivers", size, format: "rgba32uint", usage });
    this.#inputs = resources.buffer("receivers' inputs", INPUTS.bytes, GPUBufferUsage.UNIFORM);
    this.mask = resources.orDispose(() => resources.adopt(new MaskPass(lookup, this.texture, false)));
  }

  /** `last` if it suits `frame`, and otherwise new ones in its place. Throws an `InputError` for bad textures. */
  static for(frame: MaskFrame, lookup: Lookup, last?: Receivers): Receivers {
    checkTextures(frame);
    const { width, height } = frame.depth;
    if (last?.texture.width === width && last.texture.height === height) {
      last.mask.relink();
      return last;
    }
    const next = new Receivers(lookup, [width, height]);
    if (last?.mask.rays) next.mask.rays!.rounds.count = last.mask.rays.rounds.count;
    last?.[Symbol.dispose]();
    return next;
  }

  encode(encoder: GPUCommandEncoder, { camera, depth, normals, smoothNormals }: MaskFrame): void {
    const { depthRow = [], reversed = false } = "projection" in camera ? frustumFrom(camera) : {};
    const inputs = INPUTS.pack({
      depthRow,
      cleared: Number(!reversed),
      rounding: depthRounding(depth.format).map((step) => reversed ? step : -step),
      decoding: [...decodingOf(normals), ...decodingOf(smoothNormals)],
    });
    this.#resources.device.queue.writeBuffer(this.#inputs, 0, inputs);
    const textures = [depth, normals, smoothNormals];
    if (!this.#packing?.textures.every((texture, i) => texture === textures[i])) {
      this.#packing = { textures, encode: this.#packingOf(depth, normals, smoothNormals) };
    }
    this.#packing.encode(encoder);
  }

  #packingOf(depth: GPUTexture, normals?: GPUTexture, smoothNormals?: GPUTexture): Encode {
    const { device } = this.#resources;
    const { lookup } = this.mask;
    const label = "receivers";
    const isHardware = depth.format !== "r32float";
    const constants = { HARDWARE_DEPTH: isHardware, FACE_NORMALS: !!normals, SMOOTH_NORMALS: !!smoothNormals };
    const firstImage = { label, dimension: "2d", mipLevelCount: 1, arrayLayerCount: 1 } as const;
    const depths = depth.createView({ ...firstImage, aspect: isHardware ? "depth-only" : "all" });
    const own = bind(device, label, [
      ["uniform", this.#inputs],
      ["floats", depths],
      // Normals that are not given are not read, but something must be bound.
      ["floats", normals?.createView(firstImage) ?? depths],
      ["floats", smoothNormals?.createView(firstImage) ?? depths],
      ["uintsOut", this.texture.createView({ label })],
    ]);
    const code = SHADERS.link("shadows/mask/pack", { constants });
    return pixelPass(device, label, code, [depth.width, depth.height], [own, lookup]);
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
