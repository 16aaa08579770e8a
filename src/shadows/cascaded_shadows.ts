// One configuration's maps over a set of casters: fit, cull, draw.
import { readBuffer } from "../gpu/readback.ts";
import { Resources } from "../gpu/resources.ts";
import type { Settings } from "../settings/settings.ts";
import type { Casters } from "./casters/casters.ts";
import type { MapJob } from "./casters/map_job.ts";
import type { PassContext } from "./context.ts";
import { tracesBeams } from "./exact/beams.ts";
import { cutOutBytes, cutOutSpec } from "./exact/cut_out_depths.ts";
import { gridBytes, SilhouetteGrid } from "./exact/silhouette_grid.ts";
import { CASCADES, unpackCascades } from "./fit/cascade_buffer.ts";
import type { Fitter } from "./fit/fitter.ts";
import { SampleFitter } from "./fit/sample_fitter.ts";
import { SliceFitter } from "./fit/slice_fitter.ts";
import { type AnyOwnFrame, planFrame } from "./frame.ts";
import { Lookup } from "./lookup/lookup.ts";
import { DISTANT_MAP_BYTES, DistantMap, hasDistantMap } from "./maps/distant_map.ts";
import type { MapSpec } from "./maps/map_spec.ts";
import { Maps } from "./maps/maps.ts";
import { Moments } from "./maps/moments.ts";
import { OptionalMaps } from "./maps/optional_maps.ts";
import { keepsStillApart, stillBytes, StillMaps } from "./maps/still_maps.ts";
import { checkMapsFit, mapBytes } from "./maps/storage.ts";

/** What one cascade did in a frame. */
export interface CascadeStats {
  /** The distances that it serves, in world units. */
  near: number;
  far: number;
  /** False when its map was kept from an earlier frame. */
  redrawn: boolean;
  /** Draw calls that drew anything. */
  draws: number;
  triangles: number;
}

/** Under the exact filter, casters that are still being built have plain maps of their own. */
const unbuiltSpec = (settings: Settings): MapSpec & Settings => ({
  ...settings,
  label: "maps of unbuilt casters",
  holds: "unbuilt",
  storage: "depth32",
});

/** All the maps and their moments; under the exact filter, also the BVH, the edges and the silhouette depth grids. */
export function shadowPassBytes(casters: Casters, settings: Settings): number {
  if (settings.filter !== "exact") {
    return mapBytes(settings) + stillBytes(settings) + (hasDistantMap(settings) ? DISTANT_MAP_BYTES : 0);
  }
  const silhouettes = gridBytes(settings) + (casters.masks.any ? cutOutBytes(settings) : 0);
  const { edges, rays } = casters.traced;
  const unbuilt = casters.unbuilt.size > 0 ? mapBytes(unbuiltSpec(settings)) : 0;
  return mapBytes(settings) + unbuilt + silhouettes + edges.table.bytes + rays.table.bytes;
}

function assembleParts(resources: Resources, casters: Casters, settings: Settings, lent?: GPUTexture) {
  const { UNIFORM, STORAGE, COPY_SRC } = GPUBufferUsage;
  const cascades = resources.buffer("cascades", CASCADES.bytes, UNIFORM | STORAGE | COPY_SRC);
  const grid = settings.filter === "exact" ? new SilhouetteGrid(resources, casters, settings, cascades) : undefined;
  const context: PassContext = { resources, casters, settings, cascades, grid };
  const draws = casters.drawsFor(settings.casterFaces);
  const holds = grid ? "opaque" : "all";
  const maps = new Maps(resources, casters, draws, { ...settings, label: "shadow maps", holds, lent });
  const cutOuts = grid && new OptionalMaps(resources, casters, draws, cutOutSpec(settings));
  const unbuilt = grid && new OptionalMaps(resources, casters, draws, unbuiltSpec(settings));
  cutOuts?.keep(casters.masks.any);
  if (tracesBeams(settings)) casters.masks.keepDistances();
  const still = keepsStillApart(settings) ? new StillMaps(resources, maps) : undefined;
  const moments = settings.filter === "evsm" ? new Moments(resources, settings, maps.layers) : undefined;
  const distant = hasDistantMap(settings) ? new DistantMap(resources, casters, settings) : undefined;
  const fitter: Fitter = settings.fit === "samples" ? new SampleFitter(context) : new SliceFitter(context);
  const lookup = new Lookup(context, { maps, moments, cutOuts, unbuilt, distant: distant?.maps });
  return { ...context, maps, still, cutOuts, unbuilt, moments, distant, fitter, lookup };
}

