// The depth passes: one for each map that is drawn.
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import { MeshBinder } from "../../gpu/mesh_buffers.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { type Program, renderPipeline, type RenderState } from "../../gpu/pipelines.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import { drawOffset, type MeshDraws } from "../casters/candidates.ts";
import type { Casters } from "../casters/casters.ts";
import { RECORD_BYTES, RECORD_LAYOUT } from "../casters/draw_list.ts";
import type { MapJob } from "../casters/map_job.ts";
import type { DoubtGrid } from "../exact/doubt_grid.ts";
import { SHADERS } from "../shaders.ts";
import { createLayers, isPacked, type Layers, STORAGES } from "./storage.ts";

const MAP_TARGET = SHADERS.struct("shadows/maps/caster", "MapTarget");
const POSITION: GPUVertexAttribute = { shaderLocation: 0, offset: 0, format: "float32x3" };
const OPAQUE_LAYOUT: GPUVertexBufferLayout = { arrayStride: 12, attributes: [POSITION] };
const CUT_OUT_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 28,
  attributes: [POSITION, { shaderLocation: 4, offset: 12, format: "float32x4" }],
};
const MIRRORED = { none: "none", front: "back", back: "front" } as const;
const KEEP_LEAST: GPUBlendComponent = { operation: "min", srcFactor: "one", dstFactor: "one" };

export class Maps {
  readonly layers: Layers;
  /** Each mesh's draws. */
  readonly draws: MeshDraws[];
  readonly #program: Program;
  readonly #groups: GPUBindGroup[];
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  constructor(resources: Resources, readonly casters: Casters, readonly settings: Settings, grid?: DoubtGrid) {
    const { device } = resources;
    this.layers = createLayers(resources, "shadow maps", STORAGES[settings.storage].format, settings);
    this.draws = casters.drawsFor(settings.casterFaces);
    const layout = groupLayout(device, ["uints", "uniform", "write"]);
    this.#program = { label: "casters", code: SHADERS.link("shadows/maps/caster"), groups: [layout] };
    const doubts = grid?.buffer ?? resources.buffer("unused doubt grid", 0, GPUBufferUsage.STORAGE);
    this.#groups = this.layers.targets.map((_, layer) => {
      const doubtSize = grid?.size ?? 0;
      const target = MAP_TARGET.pack({ layer, doubtSize, cellsPerTexel: doubtSize / settings.mapSize });
      return bindGroup(device, "casters", layout, [casters.masks.table.view, resources.uniform("map", target), doubts]);
    });
  }

  /** `allNew` says that every map is surely drawn, so that load operations can do the clearing. */
  encode(encoder: GPUCommandEncoder, jobs: readonly MapJob[], allNew: boolean, stamp?: Stamper): void {
    const packed = isPacked(this.settings);
    for (const { layer, batches, records, indirect } of jobs) {
      const view = this.layers.targets[layer];
      const label = `map ${layer}`;
      const clearByDraw = !allNew && (packed || indirect);
      const loadOp = clearByDraw || packed && layer > 0 ? "load" : "clear";
      const pass = encoder.beginRenderPass({
        label,
        timestampWrites: stamp?.(label),
        colorAttachments: packed ? [{ view, loadOp, storeOp: "store", clearValue: [1, 1, 1, 1] }] : [],
        depthStencilAttachment: packed
          ? undefined
          : { view, depthLoadOp: loadOp, depthStoreOp: "store", depthClearValue: 1 },
      });
      pass.setBindGroup(0, this.#groups[layer]);
      if (clearByDraw) {
        pass.setPipeline(this.#pipeline("clear", "none", layer));
        if (indirect) pass.drawIndirect(indirect.buffer, indirect.offset);
        else pass.draw(3);
      }
      const binder = new MeshBinder(pass);
      if (!indirect) pass.setVertexBuffer(1, records);
      batches.forEach(({ mesh: index, mirrored, first, count }, i) => {
        const mesh = this.casters.meshes[index];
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
    const packed = isPacked(this.settings);
    const key = kind + cullMode + (packed ? layer : "");
    if (!this.#pipelines.has(key)) {
      const { format } = STORAGES[this.settings.storage];
      const clear = kind === "clear";
      const doubtful = kind === "cutOut" && this.settings.filter === "exact";
      const state: RenderState = {
        vertex: `${kind}Vertex`,
        fragment: doubtful ? "doubtFragment" : kind === "cutOut" ? "cutOutFragment" : "packedFragment",
        buffers: clear ? [] : [kind === "cutOut" ? CUT_OUT_LAYOUT : OPAQUE_LAYOUT, RECORD_LAYOUT],
        primitive: { cullMode },
      };
      if (packed) {
        const blend = clear ? undefined : { color: KEEP_LEAST, alpha: KEEP_LEAST };
        state.targets = [{ format, blend, writeMask: 1 << layer }];
      } else {
        state.targets = kind === "cutOut" ? [] : undefined;
        state.depthStencil = { format, depthWriteEnabled: !doubtful, depthCompare: clear ? "always" : "less" };
      }
      this.#pipelines.set(key, renderPipeline(this.casters.device, this.#program, state));
    }
    return this.#pipelines.get(key)!;
  }
}
