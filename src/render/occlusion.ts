// Occlusion culling for the camera, within one frame: the nearest instances are drawn, and the rest tested against
// them.
import type { Vec3 } from "../cascades/vector.ts";
import { LiveGroup } from "../gpu/bindings.ts";
import { dispatchMany, GROUP_TILES, tilesOf } from "../gpu/dispatch.ts";
import { RECORD_BYTES } from "../gpu/draws/records.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { computePipeline } from "../gpu/pipelines.ts";
import { GrowingBuffer, type Resources } from "../gpu/resources.ts";
import { CANDIDATE_BINDINGS, Candidates } from "../shadows/casters/candidates.ts";
import type { Clusters } from "../shadows/casters/clusters.ts";
import { DrawList } from "../shadows/casters/draw_list.ts";
import type { DrawTable } from "../shadows/casters/draw_table.ts";
import { SHADERS } from "./shaders.ts";
import type { Targets } from "./targets.ts";

const LANES = SHADERS.constant("render/occlusion", "LANES");
/** The share of the triangles in view that is drawn first, to hide the rest. */
const OCCLUDER_SHARE = 0.1;
/** The test reads every pixel, which is worth it only with a triangle to save for every so many. */
const PIXELS_PER_TRIANGLE = 16;
/** A dispatch has at most this many workgroups, and one is needed for each batch. */
const MAX_BATCHES = 65535;
const MAX_CANDIDATES = 1_000_000;

export class OcclusionCuller {
  readonly candidates: Candidates;
  /** The matrices of the instances that are left. */
  readonly records: GrowingBuffer;
  readonly #tileCount: number;
  readonly #tiles: GPUBuffer;
  readonly #shown: GrowingBuffer;
  readonly #groups: LiveGroup[];
  #pipelines?: GPUComputePipeline[];

  constructor(resources: Resources, readonly clusters: Clusters, draws: DrawTable, readonly targets: Targets) {
    const { device } = resources;
    const { STORAGE, VERTEX } = GPUBufferUsage;
    this.candidates = new Candidates(resources, new DrawList(resources, clusters), draws);
    this.records = new GrowingBuffer(resources, "unhidden instances", STORAGE | VERTEX);
    this.#tileCount = tilesOf(targets.size).reduce((columns, rows) => columns * rows);
    this.#tiles = resources.buffer("tile depths", 4 * this.#tileCount, STORAGE);
    this.#shown = new GrowingBuffer(resources, "occlusion results", STORAGE);
    this.#groups = [
      new LiveGroup(device, "occlusion", ["uniform", "depth", "write", "write"]),
      new LiveGroup(device, "occlusion candidates", CANDIDATE_BINDINGS),
    ];
  }

  /** How many of `sorted`, which runs from near to far, to draw untested: all of them if testing would not pay. */
  occluderCount(sorted: Uint32Array, eye: Vec3, instancing: boolean): number {
    const { clusters } = this;
    const { min, max } = clusters.tlas.bounds;
    const [width, height] = this.targets.size;
    const trianglesOf = (i: number) => clusters.list[clusters.clusterOf(sorted[i])].triangleCount;
    let total = 0, count = 0;
    for (let i = 0; i < sorted.length; i++) total += trianglesOf(i);
    // From well above a scene, little of it hides the rest.
    const amid = eye[1] < max[1] + (max[1] - min[1]) / 4;
    const fits = sorted.length <= MAX_CANDIDATES &&
      Math.min(sorted.length, instancing ? 2 * clusters.list.length : Infinity) <= MAX_BATCHES;
    if (!amid || !fits || total < width * height / PIXELS_PER_TRIANGLE) return sorted.length;
    for (let drawn = 0; drawn < OCCLUDER_SHARE * total; count++) drawn += trianglesOf(count);
    return count;
  }

  /** Tests the candidates that have been uploaded against the depth drawn so far, and fills in their draws. */
  encode(encoder: GPUCommandEncoder, stamp?: Stamper): void {
    const { candidates, targets } = this;
    const [frame, lists] = this.#groups;
    const tests = Math.ceil(candidates.count / LANES);
    const groups = [frame.layout, lists.layout];
    this.#pipelines ??= ["reduceTiles", "testCandidates", "gatherShown"].map((name) =>
      computePipeline(frame.device, { label: "occlusion", code: SHADERS.link("render/occlusion"), groups }, name)
    );
    const shown = this.#shown.reserve(4 * tests * LANES);
    const records = this.records.reserve(candidates.count * RECORD_BYTES);
    const pass = encoder.beginComputePass({ label: "occlusion", timestampWrites: stamp?.("geometry") });
    pass.setBindGroup(0, frame.of(targets.frame, targets.depthView, this.#tiles, shown));
    pass.setBindGroup(1, lists.of(...candidates.buffers, records));
    const [reduce, test, gather] = this.#pipelines;
    pass.setPipeline(reduce);
    dispatchMany(pass, Math.ceil(this.#tileCount / GROUP_TILES));
    pass.setPipeline(test);
    pass.dispatchWorkgroups(tests);
    pass.setPipeline(gather);
    pass.dispatchWorkgroups(candidates.batches.length);
    pass.end();
  }
}
