// The depth passes: one for each map that is drawn.
import { bindGroup } from "../../gpu/bindings.ts";
import { Drawer } from "../../gpu/draws/drawer.ts";
import { type Draw, type Look, Looks, type Step, stepsOf } from "../../gpu/draws/steps.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import { batchAt, drawOffset, type PieceDraws } from "../casters/candidates.ts";
import type { Casters } from "../casters/casters.ts";
import type { Batch } from "../casters/draw_list.ts";
import type { MapJob } from "../casters/map_job.ts";
import { CasterPipelines } from "./caster_pipelines.ts";
import { createMapTexture, isPacked, type Layers, layersOf, type LayerSpec, STORAGES } from "./storage.ts";

const MIRRORED = { none: "none", front: "back", back: "front" } as const;

/** A shader that moves the casters' vertices. It has the entry points of `caster.wesl`, and may read a normal. */
export interface VertexOffset {
  code: string;
  /** Its own bindings, at group 1: their layout, and a group for each map. */
  layout: GPUBindGroupLayout;
  groups: readonly GPUBindGroup[];
  /** Whether the draws are of `Casters.withNormals`. If not, the normal is the position again. */
  normals: boolean;
}

/** A set of maps, one for each cascade, and what is drawn into it. */
export interface MapSpec extends LayerSpec {
  label: string;
  /** Every caster; or only the opaque ones; or only the cut-outs, with their holes filled in. */
  holds: "all" | "opaque" | "cutOuts";
  /** Whether different meshes may share a draw, or only the clusters of one. Without it, no draws are merged. */
  instancing?: Settings["instancing"];
  /** A texture to draw into, in place of a new one. */
  lent?: GPUTexture;
  bias?: Pick<GPUDepthStencilState, "depthBias" | "depthBiasSlopeScale">;
  offset?: VertexOffset;
}

interface CasterLook extends Look {
  kind: "opaque" | "cutOut";
  cull: GPUCullMode;
}

export class Maps {
  readonly layers: Layers;
  readonly #pipelines: CasterPipelines;
  readonly #group: GPUBindGroup;
  readonly #drawers: Drawer[];
  readonly #looks = new Looks<CasterLook>();

  /** `draws` has each piece's. */
  constructor(resources: Resources, readonly casters: Casters, readonly draws: PieceDraws[], readonly spec: MapSpec) {
    const { device } = resources;
    const texture = spec.lent ?? createMapTexture(resources, spec.label, STORAGES[spec.storage].format, spec);
    this.layers = layersOf(texture, spec.cascades);
    this.#pipelines = new CasterPipelines(device, spec);
    this.#group = bindGroup(device, "casters", this.#pipelines.layout, [casters.masks.table.view]);
    this.#drawers = this.layers.targets.map(() => new Drawer(resources, casters.mergeSpace, 1));
  }

  /** `allNew` says that every map is surely drawn, so that load operations can do the clearing. */
  encode(encoder: GPUCommandEncoder, jobs: readonly MapJob[], allNew: boolean, stamp?: Stamper): void {
    const packed = isPacked(this.spec);
    const { holds, offset } = this.spec;
    let steps: Step<CasterLook>[] = [];
    jobs.forEach((job, i) => {
      const { layer, batches, over, indirect } = job;
      const view = this.layers.targets[layer];
      const label = `map ${layer}`;
      const clearByDraw = !allNew && (packed || indirect);
      const loadOp = over || clearByDraw || packed && layer > 0 ? "load" : "clear";
      if (batches !== jobs[i - 1]?.batches) steps = this.#stepsOf(batches, holds);
      this.#drawers[layer].merge(encoder, steps, job, () => stamp?.(label));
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
        pass.setPipeline(this.#pipelines.of("clear", "none", layer));
        if (indirect) pass.drawIndirect(indirect.buffer, indirect.offset);
        else pass.draw(3);
      }
      this.#drawers[layer].draw(
        pass,
        steps,
        job,
        ({ kind, cull }, merged) => pass.setPipeline(this.#pipelines.of(kind, cull, layer, merged)),
      );
      pass.end();
    });
  }

  /** How many of the draw calls for `batches` draw anything, if those have `counts` instances. */
  callsOf(batches: readonly Batch[], counts: readonly number[]): number {
    const draws = ({ offset }: Draw) => counts[batchAt(offset)] > 0;
    return this.#stepsOf(batches, "all").filter((step) => "members" in step ? step.members.some(draws) : draws(step))
      .length;
  }

  #stepsOf(batches: readonly Batch[], holds: MapSpec["holds"]): Step<CasterLook>[] {
    const { casters, spec: { offset, instancing } } = this;
    const { list, arranged } = casters.pieces;
    const meshes = offset?.normals ? casters.withNormals : casters.meshes;
    const draws: Draw<CasterLook>[] = [];
    batches.forEach(({ piece, mirrored, first, count, squashed }, i) => {
      const { mesh } = list[piece];
      const { vertices, indices, baseVertex, cutOut } = meshes[mesh];
      if (holds === (cutOut ? "opaque" : "cutOuts")) return;
      const slot = instancing && arranged[mesh].single && !squashed ? mesh : undefined;
      this.draws[piece].parts.forEach(({ firstIndex, indexCount, cull }, part) => {
        const look = this.#looks.of(piece, part, mirrored, () => ({
          vertices,
          indices,
          kind: cutOut ? "cutOut" : "opaque",
          cull: mirrored ? MIRRORED[cull] : cull,
        }));
        draws.push({ look, firstIndex, indexCount, baseVertex, first, count, offset: drawOffset(i, part), slot });
      });
    });
    return stepsOf(draws, instancing === "on");
  }
}
