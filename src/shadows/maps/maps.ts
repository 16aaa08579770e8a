// The depth passes: one for each map that is drawn.
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import { MeshBinder } from "../../gpu/mesh_buffers.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { type Program, renderPipeline, type RenderState } from "../../gpu/pipelines.ts";
import type { Resources } from "../../gpu/resources.ts";
import { SAMPLED } from "../../gpu/table.ts";
import { drawOffset, type MeshDraws } from "../casters/candidates.ts";
import type { Casters } from "../casters/casters.ts";
import { RECORD_BYTES, RECORD_LAYOUT } from "../casters/draw_list.ts";
import type { MapJob } from "../casters/map_job.ts";
import { SHADERS } from "../shaders.ts";
import { createMapTexture, isPacked, type Layers, layersOf, type LayerSpec, STORAGES } from "./storage.ts";

const MIRRORED = { none: "none", front: "back", back: "front" } as const;
const KEEP_LEAST: GPUBlendComponent = { operation: "min", srcFactor: "one", dstFactor: "one" };

/** A shader that moves the casters' vertices. It has the entry points of `caster.wesl`, and may read a normal. */
export interface VertexOffset {
  code: string;
  /** Its own bindings, at group 1: their layout, and a group for each map. */
  layout: GPUBindGroupLayout;
  groups: readonly GPUBindGroup[];
  /** Whether the draws are of `Casters.withNormals`. If not, the normal is the position again. */
  normals: boolean;
}

/** A position; then a cut-out's surface; then a normal. */
function vertexLayout(cutOut: boolean, offset?: VertexOffset): GPUVertexBufferLayout {
  const end = cutOut ? 28 : 12;
  const attributes: GPUVertexAttribute[] = [{ shaderLocation: 0, offset: 0, format: "float32x3" }];
  if (cutOut) attributes.push({ shaderLocation: 4, offset: 12, format: "float32x4" });
  if (offset) attributes.push({ shaderLocation: 5, offset: offset.normals ? end : 0, format: "float32x3" });
  return { arrayStride: end + (offset?.normals ? 12 : 0), attributes };
}

/** A set of maps, one for each cascade, and what is drawn into it. */
export interface MapSpec extends LayerSpec {
  label: string;
  /** Every caster; or only the opaque ones; or only the cut-outs, with their holes filled in. */
  holds: "all" | "opaque" | "cutOuts";
  /** A texture to draw into, in place of a new one. */
  lent?: GPUTexture;
  bias?: Pick<GPUDepthStencilState, "depthBias" | "depthBiasSlopeScale">;
  offset?: VertexOffset;
}

export class Maps {
  readonly layers: Layers;
  readonly #program: Program;
  readonly #group: GPUBindGroup;
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  /** `draws` has each mesh's. */
  constructor(resources: Resources, readonly casters: Casters, readonly draws: MeshDraws[], readonly spec: MapSpec) {
    const { device } = resources;
    const texture = spec.lent ?? createMapTexture(resources, spec.label, STORAGES[spec.storage].format, spec);
    this.layers = layersOf(texture, spec.cascades);
    const layout = groupLayout(device, [SAMPLED.binding]);
    const { offset } = spec;
    this.#program = offset ? { label: "casters", code: offset.code, groups: [layout, offset.layout] } : {
      label: "casters",
      code: SHADERS.link("shadows/maps/caster", { chosen: { table: SAMPLED.module } }),
      groups: [layout],
    };
    this.#group = bindGroup(device, "casters", layout, [casters.masks.table.view]);
  }

  /** `allNew` says that every map is surely drawn, so that load operations can do the clearing. */
  encode(encoder: GPUCommandEncoder, jobs: readonly MapJob[], allNew: boolean, stamp?: Stamper): void {
    const packed = isPacked(this.spec);
    const { holds, offset } = this.spec;
    const meshes = offset?.normals ? this.casters.withNormals : this.casters.meshes;
    for (const { layer, batches, records, over, indirect } of jobs) {
      const view = this.layers.targets[layer];
      const label = `map ${layer}`;
      const clearByDraw = !allNew && (packed || indirect);
      const loadOp = over || clearByDraw || packed && layer > 0 ? "load" : "clear";
      const pass = encoder.beginRenderPass({
        label,
        timestampWrites: stamp?.(label),
        colorAttachments: packed ? [{ view, loadOp, storeOp: "store", clearValue: [1, 1, 1, 1] }] : [],
        depthStencilAttachment: packed
          ? undefined
          : { view, depthLoadOp: loadOp, depthStoreOp: "store", depthClearValue: 1 },
      });
      pass.setBindGroup(0, this.#group);
      if (offset) pass.setBindGroup(1, offset.groups[layer]);
      if (clearByDraw) {
        pass.setPipeline(this.#pipeline("clear", "none", layer));
        if (indirect) pass.drawIndirect(indirect.buffer, indirect.offset);
        else pass.draw(3);
      }
      const binder = new MeshBinder(pass);
      if (!indirect) pass.setVertexBuffer(1, records);
      batches.forEach(({ mesh: index, mirrored, first, count }, i) => {
        const mesh = meshes[index];
        if (holds === (mesh.cutOut ? "opaque" : "cutOuts")) return;
        // An offset does the work of `firstInstance`, which indirect draws have only as an optional feature.
        if (indirect) pass.setVertexBuffer(1, records, first * RECORD_BYTES);
        this.draws[index].parts.forEach(({ firstIndex, indexCount, cull }, part) => {
          binder.bind(this.#pipeline(mesh.cutOut ? "cutOut" : "opaque", mirrored ? MIRRORED[cull] : cull, layer), mesh);
          if (indirect) pass.drawIndexedIndirect(indirect.buffer, indirect.offset + drawOffset(i, part));
          else pass.drawIndexed(indexCount, count, firstIndex, mesh.baseVertex, first);
        });
      });
      pass.end();
    }
  }

  #pipeline(kind: "opaque" | "cutOut" | "clear", cullMode: GPUCullMode, layer: number): GPURenderPipeline {
    const packed = isPacked(this.spec);
    const key = kind + cullMode + (packed ? layer : "");
    if (!this.#pipelines.has(key)) {
      const { format } = STORAGES[this.spec.storage];
      const clear = kind === "clear";
      const holed = kind === "cutOut" && this.spec.holds === "all";
      const state: RenderState = {
        vertex: clear ? "clearVertex" : holed ? "cutOutVertex" : "opaqueVertex",
        fragment: holed ? "cutOutFragment" : "packedFragment",
        buffers: clear ? [] : [vertexLayout(kind === "cutOut", this.spec.offset), RECORD_LAYOUT],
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
          ...!clear && this.spec.bias,
        };
      }
      this.#pipelines.set(key, renderPipeline(this.casters.device, this.#program, state));
    }
    return this.#pipelines.get(key)!;
  }
}
