// The pipelines that draw casters into one set of maps.
import { groupLayout } from "../../gpu/bindings.ts";
import { RECORD_LAYOUT } from "../../gpu/draws/records.ts";
import { slotsLayout } from "../../gpu/draws/merger.ts";
import { renderPipeline, type RenderState } from "../../gpu/pipelines.ts";
import { SAMPLED } from "../../gpu/table.ts";
import { SHADERS } from "../shaders.ts";
import type { MapSpec, VertexOffset } from "./map_spec.ts";
import { isPacked, STORAGES } from "./storage.ts";

const KEEP_LEAST: GPUBlendComponent = { operation: "min", srcFactor: "one", dstFactor: "one" };

/** A position and its reach; then a cut-out's surface; then a normal; then the mesh's slot. */
function vertexLayout(cutOut: boolean, offset?: VertexOffset): GPUVertexBufferLayout {
  const normal = cutOut ? 32 : 16;
  const slot = normal + (offset?.normals ? 12 : 0);
  const attributes: GPUVertexAttribute[] = [
    { shaderLocation: 0, offset: 0, format: "float32x4" },
    { shaderLocation: 6, offset: slot, format: "float32" },
  ];
  if (cutOut) attributes.push({ shaderLocation: 4, offset: 16, format: "float32x4" });
  if (offset) attributes.push({ shaderLocation: 5, offset: offset.normals ? normal : 0, format: "float32x3" });
  return { arrayStride: slot + 4, attributes };
}

export class CasterPipelines {
  /** Of group 0, which holds the alpha masks. */
  readonly layout: GPUBindGroupLayout;
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  constructor(readonly device: GPUDevice, readonly spec: MapSpec) {
    this.layout = groupLayout(device, [SAMPLED.binding]);
  }

  of(kind: "opaque" | "cutOut" | "clear", cullMode: GPUCullMode, layer: number, slotted = false): GPURenderPipeline {
    const { device, spec: { storage, holds, offset, bias, pushed = true } } = this;
    const packed = isPacked(this.spec);
    const key = kind + cullMode + slotted + (packed ? layer : "");
    if (this.#pipelines.has(key)) return this.#pipelines.get(key)!;
    const { format } = STORAGES[storage];
    const clear = kind === "clear";
    const holed = kind === "cutOut" && holds !== "cutOuts";
    const entryPoints = slotted ? ["slottedOpaqueVertex", "slottedCutOutVertex"] : ["opaqueVertex", "cutOutVertex"];
    const state: RenderState = {
      vertex: clear ? "clearVertex" : entryPoints[Number(holed)],
      fragment: holed ? "cutOutFragment" : "packedFragment",
      buffers: clear ? [] : [vertexLayout(kind === "cutOut", offset), ...slotted ? [] : [RECORD_LAYOUT]],
      primitive: { cullMode },
    };
    if (packed) {
      const blend = clear ? undefined : { color: KEEP_LEAST, alpha: KEEP_LEAST };
      state.targets = [{ format, blend, writeMask: 1 << layer }];
    } else {
      state.targets = holed ? [] : undefined;
      state.depthStencil = {
        format,
        depthWriteEnabled: true,
        depthCompare: clear ? "always" : "less",
        ...!clear && bias,
      };
    }
    const code = offset?.code ??
      SHADERS.link("shadows/maps/caster", { constants: { PUSHED: pushed }, chosen: { table: SAMPLED.module } });
    const groups = [this.layout, ...offset ? [offset.layout] : slotted ? [slotsLayout(device)] : []];
    const pipeline = renderPipeline(device, { label: "casters", code, groups }, state);
    this.#pipelines.set(key, pipeline);
    return pipeline;
  }
}
