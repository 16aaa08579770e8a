// Settles unsure pixels from lists of the triangles over them, with no walk through the BVH. See `bins.wesl`.
import { bindGroup, type BindingKind, type Bound, groupLayout, LiveGroup } from "../../gpu/bindings.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Constants } from "../../gpu/shader_library.ts";
import { Table } from "../../gpu/table.ts";
import type { Lookup } from "../../shadows/lookup/lookup.ts";
import type { Size } from "../../views/views.ts";
import { SHADERS } from "../shaders.ts";

const DISPATCHES = SHADERS.struct("render/bins/plan", "Dispatches");
const LANES = SHADERS.constant("render/bins/bins", "BIN_LANES");
/** Of the counts in `Bins`, of a `Bin`, of a `Pair` and of an entry in the table of links. */
const [COUNTS_BYTES, BIN_BYTES, PAIR_BYTES, ENTRY_BYTES] = [8, 16, 12, 16];
/** A map has a bin for about this many of the image's pixels. */
const PIXELS_PER_BIN = 64;
/** A link has 16 bits for its job, and there may be as many jobs as a map has bins. */
const MOST_ACROSS = 256;
/** Room for pairs and for bands, for each bin of one map. A frame that needs more is left to the BVH. */
const PAIRS_PER_BIN = 20;
const BANDS_PER_BIN = 4;

/** The stages in order: each one's entry point and module, and whether it needs the plan brought up to date. */
const STAGES = [
  ["markBins", "render/bins/mark", true],
  ["skipEmptyBins", "render/bins/mark", false],
  ["pairTriangles", "render/bins/fill", false],
  ["pairBands", "render/bins/fill", true],
  ["linkPairs", "render/bins/fill", true],
  ["settleUnsure", "render/bins/settle", false],
  ["leaveUnsure", "render/bins/settle", false],
] as const;

/** Gives a shader's code for the output that is wanted, with more constants if it needs any. */
export type Linker = (root: keyof typeof SHADERS.sources, constants?: Constants) => string;

export function binConstants([width, height]: Size): Record<"BINS_ACROSS" | "MOST_PAIRS" | "MOST_JOBS", number> {
  const wanted = 2 ** Math.round(Math.log2(width * height / PIXELS_PER_BIN) / 2);
  const across = Math.min(Math.max(wanted, LANES), MOST_ACROSS);
  return { BINS_ACROSS: across, MOST_PAIRS: PAIRS_PER_BIN * across ** 2, MOST_JOBS: across ** 2 };
}

function bytesOfParts(size: Size, cascades: number) {
  const { BINS_ACROSS, MOST_PAIRS, MOST_JOBS } = binConstants(size);
  return {
    bins: COUNTS_BYTES + BIN_BYTES * cascades * BINS_ACROSS ** 2,
    pairs: PAIR_BYTES * MOST_PAIRS,
    bands: PAIR_BYTES * BANDS_PER_BIN * BINS_ACROSS ** 2,
    links: ENTRY_BYTES * (MOST_PAIRS + 3 * MOST_JOBS),
  };
}

export const binBytes = (size: Size, cascades: number): number =>
  Object.values(bytesOfParts(size, cascades)).reduce((sum, bytes) => sum + bytes);

export class Bins {
  readonly #bins: GPUBuffer;
  readonly #pairs: GPUBuffer;
  readonly #bands: GPUBuffer;
  readonly #links: Table;
  readonly #dispatches: GPUBuffer;

  /** It reads the pixels in `unsure`, and lists those that it cannot settle in `left`. */
  constructor(
    readonly resources: Resources,
    readonly lookup: Lookup,
    readonly size: Size,
    readonly lists: { unsure: GPUBuffer; left: GPUBuffer },
  ) {
    const { STORAGE, INDIRECT } = GPUBufferUsage;
    const bytes = bytesOfParts(size, lookup.context.settings.cascades);
    this.#bins = resources.buffer("bins", bytes.bins, STORAGE);
    this.#pairs = resources.buffer("bins' pairs", bytes.pairs, STORAGE);
    this.#bands = resources.buffer("bins' bands", bytes.bands, STORAGE);
    this.#links = new Table(resources, "bins' links", bytes.links / ENTRY_BYTES);
    this.#dispatches = resources.buffer("bins' dispatches", DISPATCHES.bytes, STORAGE | INDIRECT);
  }

  clear(encoder: GPUCommandEncoder): void {
    encoder.clearBuffer(this.#bins);
    encoder.clearBuffer(this.lists.left, 0, 4);
  }

  /** Gives a function that adds the stages to a pass. `pixels` binds the surfaces, the unsure pixels and the image. */
  prepare(
    link: Linker,
    pixels: Bound,
  ): (pass: GPUComputePassEncoder) => void {
    const { lookup, lists, resources: { device } } = this;
    const label = "bins";
    const [filling, settling] = (["uintsOut", "uintsIn"] satisfies BindingKind[]).map((links) =>
      new LiveGroup(device, label, ["write", "write", "write", "read", "write", links])
    );
    const pipelineOf = (entryPoint: string, root: Parameters<Linker>[0], first: GPUBindGroupLayout, own: LiveGroup) => {
      const code = link(root, binConstants(this.size));
      return computePipeline(device, { label, code, groups: [first, lookup.layout, own.layout] }, entryPoint);
    };
    const planLayout = groupLayout(device, ["read", "write"]);
    const planGroup = bindGroup(device, label, planLayout, [lists.unsure, this.#dispatches]);
    const plan = pipelineOf("planBins", "render/bins/plan", planLayout, filling);
    const stages = STAGES.map(([entryPoint, root, replan]) => {
      const own = root === "render/bins/settle" ? settling : filling;
      const offset = 4 * DISPATCHES.wordOf(entryPoint);
      return { pipeline: pipelineOf(entryPoint, root, pixels.layout, own), own, offset, replan };
    });
    return (pass) => {
      const jobs = lookup.context.grid!.jobs.buffer;
      pass.setBindGroup(1, lookup.group);
      for (const { pipeline, own, offset, replan } of stages) {
        pass.setBindGroup(2, own.of(this.#bins, this.#pairs, this.#bands, jobs, lists.left, this.#links.view));
        if (replan) {
          pass.setPipeline(plan);
          pass.setBindGroup(0, planGroup);
          pass.dispatchWorkgroups(1);
        }
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, pixels.group);
        pass.dispatchWorkgroupsIndirect(this.#dispatches, offset);
      }
    };
  }
}
