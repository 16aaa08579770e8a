// Shades the surface buffer with one configuration's shadows.
import type { Stamper } from "../gpu/pass_timer.ts";
import type { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import type { CascadedShadows } from "../shadows/cascaded_shadows.ts";
import type { Output } from "./outputs.ts";
import { ExactLighting } from "./rays/exact_lighting.ts";
import { SHADERS } from "./shaders.ts";
import { IMAGE_FORMAT, type Targets } from "./targets.ts";

type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

export class LightingPass {
  /** Under the exact filter only. */
  readonly exact?: ExactLighting;
  readonly #encoders: Partial<Record<Output | "maps", Encode>> = {};

  constructor(resources: Resources, readonly shadows: CascadedShadows, readonly targets: Targets) {
    if (shadows.settings.filter === "exact") this.exact = new ExactLighting(resources, shadows.lookup, targets);
  }

  encode(encoder: GPUCommandEncoder, output: Output | "maps", stamp?: Stamper): void {
    (this.#encoders[output] ??= this.#prepare(output))(encoder, stamp);
  }

  #prepare(output: Output | "maps"): Encode {
    const { lookup, settings } = this.shadows;
    const { constants, chosen } = lookup.variant;
    if (output === "maps") {
      const variant = { constants: { ...constants, CASCADE_COUNT: settings.cascades }, chosen };
      return this.#overScreen(SHADERS.link("render/show_maps", variant));
    }
    const link = (root: keyof typeof SHADERS.sources) =>
      SHADERS.link(root, {
        constants: { ...constants, ...this.targets.constants },
        chosen: { ...chosen, light: "render/lights/maps", output: `render/outputs/${output}` },
      });
    return this.exact?.prepare(link) ?? this.#overScreen(link("render/lighting"));
  }

  #overScreen(code: string): Encode {
    const { shadows: { lookup, casters: { device } }, targets } = this;
    const { layout, group } = targets.bind("lighting");
    const pass = new ScreenPass(device, { label: "lighting", code, groups: [layout, lookup.layout] }, IMAGE_FORMAT);
    return (encoder, stamp) => pass.encode(encoder, targets.imageView, [group, lookup.group], stamp);
  }
}
