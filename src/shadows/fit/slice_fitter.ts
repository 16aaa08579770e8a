import { type Coverage, fitCascades } from "../../cascades/cascades.ts";
import { FRONT_BAND } from "../../cascades/fit.ts";
import { lightBoxAround, toLight } from "../../cascades/light.ts";
import { type Box, cornersOf, scale } from "../../cascades/vector.ts";
import { GrowingBuffer } from "../../gpu/resources.ts";
import { TRANSFORM_LENGTH } from "../../scene/scene.ts";
import { type Batch, CASTER_PUSH, clipFromWorld, DrawList } from "../casters/draw_list.ts";
import type { MapJob } from "../casters/map_job.ts";
import type { PassContext } from "../context.ts";
import type { FramePlan, OwnFrame } from "../frame.ts";
import { packCascades } from "./cascade_buffer.ts";
import type { Fitted, Fitter } from "./fitter.ts";

/** What a map was drawn from. */
interface Held {
  coverage: string;
  casters: number;
  version: number;
}

/**
 * Rows that draw what lies in front of a cut map. Depth is mirrored about `FRONT_BAND` and squashed to within it, so
 * the near plane clips away all that lies behind, and no depth clamping is needed.
 */
function squashedRows(rows: number[], { min, max }: Box, { basis, scene }: FramePlan): number[] {
  const sceneStart = (lightBoxAround(basis, cornersOf(scene)).min[2] - min[2]) / (max[2] - min[2]);
  const factor = FRONT_BAND / (1 - 2 * Math.min(sceneStart, 0));
  return rows.map((value, i) => i < 8 ? value : ((i === 11 ? FRONT_BAND : 0) - value) * factor);
}

/** The `tight` and `stable` fits, which need only the camera, and so fit and cull on the CPU. */
export class SliceFitter implements Fitter {
  readonly #list: DrawList;
  readonly #records: GrowingBuffer;
  readonly #held: Held[] = [];

  constructor(readonly context: PassContext) {
    this.#list = new DrawList(context.casters.tree, CASTER_PUSH);
    this.#records = new GrowingBuffer(context.resources, "caster matrices", GPUBufferUsage.VERTEX);
  }

  encode(_encoder: GPUCommandEncoder, _frame: OwnFrame, plan: FramePlan, mayKeep: boolean): Fitted {
    const { settings, resources, grid } = this.context;
    const list = this.#list;
    const cascades = fitCascades(plan.range, settings, plan);
    if (!mayKeep) this.#held.length = 0;
    list.clear();
    const drawn = cascades.flatMap(({ coverage }, layer) => {
      const batches = this.#batchesIfChanged(layer, coverage, plan);
      return batches ? [{ layer, batches }] : [];
    });
    const records = this.#records.write(list.records, list.length * TRANSFORM_LENGTH);
    const jobs = drawn.map((job) => ({ ...job, records }));
    const redraw = jobs.reduce((bits, { layer }) => bits | 1 << layer, 0);
    const packed = packCascades(cascades, toLight(plan.basis, plan.frustum.eye), redraw);
    resources.device.queue.writeBuffer(this.context.cascades, 0, packed);
    grid?.listJobs(jobs, list.records);
    return { jobs, allNew: jobs.length === cascades.length };
  }

  #batchesIfChanged(layer: number, coverage: Coverage | undefined, plan: FramePlan): Batch[] | undefined {
    const { casters, settings } = this.context;
    const { version, movedAt } = casters.tree;
    const held = this.#held[layer];
    const key = JSON.stringify([plan.basis, coverage]);
    const sameBox = held?.coverage === key;
    if (sameBox && held.version === version) return undefined;
    const volume = settings.cull === "on" ? coverage?.casterVolume : [];
    const instances = coverage ? casters.within(volume!, plan.skipFloor) : new Uint32Array();
    this.#held[layer] = { coverage: key, casters: instances.length, version };
    // An instance that came in has moved since; if none did, one that left has made the list shorter.
    const sameCasters = sameBox && held.casters === instances.length &&
      instances.every((i) => movedAt[i] <= held.version);
    if (sameCasters) return undefined;
    if (!coverage) return [];
    const { box } = coverage;
    const rows = clipFromWorld(plan.basis, box);
    const batches = this.#list.add(instances, rows, settings.instancing === "on");
    if (!box.cut) return batches;
    const inFront = casters.within([...volume!, { normal: scale(plan.basis[2], -1), offset: box.min[2] }]);
    const squashed = this.#list.add(inFront, squashedRows(rows, box, plan), settings.instancing === "on");
    return [...batches, ...squashed.map((batch) => ({ ...batch, squashed: true }))];
  }

  instanceCounts(jobs: readonly MapJob[]): Promise<number[][]> {
    return Promise.resolve(jobs.map(({ batches }) => batches.map(({ count }) => count)));
  }
}
