// The shading side of a model: its WGSL, its bindings and its uniform.
import { toLight } from "../../cascades/light.ts";
import { perAxis, subtract } from "../../cascades/vector.ts";
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Variant } from "../../gpu/shader_library.ts";
import { MAX_CASCADES } from "../../settings/settings.ts";
import type { ShadowFrame } from "../../shadows/frame.ts";
import { comparerOf } from "../../shadows/lookup/lookup.ts";
import type { Layers } from "../../shadows/maps/storage.ts";
import type { Layout } from "../engine.ts";
import { SHADERS } from "../shaders.ts";
import type { Plan } from "./plan.ts";

const LAYER = SHADERS.struct("engines/view", "Layer");
const MODEL_VIEW = SHADERS.struct("engines/view", "ModelView");
const OUT_OF_REACH = SHADERS.constant("shadows/fit/cascades", "OUT_OF_REACH");

type ModelVariant = Variant<keyof typeof SHADERS.sources>;

/** What a shader that imports an engine's lookup is linked with. Its bindings are in group 1. */
export const modelVariant = ({ lookup, kernel, webgl = false }: Layout): ModelVariant => ({
  constants: { TAPS: kernel.taps, WEBGL: webgl },
  chosen: { engine: lookup, kernel: kernel.module, storage: "shadows/maps/depth_storage" },
});

export class ModelLookup {
  readonly layout: GPUBindGroupLayout;
  readonly group: GPUBindGroup;
  readonly variant: ModelVariant;
  readonly #view: GPUBuffer;
  readonly #texels: Layout["texels"];

  constructor(readonly resources: Resources, layout: Layout, maps: Layers) {
    const { device } = resources;
    this.#view = resources.buffer("model view", MODEL_VIEW.bytes, GPUBufferUsage.UNIFORM);
    this.#texels = layout.texels;
    this.layout = groupLayout(device, ["uniform", "comparison", "depthLayers"]);
    this.group = bindGroup(device, "shadows", this.layout, [this.#view, comparerOf(device), maps.whole]);
    this.variant = modelVariant(layout);
  }

  write({ basis, start, layers, fadeStart, edgeFade = 0 }: Plan, { camera: { eye }, size }: ShadowFrame): void {
    const last = layers.length - 1;
    const packed = layers.flatMap(({ box, read: { min, max }, end, blendStart = end, ...rest }) => {
      const { normalOffset = 0, sunOffset = 0, radius = 0 } = rest;
      const scale = perAxis((axis) => 1 / (max[axis] - min[axis]));
      const front = (box.min[2] - min[2]) * scale[2];
      const low = subtract(min, toLight(basis, eye));
      return [...LAYER.pack({ low, end, scale, blendStart, normalOffset, sunOffset, radius, front })];
    });
    const view = MODEL_VIEW.pack({
      lightFromWorld: [0, 1, 2].flatMap((column) => basis.map((row) => row[column])),
      layers: packed,
      ends: Array.from({ length: MAX_CASCADES }, (_, i) => i < last ? layers[i].end : OUT_OF_REACH),
      mapSize: this.#texels,
      range: [start, layers[last].end],
      fadeStart: fadeStart ?? layers[last].end,
      edgeFade,
      last,
      rows: size[1],
    });
    this.resources.device.queue.writeBuffer(this.#view, 0, view);
  }
}
