// The list of the exact filter's work on the casters in the maps. See `jobs.wesl`.
import { TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import { DISPATCH_ROW } from "../../gpu/dispatch.ts";
import { GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import { triangleAfter } from "../../rays/mesh_level.ts";
import type { Casters } from "../casters/casters.ts";
import { Freshness } from "../casters/clusters.ts";
import type { Batch } from "../casters/draw_list.ts";
import type { MapJob } from "../casters/map_job.ts";
import { SHADERS } from "../shaders.ts";

const JOB_ITEMS = SHADERS.constant("shadows/exact/jobs", "JOB_ITEMS");
const JOB = SHADERS.struct("shadows/exact/jobs", "Job");
/** The words before the list. */
const HEADER = SHADERS.struct("shadows/exact/jobs", "Jobs").size;
/** A binding must hold the header and one job, even if it is never written. */
export const LEAST_JOB_BYTES = 4 * HEADER + JOB.bytes;

/** The words of a `JobRange`. */
export type JobRange = readonly [firstEdge: number, edgeCount: number, firstTriangle: number, triangleCount: number];

const NO_RANGE: JobRange = [0, 0, 0, 0];

export class Jobs {
  readonly #ranges: JobRange[] = [];
  readonly #freshness = new Freshness();
  readonly #list: GrowingBuffer;
  /** When the CPU lists them: each map's, since those of a map that is kept are still needed. */
  readonly #ofMaps: { words: Uint32Array; triangles: number }[] = [];

  constructor(resources: Resources, readonly casters: Casters, readonly cascades: number) {
    this.#list = new GrowingBuffer(resources, "casters' jobs", GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT);
    this.#list.reserve(LEAST_JOB_BYTES);
  }

  get buffer(): GPUBuffer {
    return this.#list.buffer;
  }

  /** A cluster's whole range. It is empty until the cluster's mesh has been built. */
  rangeOf(cluster: number): JobRange {
    const { clusters: { list, stamps }, traced: { edges, rays } } = this.casters;
    if (this.#freshness.renews(cluster, stamps)) {
      const { mesh, part, unbuilt, firstTriangle, triangleCount } = list[cluster];
      while (this.#ranges.length <= cluster) this.#ranges.push(NO_RANGE);
      this.#ranges[cluster] = unbuilt
        ? NO_RANGE
        : [...edges.rangeOf(mesh, part), triangleAfter(rays.levels[mesh]!.end, firstTriangle), triangleCount];
    }
    return this.#ranges[cluster];
  }

  #countOf(batches: readonly Batch[]): number {
    return batches.reduce((sum, { cluster, count }) => {
      const range = this.rangeOf(cluster);
      return sum + count * Math.ceil(Math.max(range[1], range[3]) / JOB_ITEMS);
    }, 0);
  }

  /** Starts an empty list, with room for the GPU to add every one of `batches` to every cascade. */
  reserve(batches: readonly Batch[]): void {
    this.#list.reserve(LEAST_JOB_BYTES + JOB.bytes * this.cascades * this.#countOf(batches));
    this.#list.write(Uint32Array.of(0, 0, 1, 0, 0));
  }

  /** Replaces the jobs of `maps`, whose casters the CPU knows. `records` holds their matrices. */
  replace(maps: readonly MapJob[], records: Float32Array): void {
    if (maps.length === 0) return;
    for (const map of maps) this.#ofMaps[map.layer] = this.#jobsOf(map, new Uint32Array(records.buffer));
    const count = this.#ofMaps.reduce((sum, { words }) => sum + words.length / JOB.size, 0);
    const triangles = this.#ofMaps.reduce((sum, { triangles }) => sum + triangles, 0);
    const all = new Uint32Array(HEADER + (count + 1) * JOB.size);
    all.set([Math.min(count, DISPATCH_ROW), Math.ceil(count / DISPATCH_ROW), 1, count, triangles]);
    let at = HEADER;
    this.#ofMaps.forEach(({ words }) => {
      all.set(words, at);
      at += words.length;
    });
    this.#list.write(all);
  }

  #jobsOf(map: MapJob, rows: Uint32Array): { words: Uint32Array; triangles: number } {
    const batches = map.batches.filter(({ pancaked }) => !pancaked);
    const words = new Uint32Array(this.#countOf(batches) * JOB.size);
    const [range, layer] = [JOB.wordOf("range"), JOB.wordOf("layer")];
    let at = 0, triangles = 0;
    for (const { cluster, first, count } of batches) {
      const [firstEdge, edgeCount, firstTriangle, triangleCount] = this.rangeOf(cluster);
      triangles += count * triangleCount;
      for (let record = first; record < first + count; record++) {
        for (let done = 0; done < Math.max(edgeCount, triangleCount); done += JOB_ITEMS, at += JOB.size) {
          for (let i = 0; i < TRANSFORM_LENGTH; i++) words[at + i] = rows[record * TRANSFORM_LENGTH + i];
          words[at + range] = firstEdge + done;
          words[at + range + 1] = Math.min(JOB_ITEMS, Math.max(edgeCount - done, 0));
          words[at + range + 2] = triangleAfter(firstTriangle, done);
          words[at + range + 3] = Math.min(JOB_ITEMS, Math.max(triangleCount - done, 0));
          words[at + layer] = map.layer;
        }
      }
    }
    return { words, triangles };
  }
}
