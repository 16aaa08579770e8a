// Materials on the GPU: a uniform, and a mipmapped sRGB texture with its sampler.
import { CapacityError } from "../errors.ts";
import { bindGroup, groupLayout } from "../gpu/bindings.ts";
import { cached } from "../gpu/pipelines.ts";
import type { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import { type Material, type Texture, WHITE_TEXTURE } from "../scene/scene.ts";
import { SHADERS } from "./shaders.ts";

const MATERIAL = SHADERS.struct("render/geometry", "Material");
const FORMAT: GPUTextureFormat = "rgba8unorm-srgb";

function uploadTexture(resources: Resources, { width, height, rgba }: Texture): GPUTextureView {
  const { device } = resources;
  const label = "base colour";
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
  const layout = groupLayout(device, ["floats"]);
  const encoder = device.createCommandEncoder({ label: "mipmaps" });
  for (let i = 1; i < mipLevelCount; i++) {
    const pass = new ScreenPass(
      device,
      { label: "mipmap", code: SHADERS.link("render/mipmap"), groups: [layout] },
      FORMAT,
    );
    pass.encode(encoder, level(i), [bindGroup(device, "mipmap", layout, [level(i - 1)])]);
  }
  device.queue.submit([encoder.finish()]);
  return texture.createView({ label });
}

function samplerFor(device: GPUDevice, { wrap = ["repeat", "repeat"], nearest }: Texture): GPUSampler {
  return cached(device, `sampler ${wrap} ${nearest}`, () =>
    device.createSampler({
      label: "base colour",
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
    this.layout = groupLayout(resources.device, ["uniform", "color", "sampler"]);
  }

  groupOf(material: Material): GPUBindGroup {
    if (!this.#groups.has(material)) {
      const { resources } = this;
      const { color, texture = WHITE_TEXTURE, roughness = 0.8, alphaCutoff = 0 } = material;
      if (!this.#views.has(texture.rgba)) this.#views.set(texture.rgba, uploadTexture(resources, texture));
      const uniform = resources.uniform("material", MATERIAL.pack({ color, roughness, alphaCutoff }));
      const parts = [uniform, this.#views.get(texture.rgba), samplerFor(resources.device, texture)];
      this.#groups.set(material, bindGroup(resources.device, "material", this.layout, parts));
    }
    return this.#groups.get(material)!;
  }
}
