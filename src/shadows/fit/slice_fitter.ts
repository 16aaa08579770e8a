import { type Coverage, fitCascades } from "../../cascades/cascades.ts";
import { type LightBasis, toLight, toWorld } from "../../cascades/light.ts";
import { type Box, centreOf, scale } from "../../cascades/vector.ts";
import { GrowingBuffer } from "../../gpu/resources.ts";
import { TRANSFORM_LENGTH } from "../../scene/scene.ts";
import { type Batch, DrawList, rowsAbout } from "../casters/draw_list.ts";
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

function clipFromWorld(basis: LightBasis, box: Box): number[] {
  const [x, y] = centreOf(box);
  const axes = [2, -2, 1].map((span, axis) => scale(basis[axis], span / (box.max[axis] - box.min[axis])));
  return rowsAbout(axes, toWorld(basis, [x, y, box.min[2]]));
}

/** The `tight` and `stable` fits, which need only the camera, and so fit and cull on the CPU. */
export class SliceFitter implements Fitter {
  readonly #list: DrawList;
  readonly #records: GrowingBuffer;
  readonly #held: Held[] = [];

  constructor(readonly context: PassContext) {
    this.#list = new DrawList(context.casters.tree);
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
    return coverage
      ? this.#list.add(instances, clipFromWorld(plan.basis, coverage.box), settings.instancing === "on")
      : [];
  }

  instanceCounts(jobs: readonly MapJob[]): Promise<number[][]> {
    return Promise.resolve(jobs.map(({ batches }) => batches.map(({ count }) => count)));
  }
}
