// What the shadow pass asks of a fit, whether it runs on the CPU or on the GPU.
import type { Resources } from "../../gpu/resources.ts";
import type { Casters } from "../casters/casters.ts";
import type { DoubtGrid } from "../exact/doubt_grid.ts";
import type { FramePlan, OwnFrame } from "../frame.ts";
import type { MapJob } from "../maps/maps.ts";
import type { Settings } from "../../settings/settings.ts";

export interface FitterParts {
  resources: Resources;
  casters: Casters;
  settings: Settings;
  /** Receives the cascades. */
  cascades: GPUBuffer;
  /** Receives the outline jobs, under the exact filter. */
  grid?: DoubtGrid;
}

export interface Fitted {
  jobs: MapJob[];
  /** Whether every map is surely drawn. */
  allNew: boolean;
}

export interface Fitter {
  /** Fits the cascades and culls their casters. `mayKeep` says that the maps still hold the last frame's. */
  encode(encoder: GPUCommandEncoder, frame: OwnFrame, plan: FramePlan, mayKeep: boolean): Fitted;
  /** For each of the last frame's jobs, the instances that each batch really drew. */
  instanceCounts(jobs: readonly MapJob[]): Promise<number[][]>;
}
