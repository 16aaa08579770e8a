import { bind } from "../../gpu/bindings.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import type { Resources } from "../../gpu/resources.ts";
import { ScreenPass } from "../../gpu/screen_pass.ts";
import type { Settings } from "../../settings/settings.ts";
import type { MapJob } from "../casters/map_job.ts";
import { SHADERS } from "../shaders.ts";
import { createMapTexture, type Layers, layersOf, MOMENTS_FORMAT, STORAGES } from "./storage.ts";

/** The blurred moments of each map, which the `evsm` filter reads in its place. */
export class Moments {
  readonly layers: Layers;
  readonly #pass: ScreenPass;

  constructor(resources: Resources, settings: Settings, maps: Layers) {
    const { device } = resources;
    const { binding, module } = STORAGES[settings.storage];
    const depths = bind(device, "moments", [undefined, undefined, [binding, maps.whole]]);
    const code = SHADERS.link("shadows/maps/moments", { group: 0, chosen: { storage: module } });
    this.layers = layersOf(createMapTexture(resources, "shadow moments", MOMENTS_FORMAT, settings), settings.cascades);
    this.#pass = new ScreenPass(device, "moments", code, [depths], MOMENTS_FORMAT);
  }

  encode(encoder: GPUCommandEncoder, jobs: readonly MapJob[], stamp?: Stamper): void {
    for (const { layer } of jobs) this.#pass.encode(encoder, this.layers.targets[layer], stamp, layer);
  }
}
