// Answers rays from light-space bins of the triangles over them, with no traversal of the BVH. See `bins.wesl`.
import { bind, type Bound, LiveGroup } from "../../gpu/bindings.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import type { Resources } from "../../gpu/resources.ts";
import { ENTRY_BYTES, Table } from "../../gpu/table.ts";
import type { Settings } from "../../settings/settings.ts";
import type { PassContext } from "../context.ts";
import type { LookupBinding } from "../lookup/lookup.ts";
import { SHADERS } from "../shaders.ts";
import { tracesBeams } from "./beams.ts";

const DISPATCHES = SHADERS.struct("shadows/exact/bins/plan", "Dispatches");
const [BINS, BIN, PAIR] = ["Bins", "Bin", "Pair"].map((name) => SHADERS.struct("shadows/exact/bins/bins", name));
const [LANES, JOB_ENTRIES] = ["BIN_LANES", "JOB_ENTRIES"].map((name) =>
  SHADERS.constant("shadows/exact/bins/bins", name)
);

/** A map has a bin for about this many of the image's pixels. */
const PIXELS_PER_BIN = 64;
/** A link has 16 bits for its job, and there may be as many jobs as a map has bins. */
const MOST_ACROSS = 256;
/** Room for pairs and for bands, for each bin of one map. A frame that needs more is left to the BVH. */
const PAIRS_PER_BIN = 20;
const BANDS_PER_BIN = 4;
/** Beams touch more bins than points do, and lose far more by being left to the BVH, so they have this many times the room. */
const ROOM_FOR_BEAMS = 2;

/** The stages in order: each one's entry point and module, and whether it needs the plan brought up to date. */
const STAGES = [
  ["markBins", "mark", false],
  ["skipEmptyBins", "mark", false],
  ["pairTriangles", "fill", false],
  ["pairBands", "fill", true],
  ["linkPairs", "fill", true],
  ["testPoints", "settle", false],
  ["passPointsOn", "settle", false],
] as const;

export function binConstants(
  [width, height]: readonly number[],
  beams = false,
): Record<"BINS_ACROSS" | "MOST_PAIRS" | "MOST_JOBS", number> {
  const wanted = 2 ** Math.round(Math.log2(width * height / PIXELS_PER_BIN) / 2);
  const across = Math.min(Math.max(wanted, LANES), MOST_ACROSS);
  const pairs = PAIRS_PER_BIN * (beams ? ROOM_FOR_BEAMS : 1);
  return { BINS_ACROSS: across, MOST_PAIRS: pairs * across ** 2, MOST_JOBS: across ** 2 };
}

function bytesOfParts(size: readonly number[], settings: Settings) {
  const { BINS_ACROSS, MOST_PAIRS, MOST_JOBS } = binConstants(size, tracesBeams(settings));
  return {
    bins: BINS.bytes + BIN.bytes * settings.cascades * BINS_ACROSS ** 2,
    pairs: PAIR.bytes * MOST_PAIRS,
    bands: PAIR.bytes * BANDS_PER_BIN * MOST_PAIRS / PAIRS_PER_BIN,
    links: ENTRY_BYTES * (MOST_PAIRS + JOB_ENTRIES * MOST_JOBS),
  };
}

export const binBytes = (size: readonly number[], settings: Settings): number =>
  Object.values(bytesOfParts(size, settings)).reduce((sum, bytes) => sum + bytes);

/** The rays that the bins are asked about. */
interface Rays {
  size: readonly number[];
  /** Binds the receivers, the mask and the list of `any` rays. */
  listed: Bound;
  lookup: LookupBinding;
  /** The bins read the first list, and add what they cannot answer to the second. */
  lists: Record<"any" | "traversed", GPUBuffer>;
}

interface BinStages {
  clear(encoder: GPUCommandEncoder): void;
  /** Adds the stages to a pass. `first` runs before them, and it and all that comes later may use `dispatchListed`. */
  dispatch(pass: GPUComputePassEncoder, first?: (pass: GPUComputePassEncoder) => void): void;
  /** Dispatches an invocation for each pixel that needs any ray. */
  dispatchListed(pass: GPUComputePassEncoder): void;
}

export function binStages(
  resources: Resources,
  { settings, grid }: PassContext,
  { size, listed, lookup, lists }: Rays,
): BinStages {
  const { STORAGE, INDIRECT } = GPUBufferUsage;
  const { device } = resources;
  const label = "bins";
  const bytes = bytesOfParts(size, settings);
  const [bins, pairs, bands] = (["bins", "pairs", "bands"] as const).map((part) =>
    resources.buffer(part, bytes[part], STORAGE)
  );
  const links = new Table(resources, "bins' links", bytes.links / ENTRY_BYTES);
  const dispatches = resources.buffer("bins' dispatches", DISPATCHES.bytes, STORAGE | INDIRECT);
  const [filling, testing] = (["uintsOut", "uintsIn"] as const).map((links) =>
    new LiveGroup(device, label, ["write", "write", "write", "read", "write", links])
  );
  const constants = { ...lookup.variant.constants, ...binConstants(size, tracesBeams(settings)) };
  const variant = { ...lookup.variant, constants };
  const pipelineOf = (entryPoint: string, root: "plan" | typeof STAGES[number][1], first: Bound, own: LiveGroup) => {
    const code = SHADERS.link(`shadows/exact/bins/${root}`, variant);
    return computePipeline(device, { label, code, groups: [first.layout, lookup.layout, own.layout] }, entryPoint);
  };
  const planning = bind(device, label, [["read", lists.any], ["write", dispatches]]);
  const plan = pipelineOf("planBins", "plan", planning, filling);
  const stages = STAGES.map(([entryPoint, root, replan]) => {
    const own = root === "settle" ? testing : filling;
    const offset = 4 * DISPATCHES.wordOf(entryPoint);
    return { pipeline: pipelineOf(entryPoint, root, listed, own), own, offset, replan };
  });
  return {
    clear(encoder) {
      encoder.clearBuffer(bins);
      encoder.clearBuffer(lists.traversed, 0, 4);
    },
    dispatchListed: (pass) => pass.dispatchWorkgroupsIndirect(dispatches, 4 * DISPATCHES.wordOf("listed")),
    dispatch(pass, first) {
      const wear = (own: LiveGroup) =>
        pass.setBindGroup(2, own.of(bins, pairs, bands, grid!.jobs.buffer, lists.traversed, links.view));
      const runPlan = () => {
        pass.setPipeline(plan);
        pass.setBindGroup(0, planning.group);
        pass.dispatchWorkgroups(1);
      };
      pass.setBindGroup(1, lookup.group);
      wear(filling);
      runPlan();
      first?.(pass);
      for (const { pipeline, own, offset, replan } of stages) {
        wear(own);
        if (replan) runPlan();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, listed.group);
        pass.dispatchWorkgroupsIndirect(dispatches, offset);
      }
    },
  };
}
