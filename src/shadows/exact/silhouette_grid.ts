// Where the maps may be missing something, for the exact filter. `silhouette_grid.wesl` explains the grid.
import { PENUMBRA_SHARE } from "../../cascades/fit.ts";
import { sunSpread } from "../../cascades/light.ts";
import { bindGroup, groupLayout, LiveGroup } from "../../gpu/bindings.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Table } from "../../gpu/table.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Casters } from "../casters/casters.ts";
import { SHADERS } from "../shaders.ts";
import { tracesBeams } from "./beams.ts";
import { Jobs } from "./jobs.ts";

const MAX_SIZE = 1024;
const GRID = SHADERS.struct("shadows/exact/silhouettes", "Grid");
const SPARE_ROWS = SHADERS.constant("shadows/exact/silhouette_grid", "SPARE_ROWS");
const BLOCK = SHADERS.constant("shadows/exact/pyramid", "BLOCK");
/** A lower slope marks more edges, and a higher one leaves more of each contact to rays. */
const STEEP_SLOPE = 8;

/** A face that is not steep must show the same side to all of the sun, with room to spare. */
export const steepSlopeOf = ({ sunAngle }: Settings): number => Math.min(STEEP_SLOPE, 0.5 / sunSpread(sunAngle));
export const cellTexelsOf = ({ mapSize }: Settings): number => Math.max(2, Math.ceil(mapSize / MAX_SIZE));
export const gridSizeOf = (settings: Settings): number => Math.ceil(settings.mapSize / cellTexelsOf(settings));

export function gridBytes(settings: Settings): number {
  const size = gridSizeOf(settings);
  return 4 * settings.cascades * size * (tracesBeams(settings) ? 2 * size + SPARE_ROWS : size);
}

/** Gives a function that fills the coarser levels, up to one whose cells are as wide as any penumbra in the map. */
function pyramidOver(
  resources: Resources,
  silhouettes: GPUBuffer,
  settings: Settings,
): (pass: GPUComputePassEncoder) => void {
  const { device } = resources;
  const label = "silhouette pyramid";
  const size = gridSizeOf(settings);
  const layout = groupLayout(device, ["uniform", "write"]);
  const code = SHADERS.link("shadows/exact/pyramid", { constants: { BEAMS: true } });
  const pipeline = computePipeline(device, { label, code, groups: [layout] }, "fillLevel");
  const groups = Array.from(
    { length: Math.ceil(Math.log2(size * PENUMBRA_SHARE)) },
    (_, i) => bindGroup(device, label, layout, [resources.uniform(label, Uint32Array.of(i + 1, size)), silhouettes]),
  );
  return (pass) => {
    pass.setPipeline(pipeline);
    groups.forEach((group, i) => {
      const blocks = Math.ceil(size / 2 ** (i + 1) / BLOCK);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(blocks, blocks, settings.cascades);
    });
  };
}

export class SilhouetteGrid {
  /** Cells along each side of a cascade's grid. */
  readonly size: number;
  readonly buffer: GPUBuffer;
  readonly jobs: Jobs;
  readonly #edges: Table;
  readonly #shape: GPUBuffer;
  readonly #group: LiveGroup;
  readonly #clear: GPUComputePipeline;
  readonly #mark: GPUComputePipeline;
  readonly #fillPyramid?: (pass: GPUComputePassEncoder) => void;

  constructor(
    resources: Resources,
    readonly casters: Casters,
    readonly settings: Settings,
    readonly cascades: GPUBuffer,
  ) {
    const { device } = resources;
    this.size = gridSizeOf(settings);
    this.buffer = resources.buffer("silhouette depth grids", gridBytes(settings), GPUBufferUsage.STORAGE);
    this.#edges = casters.traced.edges.table;
    this.jobs = new Jobs(resources, casters, settings.cascades);
    const shape = { size: this.size, mapSize: settings.mapSize, cellTexels: cellTexelsOf(settings) };
    this.#shape = resources.uniform("grid's shape", GRID.pack({ ...shape, steepSlope: steepSlopeOf(settings) }));
    this.#group = new LiveGroup(device, "silhouettes", ["uniform", "uniform", "write", "read", "uints"]);
    const constants = { BEAMS: tracesBeams(settings) };
    const code = SHADERS.link("shadows/exact/silhouettes", { constants });
    const program = { label: "silhouettes", code, groups: [this.#group.layout] };
    this.#clear = computePipeline(device, program, "clearGrids");
    this.#mark = computePipeline(device, program, "markSilhouettes");
    if (constants.BEAMS) this.#fillPyramid = pyramidOver(resources, this.buffer, settings);
  }

  /** Clears the grids of the maps that are drawn again, and runs the jobs. */
  encode(encoder: GPUCommandEncoder, allNew: boolean, stamp?: Stamper): void {
    if (allNew) encoder.clearBuffer(this.buffer);
    const pass = encoder.beginComputePass({ label: "edges", timestampWrites: stamp?.("edges") });
    const { buffer: jobs } = this.jobs;
    pass.setBindGroup(0, this.#group.of(this.cascades, this.#shape, this.buffer, jobs, this.#edges.view));
    if (!allNew) {
      pass.setPipeline(this.#clear);
      pass.dispatchWorkgroups(this.size, this.settings.cascades);
    }
    pass.setPipeline(this.#mark);
    pass.dispatchWorkgroupsIndirect(jobs, 0);
    this.#fillPyramid?.(pass);
    pass.end();
  }
}
