// Under `--cache still`, the casters that have never moved have maps of their own. When only the others move, the part
// of a map that they touch is put back from those, and they alone are drawn over it.
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { renderPipeline } from "../../gpu/pipelines.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import type { MapJob } from "../casters/map_job.ts";
import { SHADERS } from "../shaders.ts";
import { Maps } from "./maps.ts";
import { isPacked, STORAGES } from "./storage.ts";

/** The other fits move with what is seen, the exact filter needs every silhouette, and packed maps have no depth to restore. */
export const keepsStillApart = (settings: Settings): boolean =>
  settings.cache === "still" && settings.fit === "stable" && settings.filter !== "exact" && !isPacked(settings);

export const stillBytes = (settings: Settings): number =>
  keepsStillApart(settings) ? STORAGES[settings.storage].texelBytes * settings.cascades * settings.mapSize ** 2 : 0;

export class StillMaps {
  readonly #still: Maps;
  readonly #pipeline: GPURenderPipeline;
  readonly #group: GPUBindGroup;

  /** `maps` are the ones that are read. */
  constructor(resources: Resources, readonly maps: Maps) {
    const { device } = resources;
    const label = "still casters' maps";
    this.#still = new Maps(resources, maps.casters, maps.draws, { ...maps.spec, label, lent: undefined });
    const layout = groupLayout(device, ["depthLayers"]);
    const code = SHADERS.link("shadows/maps/restore");
    this.#pipeline = renderPipeline(device, { label, code, vertexCode: SHADERS.link("gpu/screen"), groups: [layout] }, {
      targets: [],
      depthStencil: { format: STORAGES[maps.spec.storage].format, depthWriteEnabled: true, depthCompare: "always" },
    });
    this.#group = bindGroup(device, label, layout, [this.#still.layers.whole]);
  }

  /** Draws `stillJobs`, and readies the maps for `jobs`, which hold the casters that move. */
  encode(encoder: GPUCommandEncoder, stillJobs: readonly MapJob[], jobs: readonly MapJob[], stamp?: Stamper): void {
    this.#still.encode(encoder, stillJobs, true, stamp);
    for (const { layer, over } of jobs) {
      const label = `map ${layer}`;
      const view = this.maps.layers.targets[layer];
      const pass = encoder.beginRenderPass({
        label,
        timestampWrites: stamp?.(label),
        colorAttachments: [],
        depthStencilAttachment: { view, depthLoadOp: "load", depthStoreOp: "store" },
      });
      const { left, top, right, bottom } = over!;
      pass.setPipeline(this.#pipeline);
      pass.setBindGroup(0, this.#group);
      pass.setScissorRect(left, top, right - left, bottom - top);
      pass.draw(3, 1, 0, layer);
      pass.end();
    }
  }
}
