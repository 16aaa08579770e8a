import { CapacityError, option } from "../errors.ts";
import { bind, type Binding, type Bound } from "../gpu/bindings.ts";
import type { Resources } from "../gpu/resources.ts";
import type { Constants } from "../gpu/shader_library.ts";
import type { Size } from "../views/views.ts";
import { FRAME } from "./frame_uniform.ts";

export const SURFACE_FORMAT: GPUTextureFormat = "rgba32uint";
const EMISSION_FORMAT: GPUTextureFormat = "rgba8unorm-srgb";
export const DEPTH_FORMAT: GPUTextureFormat = "depth32float";
/** Shaders apply the sRGB curve themselves, since a storage texture cannot and the mask must stay linear. */
export const IMAGE_FORMAT: GPUTextureFormat = "rgba8unorm";

/** What a frame is drawn into, and the uniform that describes its view. */
export class Targets {
  readonly frame: GPUBuffer;
  readonly surfaces: GPUTexture;
  readonly surfaceView: GPUTextureView;
  readonly depthView: GPUTextureView;
  readonly image: GPUTexture;
  readonly imageView: GPUTextureView;
  /** What the camera draws into: the surfaces and, only in a scene that has any, the light that they give off. */
  readonly gBuffer: GPUTexture[];
  readonly attachments: GPUTextureView[];
  readonly formats: GPUTextureFormat[];
  /** What a shader that imports `shade.wesl` is linked with. */
  readonly constants: Constants;
  readonly #emissionView: GPUTextureView;
  readonly device: GPUDevice;

  constructor(resources: Resources, readonly size: Size, emissive: boolean) {
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, STORAGE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const limit = resources.device.limits.maxTextureDimension2D;
    if (Math.max(...size) > limit) {
      throw new CapacityError(
        `${option("size")} ${size.join("x")} is over this adapter's limit. Give sides of ${limit} or less.`,
      );
    }
    const target = (label: string, format: GPUTextureFormat, usage: number) =>
      resources.texture({ label, size: [...size], format, usage: RENDER_ATTACHMENT | usage });
    this.frame = resources.buffer("frame", FRAME.bytes, GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_SRC);
    this.surfaces = target("surfaces", SURFACE_FORMAT, TEXTURE_BINDING | STORAGE_BINDING | COPY_SRC | COPY_DST);
    this.surfaceView = this.surfaces.createView({ label: "surfaces" });
    this.depthView = target("depth", DEPTH_FORMAT, TEXTURE_BINDING).createView({ label: "depth" });
    this.image = target("image", IMAGE_FORMAT, STORAGE_BINDING | COPY_SRC);
    this.imageView = this.image.createView({ label: "image" });
    const emission = resources.texture({
      label: "emission",
      size: emissive ? [...size] : [1, 1],
      format: EMISSION_FORMAT,
      usage: RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST,
    });
    this.#emissionView = emission.createView({ label: "emission" });
    this.gBuffer = emissive ? [this.surfaces, emission] : [this.surfaces];
    this.attachments = emissive ? [this.surfaceView, this.#emissionView] : [this.surfaceView];
    this.formats = emissive ? [SURFACE_FORMAT, EMISSION_FORMAT] : [SURFACE_FORMAT];
    this.constants = { EMISSIVE: emissive };
    this.device = resources.device;
  }

  /** The bindings of `pixels.wesl` up to the image, and `more` after them. */
  bind(label: string, ...more: (Binding | undefined)[]): Bound {
    return bind(this.device, label, [["uniform", this.frame], ["uintsIn", this.surfaceView], [
      "floats",
      this.#emissionView,
    ], ...more]);
  }
}
