// The screen-space shadow mask: the sun's visibility at each of a frame's receivers.
import { bind, type Binding } from "../../gpu/bindings.ts";
import { type Encode, pixelPass } from "../../gpu/pixel_pass.ts";
import { Resources } from "../../gpu/resources.ts";
import { SAMPLED, STORED, type TableAccess } from "../../gpu/table.ts";
import type { AlphaMasks } from "../../rays/alpha_masks.ts";
import type { Settings } from "../../settings/settings.ts";
import { hybridBytes, HybridRays } from "../exact/hybrid_rays.ts";
import type { Lookup, LookupBinding } from "../lookup/lookup.ts";
import { SHADERS } from "../shaders.ts";

/** The mask and, under the exact filter, what its rays need for an image of that size. */
export const maskBytes = (settings: Settings, size: readonly number[]): number =>
  4 * size[0] * size[1] + (settings.filter === "exact" ? hybridBytes(settings, size) : 0);

export class MaskPass implements Disposable {
  readonly texture: GPUTexture;
  readonly view: GPUTextureView;
  lookup!: LookupBinding;
  /** Under the exact filter only. */
  rays?: HybridRays;
  /** Fills the mask. The maps must have been drawn. */
  encode!: Encode;
  readonly #resources: Resources;
  readonly #link: (resources: Resources) => void;
  readonly #masks: AlphaMasks;
  /** What belongs to the shaders as they were last linked. */
  #linked?: { cutOuts: boolean; resources: Resources };

  /** `receivers` holds what `receiver.wesl` packs. `onPlane` says that their depths lie on their triangles' planes. */
  constructor(lookup: Lookup, receivers: GPUTexture, onPlane: boolean) {
    const { settings, casters, resources: { device } } = lookup.context;
    const resources = this.#resources = new Resources(device);
    const [label, size] = ["mask", [receivers.width, receivers.height]];
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    this.texture = resources.texture({ label, size, format: "r32float", usage });
    this.view = this.texture.createView({ label });
    this.#masks = casters.masks;
    const source = receivers.createView({ label });
    const pixels = (access: TableAccess): Binding[] => [[access.binding, source], ["floatsOut", this.view]];
    this.#link = (own) => {
      const bound = this.lookup = lookup.bind(SAMPLED, onPlane);
      const forMaps = { pixels: pixels(STORED), lookup: bound };
      if (settings.filter === "exact") {
        const forRays = { pixels: pixels(SAMPLED), lookup: lookup.bind(STORED, onPlane) };
        const rays = new HybridRays(own, lookup.context, size, forMaps, forRays);
        rays.rounds.count = this.rays?.rounds.count ?? 1;
        this.rays = rays;
        this.encode = rays.encode;
      } else {
        const code = SHADERS.link("shadows/mask/fill", bound.variant);
        this.encode = pixelPass(device, label, code, size, [bind(device, label, forMaps.pixels), bound]);
      }
    };
    resources.orDispose(() => this.relink());
  }

  /** The shaders leave out what cut-outs need until the scene has one. This links them again once it does. */
  relink(): void {
    const cutOuts = this.#masks.any;
    if (this.#linked?.cutOuts === cutOuts) return;
    this.#linked?.resources[Symbol.dispose]();
    this.#linked = { cutOuts, resources: this.#resources.adopt(new Resources(this.#resources.device)) };
    this.#link(this.#linked.resources);
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
