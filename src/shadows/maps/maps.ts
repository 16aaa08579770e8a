// The depth passes: one for each map that is drawn.
import { bind, type Bound } from "../../gpu/bindings.ts";
import { Drawer } from "../../gpu/draws/drawer.ts";
import { type Draw, type Look, type Step, stepsOf } from "../../gpu/draws/steps.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import type { Resources } from "../../gpu/resources.ts";
import { SAMPLED } from "../../gpu/table.ts";
import type { Casters } from "../casters/casters.ts";
import type { Batch } from "../casters/draw_list.ts";
import { batchAt, type DrawTable } from "../casters/draw_table.ts";
import type { MapJob } from "../casters/map_job.ts";
import { CasterPipelines } from "./caster_pipelines.ts";
import type { MapSpec } from "./map_spec.ts";
import { createMapTexture, isPacked, type Layers, layersOf, STORAGES } from "./storage.ts";

const MIRRORED = { none: "none", front: "back", back: "front" } as const;

interface CasterLook extends Look {
  kind: "opaque" | "cutOut";
  cull: GPUCullMode;
  unbuilt: boolean;
}

const isHeld = ({ kind, unbuilt }: CasterLook, holds: MapSpec["holds"]): boolean =>
  holds === "all" || holds === (unbuilt ? "unbuilt" : kind === "cutOut" ? "cutOuts" : "opaque");

export class Maps {
  readonly layers: Layers;
  readonly #pipelines: CasterPipelines;
  readonly #masks: Bound;
  readonly #drawers: Drawer[];
  readonly #drawsOf: (batches: readonly Batch[]) => Draw<CasterLook>[];
  #listed?: { batches: readonly Batch[]; steps: Step<CasterLook>[] };
  /** Each map's last job. When the very same one comes again, its draw calls are replayed from a render bundle. */
  readonly #last: { job: MapJob; clearByDraw: boolean; masks: GPUBindGroup; bundle?: [GPURenderBundle] }[] = [];

  constructor(resources: Resources, readonly casters: Casters, readonly draws: DrawTable, readonly spec: MapSpec) {
    const { device } = resources;
    const texture = spec.lent ?? createMapTexture(resources, spec.label, STORAGES[spec.storage].format, spec);
    this.layers = layersOf(texture, spec.cascades);
    this.#pipelines = new CasterPipelines(device, spec);
    this.#masks = bind(device, "casters", [[SAMPLED.binding, casters.masks.table]]);
    const meshes = spec.offset?.normals ? casters.meshes.withNormals : casters.meshes.list;
    this.#drawsOf = draws.lister(({ mesh, unbuilt }, cull, mirrored): CasterLook => {
      const { vertices, indices, cutOut } = meshes[mesh]!;
      return { vertices, indices, kind: cutOut ? "cutOut" : "opaque", cull: mirrored ? MIRRORED[cull] : cull, unbuilt };
    });
    this.#drawers = this.layers.targets.map(() => new Drawer(resources, casters.mergeSpace, 1));
  }

  /** `allNew` says that every map is surely drawn, so that load operations can do the clearing. */
  encode(encoder: GPUCommandEncoder, jobs: readonly MapJob[], allNew: boolean, stamp?: Stamper): void {
    const packed = isPacked(this.spec);
    const { group: masks } = this.#masks;
    for (const job of jobs) {
      const { layer, batches, over, indirect } = job;
      const view = this.layers.targets[layer];
      const label = `map ${layer}`;
      const clearByDraw = !allNew && (packed || !!indirect);
      const loadOp = over || clearByDraw || packed && layer > 0 ? "load" : "clear";
      if (this.#listed?.batches !== batches) this.#listed = { batches, steps: this.#stepsOf(batches, this.spec.holds) };
      const { steps } = this.#listed;
      this.#drawers[layer].merge(encoder, steps, job, () => stamp?.(label));
      const pass = encoder.beginRenderPass({
        label,
        timestampWrites: stamp?.(label),
        colorAttachments: packed ? [{ view, loadOp, storeOp: "store", clearValue: [1, 1, 1, 1] }] : [],
        depthStencilAttachment: packed
          ? undefined
          : { view, depthLoadOp: loadOp, depthStoreOp: "store", depthClearValue: 1 },
      });
      const last = this.#last[layer];
      if (last?.job !== job || last.clearByDraw !== clearByDraw || last.masks !== masks) {
        this.#last[layer] = { job, clearByDraw, masks };
        this.#draw(pass, job, steps, clearByDraw);
      } else pass.executeBundles(last.bundle ??= [this.#bundleOf(job, steps, clearByDraw)]);
      pass.end();
    }
  }

  #bundleOf(job: MapJob, steps: readonly Step<CasterLook>[], clear: boolean): GPURenderBundle {
    const { format } = STORAGES[this.spec.storage];
    const label = `map ${job.layer}`;
    const formats = isPacked(this.spec) ? { colorFormats: [format] } : { colorFormats: [], depthStencilFormat: format };
    const encoder = this.casters.device.createRenderBundleEncoder({ label, ...formats });
    this.#draw(encoder, job, steps, clear);
    return encoder.finish({ label });
  }

  #draw(
    pass: GPURenderPassEncoder | GPURenderBundleEncoder,
    job: MapJob,
    steps: readonly Step<CasterLook>[],
    clear: boolean,
  ): void {
    const { layer, indirect } = job;
    const { offset } = this.spec;
    pass.setBindGroup(0, this.#masks.group);
    if (offset) pass.setBindGroup(1, offset.groups[layer]);
    if (clear) {
      pass.setPipeline(this.#pipelines.of("clear", "none", layer));
      if (indirect) pass.drawIndirect(indirect.buffer, indirect.offset);
      else pass.draw(3);
    }
    this.#drawers[layer].draw(pass, steps, job, ({ kind, cull }, slotted) => {
      pass.setPipeline(this.#pipelines.of(kind, cull, layer, slotted));
    });
  }

  /** For each draw call of `batches`, the batches that it draws. */
  callsOf(batches: readonly Batch[]): number[][] {
    return this.#stepsOf(batches, "all").map((step) =>
      ("members" in step ? step.members : [step]).map(({ offset }) => batchAt(offset))
    );
  }

  #stepsOf(batches: readonly Batch[], holds: MapSpec["holds"]): Step<CasterLook>[] {
    const draws = this.#drawsOf(batches).filter(({ look }) => isHeld(look, holds));
    return stepsOf(draws, this.spec.instancing === "on");
  }
}