export class CascadedShadows implements Disposable {
  readonly lookup: Lookup;
  readonly #parts: ReturnType<typeof assembleParts>;
  #jobs: readonly MapJob[] = [];
  #mayKeep = false;

  /** `lent` is a texture for the maps. Once anything else has drawn into it, call `invalidate`. */
  constructor(readonly casters: Casters, readonly settings: Settings, lent?: GPUTexture) {
    checkMapsFit(settings, casters.device.limits);
    const resources = new Resources(casters.device);
    this.#parts = resources.orDispose(() => assembleParts(resources, casters, settings, lent));
    this.lookup = this.#parts.lookup;
  }

  /** Makes the next frame draw every map. */
  invalidate(): void {
    this.#mayKeep = false;
  }

  /** The casters must be up to date. `first` may encode work that binds the lookup. Its textures can be replaced until then. */
  encode(encoder: GPUCommandEncoder, frame: AnyOwnFrame, first?: () => void): void {
    const { fitter, grid, maps, still, cutOuts, unbuilt, moments, distant } = this.#parts;
    const { casters } = this;
    const plan = planFrame(frame, this.settings, casters);
    const anyNew = [cutOuts?.keep(casters.masks.any), unbuilt?.keep(casters.unbuilt.size > 0)].includes(true);
    const mayKeep = this.#mayKeep && !anyNew;
    // If this frame fails part way, the maps hold nothing that the next may rely on.
    this.#mayKeep = false;
    first?.();
    this.lookup.write(plan, frame.size);
    const { jobs, stillJobs = [], allNew } = fitter.encode(encoder, frame, plan, mayKeep);
    if (jobs.length > 0) grid?.encode(encoder, allNew, frame.stamp);
    still?.encode(encoder, stillJobs, jobs, frame.stamp);
    maps.encode(encoder, jobs, allNew, frame.stamp);
    for (const optional of [cutOuts, unbuilt]) optional?.maps?.encode(encoder, jobs, allNew, frame.stamp);
    moments?.encode(encoder, jobs, frame.stamp);
    distant?.encode(encoder, plan.basis, plan.distant, mayKeep, frame.stamp);
    this.#jobs = [...stillJobs, ...jobs];
    this.#mayKeep = this.settings.cache !== "off";
  }

  /** Describes the last frame that was submitted. It waits for the GPU. */
  async readStats(): Promise<CascadeStats[]> {
    const { fitter, cascades, maps } = this.#parts;
    const { device, clusters } = this.casters;
    const jobs = this.#jobs;
    // Meshes may come and go during the wait, so what is needed of them is noted first.
    const described = jobs.map(({ batches }) => ({
      calls: maps.callsOf(batches),
      triangles: batches.map(({ cluster }) => clusters.list[cluster].indexCount / 3),
    }));
    const [data, counts] = await Promise.all([readBuffer(device, cascades), fitter.instanceCounts(jobs)]);
    const stats = unpackCascades(new Float32Array(data), this.settings.cascades)
      .map((cascade) => ({ ...cascade, draws: 0, triangles: 0 }));
    jobs.forEach(({ layer }, job) => {
      const { calls, triangles } = described[job];
      stats[layer].draws += calls.filter((batches) => batches.some((batch) => counts[job][batch] > 0)).length;
      triangles.forEach((each, batch) => stats[layer].triangles += counts[job][batch] * each);
    });
    return stats;
  }

  [Symbol.dispose](): void {
    this.#parts.resources[Symbol.dispose]();
  }
}
