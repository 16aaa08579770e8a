// One layer's receivers and mask, for one size of image.
// @ts-types="@types/three/webgpu"
import {
  DataTexture,
  ExternalTexture,
  FloatType,
  NearestFilter,
  RedFormat,
  type Renderer,
  RenderTarget,
  RGBAIntegerFormat,
  type Texture,
  UnsignedIntType,
} from "three/webgpu";
import { bind } from "../../gpu/bindings.ts";
import { type Encode, pixelPass } from "../../gpu/pixel_pass.ts";
import type { Lookup } from "../../shadows/lookup/lookup.ts";
import { MaskPass } from "../../shadows/mask/mask_pass.ts";
import { allowStorage, gpuTextureOf } from "../internals.ts";
import { SHADERS } from "../shaders.ts";

const UNFILTERED = { minFilter: NearestFilter, magFilter: NearestFilter, generateMipmaps: false } as const;
const RECEIVERS = { ...UNFILTERED, format: RGBAIntegerFormat, type: UnsignedIntType } as const;
const MASK = { ...UNFILTERED, format: RedFormat, type: FloatType } as const;

/** The two textures as three.js's materials read them. */
export interface LayerTextures {
  receivers: Texture;
  mask: Texture;
}

/** Textures of the right kinds, for a shader to be built with. */
export const blankTextures = (): LayerTextures => ({
  receivers: Object.assign(new DataTexture(new Uint32Array(4)), RECEIVERS, { needsUpdate: true }),
  mask: Object.assign(new DataTexture(Float32Array.of(1)), MASK, { needsUpdate: true }),
});

function wrapped(texture: GPUTexture, kind: object): Texture {
  return Object.assign(new ExternalTexture(texture), kind, { image: { width: texture.width, height: texture.height } });
}

export class LayerMask implements Disposable {
  /** What the pre-pass draws into. */
  readonly target: RenderTarget;
  readonly receivers: GPUTexture;
  readonly pass: MaskPass;
  readonly textures: LayerTextures;
  #darken?: Encode;

  constructor(renderer: Renderer, readonly lookup: Lookup, width: number, height: number) {
    const target = this.target = new RenderTarget(width, height, RECEIVERS);
    target.texture.name = "Sundial receivers";
    allowStorage(target.texture);
    renderer.initRenderTarget(target);
    this.receivers = gpuTextureOf(renderer, target.texture);
    try {
      this.pass = new MaskPass(lookup, this.receivers, true);
    } catch (error) {
      target.dispose();
      throw error;
    }
    this.textures = { receivers: wrapped(this.receivers, RECEIVERS), mask: wrapped(this.pass.texture, MASK) };
  }

  /** Multiplies the mask by the light that the receivers found in the plain maps. */
  darken(encoder: GPUCommandEncoder): void {
    const { receivers, pass, lookup: { context: { resources: { device } } } } = this;
    const label = "plain maps' shadows";
    this.#darken ??= pixelPass(device, label, SHADERS.link("three/darken"), [receivers.width, receivers.height], [
      bind(device, label, [["uints", receivers.createView({ label })], ["floatsInOut", pass.view]]),
    ]);
    this.#darken(encoder);
  }

  [Symbol.dispose](): void {
    for (const owner of [this.textures.receivers, this.textures.mask, this.target]) owner.dispose();
    this.pass[Symbol.dispose]();
  }
}
