// Where the maps may be missing something, for the exact filter. `doubt.wesl` explains the grid.
import { LiveGroup } from "../../gpu/bindings.ts";
import { DISPATCH_ROW } from "../../gpu/dispatch.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { atLeast, GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import { TRANSFORM_LENGTH } from "../../scene/scene.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Batch } from "../casters/draw_list.ts";
import type { EdgeTable } from "../casters/edge_table.ts";
import type { MapJob } from "../casters/map_job.ts";
import { SHADERS } from "../shaders.ts";

const JOB_EDGES = SHADERS.constant("shadows/exact/outline_jobs", "JOB_EDGES");
const JOB = SHADERS.struct("shadows/exact/outline_jobs", "OutlineJob");
/** Words before the list of jobs: the dispatch, then their number. */
const HEADER = 4;
const MAX_SIZE = 1024;

export const gridSizeOf = ({ mapSize }: Settings): number => Math.min(Math.ceil(mapSize / 2), MAX_SIZE);
export const doubtBytes = (settings: Settings): number => 4 * settings.cascades * gridSizeOf(settings) ** 2;

export class DoubtGrid {
  /** Cells along each side of a cascade's grid. */
  readonly size: number;
  readonly buffer: GPUBuffer;
  readonly jobs: GrowingBuffer;
  readonly #sizeBuffer: GPUBuffer;
  readonly #group: LiveGroup;
  readonly #clear: GPUComputePipeline;
  readonly #mark: GPUComputePipeline;
  #words: Uint32Array = new Uint32Array();

  constructor(
    resources: Resources,
    readonly edges: EdgeTable,
    readonly settings: Settings,
    readonly cascades: GPUBuffer,
  ) {
    const { device } = resources;
    const { STORAGE, INDIRECT } = GPUBufferUsage;
    this.size = gridSizeOf(settings);
    this.buffer = resources.buffer("doubt grids", doubtBytes(settings), STORAGE);
    this.jobs = new GrowingBuffer(resources, "outline jobs", STORAGE | INDIRECT);
    this.#sizeBuffer = resources.uniform("doubt grid size", Float32Array.of(this.size));
    this.#group = new LiveGroup(device, "outlines", ["uniform", "uniform", "write", "read", "uints"]);
    const program = { label: "outlines", code: SHADERS.link("shadows/exact/outlines"), groups: [this.#group.layout] };
    this.#clear = computePipeline(device, program, "clearDoubts");
    this.#mark = computePipeline(device, program, "markOutlines");
  }

  #jobCount(batches: readonly Batch[]): number {
    return batches.reduce(
      (sum, { mesh, count }) => sum + count * Math.ceil(this.edges.runs[mesh].edgeCount / JOB_EDGES),
      0,
    );
  }

  /** Starts an empty list, with room for the GPU to add every one of `batches` to every cascade. */
  reserveJobs(batches: readonly Batch[]): GPUBuffer {
    this.jobs.reserve(4 * HEADER + JOB.bytes * (1 + this.settings.cascades * this.#jobCount(batches)));
    return this.jobs.write(Uint32Array.of(0, 0, 1, 0));
  }

  /** Lists the jobs for maps whose casters the CPU knows. `records` holds their matrices. */
  listJobs(maps: readonly MapJob[], records: Float32Array): void {
    const count = this.#jobCount(maps.flatMap(({ batches }) => batches));
    const length = HEADER + (count + 1) * JOB.size;
    const words = this.#words = atLeast(this.#words, length);
    const rows = new Uint32Array(records.buffer);
    words.set([Math.min(count, DISPATCH_ROW), Math.ceil(count / DISPATCH_ROW), 1, count]);
    let at = HEADER;
    for (const { layer, batches } of maps) {
      for (const { mesh, first, count } of batches) {
        const { firstEdge, edgeCount } = this.edges.runs[mesh];
        for (let record = first; record < first + count; record++) {
          for (let done = 0; done < edgeCount; done += JOB_EDGES, at += JOB.size) {
            for (let i = 0; i < TRANSFORM_LENGTH; i++) words[at + i] = rows[record * TRANSFORM_LENGTH + i];
            words[at + JOB.wordOf("firstEdge")] = firstEdge + done;
            words[at + JOB.wordOf("edgeCount")] = Math.min(JOB_EDGES, edgeCount - done);
            words[at + JOB.wordOf("layer")] = layer;
          }
        }
      }
    }
    this.jobs.write(words, length);
  }

  /** Clears the grids of the maps that are drawn again, and runs the jobs. */
  encode(encoder: GPUCommandEncoder, allNew: boolean, stamp?: Stamper): void {
    if (allNew) encoder.clearBuffer(this.buffer);
    const pass = encoder.beginComputePass({ label: "edges", timestampWrites: stamp?.("edges") });
    const { buffer: jobs } = this.jobs;
    pass.setBindGroup(0, this.#group.of(this.cascades, this.#sizeBuffer, this.buffer, jobs, this.edges.table.view));
    if (!allNew) {
      pass.setPipeline(this.#clear);
      pass.dispatchWorkgroups(this.size, this.settings.cascades);
    }
    pass.setPipeline(this.#mark);
    pass.dispatchWorkgroupsIndirect(jobs, 0);
    pass.end();
  }
}
