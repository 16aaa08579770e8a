import { type Coverage, fitCascades } from "../../cascades/cascades.ts";
import { FRONT_BAND } from "../../cascades/fit.ts";
import type { Plane } from "../../cascades/frustum.ts";
import { type LightBasis, lightBoxAround, toLight } from "../../cascades/light.ts";
import { type Box, cornersOf, extentAlong, scale, type Vec3 } from "../../cascades/vector.ts";
import { type Batch, clipFromWorld, DrawList } from "../casters/draw_list.ts";
import type { MapJob, Patch } from "../casters/map_job.ts";
import type { PassContext } from "../context.ts";
import type { AnyOwnFrame, FramePlan } from "../frame.ts";
import { keepsStillApart } from "../maps/still_maps.ts";
import { packCascades } from "./cascade_buffer.ts";
import { type Fitted, type Fitter, isSame } from "./fitter.ts";

/** What a map was drawn from. */
interface Held {
  /** With the height of the floor, which decides what is left out. */
  coverage: [LightBasis, Coverage | undefined, floor: number | false];
  casters: number;
  version: number;
  /** When still casters are kept apart: how many there were, and the world-space box round the others. */
  still?: number;
  touched?: Box;
}

/** The draws that bring one map up to date, and those of its still casters' map if that has changed too. */
type Change = Pick<MapJob, "layer" | "batches" | "over"> & { still?: Batch[] };

/** The texels of a map that lie under `points`, with one more on each side for rounding. */
function patchUnder(points: Vec3[], { min, max }: Box, { basis, mapSize }: FramePlan): Patch {
  const under = lightBoxAround(basis, points);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [under.min[axis], under.max[axis]].map((at, side) => {
      const texel = Math.floor((at - min[axis]) / (max[axis] - min[axis]) * mapSize) + 3 * side - 1;
      return Math.min(Math.max(texel, 0), mapSize);
    })
  );
  return { left, top, right: Math.max(left, right), bottom: Math.max(top, bottom) };
}

/**
 * Rows that draw what lies in front of a cut map. Depth is mirrored about `FRONT_BAND` and pancaked to within it, so
 * the near plane clips away all that lies behind, and no depth clamping is needed.
 */
function pancakedRows(rows: number[], { min, max }: Box, { basis, scene }: FramePlan): number[] {
  const sceneStart = (extentAlong(basis[2], scene)[0] - min[2]) / (max[2] - min[2]);
  const factor = FRONT_BAND / (1 - 2 * Math.min(sceneStart, 0));
  return rows.map((value, i) => i < 8 ? value : ((i === 11 ? FRONT_BAND : 0) - value) * factor);
}

/** The `tight` and `stable` fits, which need only the camera, and so fit and cull on the CPU. */
export class SliceFitter implements Fitter {
  readonly #list: DrawList;
  readonly #held: Held[] = [];

  constructor(readonly context: PassContext) {
    this.#list = new DrawList(context.resources, context.casters.clusters);
  }

  encode(_encoder: GPUCommandEncoder, _frame: AnyOwnFrame, plan: FramePlan, mayKeep: boolean): Fitted {
    const { settings, resources, grid } = this.context;
    const list = this.#list;
    const cascades = fitCascades(plan.range, settings, plan);
    if (!mayKeep) this.#held.length = 0;
    list.clear();
    const changes = cascades.flatMap(({ coverage }, layer) => this.#changeTo(layer, coverage, plan) ?? []);
    const records = list.upload();
    const jobs = changes.map(({ layer, batches, over }) => ({ layer, batches, over, records }));
    const stillJobs = changes.flatMap(({ layer, still }) => still ? [{ layer, batches: still, records }] : []);
    const redraw = jobs.reduce((bits, { layer }) => bits | 1 << layer, 0);
    const packed = packCascades(cascades, toLight(plan.basis, plan.frustum.eye), redraw);
    resources.device.queue.writeBuffer(this.context.cascades, 0, packed);
    grid?.jobs.replace(jobs, list.records);
    return { jobs, stillJobs, allNew: jobs.length === cascades.length };
  }

  /** What to draw into a map, unless it may be kept. */
  #changeTo(layer: number, coverage: Coverage | undefined, plan: FramePlan): Change | undefined {
    const { casters, settings } = this.context;
    const { tlas } = casters;
    const { version, changedAt } = tlas;
    const held = this.#held[layer];
    const key: Held["coverage"] = [plan.basis, coverage, plan.skipFloor && tlas.bounds.min[1]];
    const sameBox = isSame(held?.coverage, key);
    if (sameBox && held.version === version) return undefined;
    const volume = settings.cull === "on" && coverage ? coverage.casterVolume : [];
    const instances = coverage ? casters.within(volume, plan.skipFloor) : new Uint32Array();
    const now = this.#held[layer] = { ...held, coverage: key, casters: instances.length, version };
    // An instance that came in has changed since; if none did, one that left has made the list shorter.
    const isSameAsHeld = (list: Uint32Array, count?: number) =>
      sameBox && list.length === count && list.every((i) => changedAt[i] <= held.version);
    if (isSameAsHeld(instances, held?.casters)) return undefined;
    if (!keepsStillApart(settings)) return { layer, batches: this.#batchesOf(instances, coverage, volume, plan) };

    const isStill = (instance: number) => !tlas.hasMoved(instance);
    const still = instances.filter(isStill);
    const moving = instances.filter((instance) => !isStill(instance));
    now.still = still.length;
    now.touched = coverage && moving.length > 0 ? tlas.boundsOf(moving) : undefined;
    const sameStill = isSameAsHeld(still, held?.still);
    const { mapSize } = settings;
    return {
      layer,
      still: sameStill ? undefined : this.#batchesOf(still, coverage, volume, plan, isStill),
      batches: this.#batchesOf(moving, coverage, volume, plan, (instance) => !isStill(instance)),
      over: sameStill && coverage
        ? patchUnder([held.touched, now.touched].flatMap((box) => box ? cornersOf(box) : []), coverage.box, plan)
        : { left: 0, top: 0, right: mapSize, bottom: mapSize },
    };
  }

  /** The draws of `instances`; and if the map is cut, of those in front of it for which `belongs` holds. */
  #batchesOf(
    instances: Uint32Array,
    coverage: Coverage | undefined,
    volume: Plane[],
    plan: FramePlan,
    belongs: (instance: number) => boolean = () => true,
  ): Batch[] {
    if (!coverage) return [];
    const { casters, settings } = this.context;
    const { box } = coverage;
    const rows = clipFromWorld(plan.basis, box);
    const batches = this.#list.add(
      casters.clusters.drawInstancesOf(instances, volume),
      rows,
      settings.instancing === "on",
    );
    if (!box.cut) return batches;
    const front = [...volume, { normal: scale(plan.basis[2], -1), offset: box.min[2] }];
    const inFront = casters.clusters.drawInstancesOf(casters.within(front).filter(belongs), front);
    const pancaked = this.#list.add(inFront, pancakedRows(rows, box, plan), settings.instancing === "on");
    return [...batches, ...pancaked.map((batch) => ({ ...batch, pancaked: true }))];
  }

  instanceCounts(jobs: readonly MapJob[]): Promise<number[][]> {
    return Promise.resolve(jobs.map(({ batches }) => batches.map(({ count }) => count)));
  }
}
