// Shades the G-buffer with one configuration's shadows.
import { layoutOf } from "../engines/config.ts";
import type { EngineShadows } from "../engines/model/engine_shadows.ts";
import { ONE_TAP } from "../engines/model/kernels.ts";
import type { Bound } from "../gpu/bindings.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { type Encode, pixelPass } from "../gpu/pixel_pass.ts";
import type { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import type { Variant } from "../gpu/shader_library.ts";
import { STORED } from "../gpu/table.ts";
import { CascadedShadows } from "../shadows/cascaded_shadows.ts";
import { MaskPass } from "../shadows/mask/mask_pass.ts";
import type { Output } from "./outputs.ts";
import { SHADERS } from "./shaders.ts";
import { IMAGE_FORMAT, type Targets } from "./targets.ts";
import { FILTERS } from "../shadows/lookup/filters.ts";

export type Shadows = CascadedShadows | EngineShadows;
/** An output; or the maps themselves; or the mask under the sharpest filter. */
export type Lighting = Output | "maps" | "sharpMask";

type LightVariant = Variant<keyof typeof SHADERS.sources>;

/** Gives a function that shades every pixel. `image` holds the visibility, for a light that reads it from one. */
export function shading(
  targets: Targets,
  output: Output,
  { constants, chosen }: LightVariant,
  image?: GPUTextureView,
  lookup?: Bound,
): Encode {
  const label = "lighting";
  const variant: LightVariant = {
    constants: { ...constants, ...targets.constants },
    chosen: { ...chosen, output: `render/outputs/${output}` },
  };
  const code = SHADERS.link("render/lighting", variant);
  const pixels = targets.bind(label, ["colorOut", targets.imageView], image && ["floatsIn", image]);
  return pixelPass(targets.device, label, code, targets.size, lookup ? [pixels, lookup] : [pixels]);
}

/**
 * It uses the shadow pass in both of the ways that any renderer can. Under the exact filter it reads the pass's mask.
 * The other filters are looked up while shading, which saves a pass over the image.
 */
export class LightingPass {
  /** For a shader that looks shadows up by itself. */
  readonly lookup: Bound & { variant: LightVariant };
  readonly mask?: MaskPass;
  readonly #encoders: Partial<Record<Lighting, Encode>> = {};

  constructor(resources: Resources, readonly shadows: Shadows, readonly targets: Targets) {
    const isOwn = shadows instanceof CascadedShadows;
    const bound = isOwn ? shadows.lookup.bind(STORED, true) : shadows.lookup;
    const { constants, chosen } = bound.variant;
    const light = isOwn ? "render/lights/maps" : "render/lights/engine";
    this.lookup = {
      layout: bound.layout,
      get group() {
        return bound.group;
      },
      variant: { constants, chosen: { ...chosen, light } },
    };
    if (isOwn && shadows.settings.filter === "exact") {
      this.mask = resources.adopt(new MaskPass(shadows.lookup, targets.surfaces, true));
    }
  }

  encode(encoder: GPUCommandEncoder, output: Lighting, stamp?: Stamper): void {
    (this.#encoders[output] ??= this.#shading(output))(encoder, stamp);
  }

  #shading(output: Lighting): Encode {
    const { targets, lookup, mask } = this;
    if (output === "maps") return this.#showingMaps();
    if (output === "sharpMask") {
      const { constants, chosen } = lookup.variant;
      const { module: kernel } = this.shadows instanceof CascadedShadows ? FILTERS.pcf2 : ONE_TAP;
      const sharp = { constants: { ...constants, FILTER_RADIUS: FILTERS.pcf2.radius }, chosen: { ...chosen, kernel } };
      return shading(targets, "mask", sharp, undefined, lookup);
    }
    if (!mask) return shading(targets, output, lookup.variant, undefined, lookup);
    const masked: LightVariant = {
      constants: mask.lookup.variant.constants,
      chosen: { ...mask.lookup.variant.chosen, light: "render/lights/masked" },
    };
    return shading(targets, output, masked, mask.view, mask.lookup);
  }

  #showingMaps(): Encode {
    const { shadows, targets, lookup } = this;
    const { cascades } = shadows instanceof CascadedShadows ? shadows.settings : layoutOf(shadows.settings);
    const { constants, chosen } = lookup.variant;
    const code = SHADERS.link("render/show_maps", { constants: { ...constants, CASCADE_COUNT: cascades }, chosen });
    const pass = new ScreenPass(targets.device, "maps", code, [targets.bind("maps"), lookup], IMAGE_FORMAT);
    return (encoder, stamp) => pass.encode(encoder, targets.imageView, stamp);
  }
}
