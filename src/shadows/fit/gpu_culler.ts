// Culling for cascades that only the GPU knows: the CPU lists candidates, and the GPU writes the draws.
import type { Plane } from "../../cascades/frustum.ts";
import { LiveGroup } from "../../gpu/bindings.ts";
import { dispatchMany } from "../../gpu/dispatch.ts";
import { RECORD_BYTES } from "../../gpu/draws/records.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { GrowingBuffer } from "../../gpu/resources.ts";
import { MAX_CASCADES, type Settings } from "../../settings/settings.ts";
import { CANDIDATE_BINDINGS, Candidates } from "../casters/candidates.ts";
import { type Batch, DrawList, rowsAbout } from "../casters/draw_list.ts";
import type { MapJob } from "../casters/map_job.ts";
import type { PassContext } from "../context.ts";
import { LEAST_JOB_BYTES } from "../exact/jobs.ts";
import type { FramePlan } from "../frame.ts";
import { SHADERS } from "../shaders.ts";

const LANES = SHADERS.constant("shadows/fit/work", "LANES");
const CASTER_RECORDS = SHADERS.constant("shadows/fit/cull", "CASTER_RECORDS");

/** Under `map` selection a box serves points besides the samples that it was fitted to. */
export const cullsByReceivers = ({ cull, select }: Settings): boolean => cull === "on" && select !== "map";

export class GpuCuller {
  readonly candidates: Candidates;
  readonly #jobs: { buffer: GPUBuffer };
  readonly #held: GPUBuffer;
  readonly #layers: { index: GPUBuffer; records: GrowingBuffer; group: LiveGroup }[];
  readonly #keepGroup: LiveGroup;
  readonly #cull: GPUComputePipeline;
  readonly #keep: GPUComputePipeline;
  /** The maps' jobs are kept while the batches are, so that the maps can keep their draw calls too. */
  #drawn?: { from: readonly Batch[]; jobs: MapJob[] };

  /** `sharedLayout` is the fit's, whose cascades and receivers the culling reads. */
  constructor(readonly context: PassContext, sharedLayout: GPUBindGroupLayout) {
    const { resources, casters, settings, grid } = context;
    const { device } = resources;
    const { STORAGE, VERTEX } = GPUBufferUsage;
    const list = new DrawList(resources, casters.clusters);
    this.candidates = new Candidates(
      resources,
      list,
      casters.drawsFor(settings.casterFaces),
      grid && ((cluster) => grid.jobs.rangeOf(cluster)),
    );
    this.#jobs = grid?.jobs ?? { buffer: resources.buffer("unused jobs", LEAST_JOB_BYTES, STORAGE) };
    this.#held = resources.buffer("map signatures", 4 * MAX_CASCADES, STORAGE);
    this.#layers = Array.from({ length: settings.cascades }, (_, layer) => ({
      index: resources.uniform("cascade index", Uint32Array.of(layer)),
      records: new GrowingBuffer(resources, "caster matrices", STORAGE | VERTEX),
      group: new LiveGroup(device, "cull", [...CANDIDATE_BINDINGS, "uniform", "write"]),
    }));
    this.#keepGroup = new LiveGroup(device, "keep maps", ["write", "write"]);
    const pipeline = (entryPoint: string, code: string, { layout }: LiveGroup) =>
      computePipeline(device, { label: "cull", code, groups: [sharedLayout, layout] }, entryPoint);
    const switches = {
      CULL: settings.cull === "on",
      CULL_BY_RECEIVERS: cullsByReceivers(settings),
      SILHOUETTES: !!grid,
    };
    const cullCode = SHADERS.link("shadows/fit/cull", { constants: switches });
    this.#cull = pipeline("cullCasters", cullCode, this.#layers[0].group);
    this.#keep = pipeline("keepMaps", SHADERS.link("shadows/fit/keep"), this.#keepGroup);
  }

  /** Uploads the casters within `volume`, and empty draws of their batches for every cascade. */
  prepare(volume: Plane[], plan: FramePlan): MapJob[] {
    const { casters, settings, grid } = this.context;
    const { candidates } = this;
    const planes = settings.cull === "on" ? volume : [];
    const drawn = casters.clusters.drawInstancesOf(casters.within(planes, plan.skipFloor), planes);
    const rows = rowsAbout(plan.basis, plan.frustum.eye);
    candidates.upload(drawn, rows, settings.instancing === "on", settings.cascades, true);
    grid?.jobs.reserve(candidates.listed);
    if (this.#drawn?.from !== candidates.batches) this.#drawn = { from: candidates.batches, jobs: this.#mapJobs() };
    return this.#drawn.jobs;
  }

  #mapJobs(): MapJob[] {
    const { candidates } = this;
    const batches = candidates.batches.map((batch) => ({ ...batch, first: CASTER_RECORDS * batch.first }));
    const recordCount = CASTER_RECORDS * batches.reduce((sum, { count }) => sum + count, 0);
    return this.#layers.map(({ records }, layer) => ({
      layer,
      batches,
      records: records.reserve(recordCount * RECORD_BYTES),
      indirect: { buffer: candidates.draws, offset: candidates.offsetOf(layer) },
    }));
  }

  encode(encoder: GPUCommandEncoder, shared: GPUBindGroup, stamp?: Stamper): void {
    const pass = encoder.beginComputePass({ label: "cull", timestampWrites: stamp?.("cull") });
    const { candidates } = this;
    pass.setBindGroup(0, shared);
    pass.setPipeline(this.#cull);
    const lists = candidates.buffers;
    for (const { index, records, group } of this.#layers) {
      pass.setBindGroup(1, group.of(...lists, records.buffer, index, this.#jobs.buffer));
      dispatchMany(pass, Math.ceil(candidates.count / LANES));
    }
    pass.setPipeline(this.#keep);
    pass.setBindGroup(1, this.#keepGroup.of(this.#held, candidates.draws));
    pass.dispatchWorkgroups(1);
    pass.end();
  }
}
