// Shades the surface buffer with one configuration's shadows.
import { layoutOf } from "../engines/config.ts";
import type { EngineShadows } from "../engines/model/engine_shadows.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import type { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import type { Variant } from "../gpu/shader_library.ts";
import { CascadedShadows } from "../shadows/cascaded_shadows.ts";
import type { Output } from "./outputs.ts";
import { type Encode, pixelPass } from "./pixel_pass.ts";
import type { Linker } from "./rays/bins.ts";
import { ExactLighting } from "./rays/exact_lighting.ts";
import { SHADERS } from "./shaders.ts";
import { IMAGE_FORMAT, type Targets } from "./targets.ts";

export type Shadows = CascadedShadows | EngineShadows;

/** What a shader that is lit by `shadows` is linked with. */
export function lightVariant(shadows: Shadows): Variant<keyof typeof SHADERS.sources> {
  const { constants, chosen } = shadows.lookup.variant;
  const light = shadows instanceof CascadedShadows ? "render/lights/maps" : "render/lights/engine";
  return { constants, chosen: { ...chosen, light } };
}

export class LightingPass {
  /** Under the exact filter only. */
  readonly exact?: ExactLighting;
  readonly #encoders: Partial<Record<Output | "maps", Encode>> = {};

  constructor(resources: Resources, readonly shadows: Shadows, readonly targets: Targets) {
    if (shadows instanceof CascadedShadows && shadows.settings.filter === "exact") {
      this.exact = new ExactLighting(resources, shadows.lookup, targets);
    }
  }

  encode(encoder: GPUCommandEncoder, output: Output | "maps", stamp?: Stamper): void {
    (this.#encoders[output] ??= this.#prepare(output))(encoder, stamp);
  }

  #prepare(output: Output | "maps"): Encode {
    const { shadows, targets } = this;
    const { constants, chosen } = lightVariant(shadows);
    if (output === "maps") {
      const { cascades } = shadows instanceof CascadedShadows ? shadows.settings : layoutOf(shadows.settings);
      const variant = { constants: { ...constants, CASCADE_COUNT: cascades }, chosen };
      return this.#overScreen(SHADERS.link("render/show_maps", variant));
    }
    const link: Linker = (root, more) =>
      SHADERS.link(root, {
        constants: { ...constants, ...targets.constants, ...more },
        chosen: { ...chosen, output: `render/outputs/${output}` },
      });
    return this.exact?.prepare(link) ??
      pixelPass(shadows.casters.device, link("render/lighting"), targets.size, [
        targets.bind("lighting"),
        shadows.lookup,
      ]);
  }

  #overScreen(code: string): Encode {
    const { shadows: { lookup, casters: { device } }, targets } = this;
    const { layout, group } = targets.bindSurfaces("lighting");
    const pass = new ScreenPass(device, { label: "lighting", code, groups: [layout, lookup.layout] }, IMAGE_FORMAT);
    return (encoder, stamp) => pass.encode(encoder, targets.imageView, [group, lookup.group], stamp);
  }
}
