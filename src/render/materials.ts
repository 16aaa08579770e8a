// Materials on the GPU: a uniform, and mipmapped sRGB textures with their samplers.
import { CapacityError } from "../errors.ts";
import { type Material, type Mesh, type Texture, WHITE_TEXTURE } from "../geometry/mesh.ts";
import { bind, bindGroup, groupLayout } from "../gpu/bindings.ts";
import { cached } from "../gpu/pipelines.ts";
import type { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import { cutoffOf } from "../rays/alpha_masks.ts";
import { SHADERS } from "./shaders.ts";

const MATERIAL = SHADERS.struct("render/geometry", "Material");
const FORMAT: GPUTextureFormat = "rgba8unorm-srgb";

export const isEmissive = ({ material }: Mesh): boolean => !!material?.emissive?.some((value) => value > 0);

function uploadTexture(resources: Resources, { width, height, rgba }: Texture): GPUTextureView {
  const { device } = resources;
  const label = "material";
  const limit = device.limits.maxTextureDimension2D;
  if (Math.max(width, height) > limit) {
    throw new CapacityError(
      `A texture of ${width}×${height} is over this adapter's limit. Scale it to ${limit} or less.`,
    );
  }
  const mipLevelCount = 1 + Math.floor(Math.log2(Math.max(width, height)));
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
  const texture = resources.texture({ label, size: [width, height], format: FORMAT, mipLevelCount, usage });
  device.queue.writeTexture({ texture }, rgba as Uint8Array<ArrayBuffer>, { bytesPerRow: 4 * width }, [width, height]);
  const level = (baseMipLevel: number) => texture.createView({ label, baseMipLevel, mipLevelCount: 1 });
  const encoder = device.createCommandEncoder({ label: "mipmaps" });
  for (let i = 1; i < mipLevelCount; i++) {
    const source = bind(device, "mipmap", [["floats", level(i - 1)]]);
    new ScreenPass(device, "mipmap", SHADERS.link("render/mipmap"), [source], FORMAT).encode(encoder, level(i));
  }
  device.queue.submit([encoder.finish()]);
  return texture.createView({ label });
}

function samplerFor(device: GPUDevice, { wrap = ["repeat", "repeat"], nearest }: Texture): GPUSampler {
  return cached(device, `sampler ${wrap} ${nearest}`, () =>
    device.createSampler({
      label: "material",
      addressModeU: wrap[0],
      addressModeV: wrap[1],
      magFilter: nearest ? "nearest" : "linear",
      minFilter: "linear",
      mipmapFilter: "linear",
    }));
}

export class Materials {
  readonly layout: GPUBindGroupLayout;
  readonly #groups = new Map<Material, GPUBindGroup>();
  /** By pixels, which textures that differ only in their sampling share. */
  readonly #views = new Map<Uint8Array, GPUTextureView>();

  constructor(readonly resources: Resources) {
    this.layout = groupLayout(resources.device, ["uniform", "color", "sampler", "color", "sampler"]);
  }

  #sampled(texture = WHITE_TEXTURE): [GPUTextureView, GPUSampler] {
    if (!this.#views.has(texture.rgba)) this.#views.set(texture.rgba, uploadTexture(this.resources, texture));
    return [this.#views.get(texture.rgba)!, samplerFor(this.resources.device, texture)];
  }

  groupOf(material: Material): GPUBindGroup {
    if (!this.#groups.has(material)) {
      const { resources } = this;
      const { color, emissive = [0, 0, 0], roughness = 0.8 } = material;
      const alphaCutoff = cutoffOf(material);
      const uniform = resources.uniform("material", MATERIAL.pack({ color, emissive, roughness, alphaCutoff }));
      const parts = [uniform, ...this.#sampled(material.texture), ...this.#sampled(material.emissiveTexture)];
      this.#groups.set(material, bindGroup(resources.device, "material", this.layout, parts));
    }
    return this.#groups.get(material)!;
  }
}
