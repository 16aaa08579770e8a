// What a measurement holds, and the layout of results.json.
import type { ModelInfo } from "../../engines/caveats.ts";
import type { Config } from "../../engines/config.ts";
import type { AdapterInfo } from "../../gpu/device.ts";
import type { BlindView } from "../accuracy/blind_views.ts";

export const RESULTS_VERSION = 1;

/** How far a visibility mask is from the ray-traced truth. All are percentages of the scored pixels. */
export interface Accuracy {
  /** On the wrong side of one half: `falseShadow` + `falseLight`. */
  wrong: number;
  falseShadow: number;
  falseLight: number;
  /** The mean absolute difference. */
  meanError: number;
}

/** How far a frame is from the ray-traced truth. */
export interface Score extends Accuracy {
  /** The mean LDR ꟻLIP between the lit frames, from 0 to 1, over the pixels that show a surface. */
  flip: number;
}

/** What a frame costs in time, at the machine's usual speed during the run. */
export interface Timing {
  /** A robust mean of `samples`. */
  frameMs: number;
  /** The 95% interval of `frameMs`; null if there was only one sample. */
  intervalMs: [low: number, high: number] | null;
  /** Half the interquartile range of `samples`. */
  spreadMs: number;
  /** The CPU's part of a frame: fitting, culling and encoding. */
  encodeMs: number;
  /** The GPU's own time for a frame, when it never waits for the CPU; null if that could not be measured. */
  gpuMs: number | null;
  gpuIntervalMs: [low: number, high: number] | null;
  /** Which of the two sets `frameMs`. */
  bound: "cpu" | "gpu";
  /** GPU time by pass, in frame order; null without usable timestamps. Passes may overlap. */
  passMs: Record<string, number> | null;
  /** The mean frame time of each sample, divided by its load. */
  samples: number[];
  /** For each of `samples`, how many times slower than usual the machine was, going by what was timed round it. */
  loads: number[];
  /** The same two lists for `gpuMs`. */
  gpuSamples: number[] | null;
  gpuLoads: number[] | null;
}

/** What shadows add to a frame. */
export interface ShadowTiming {
  /** `frameMs` less that of the same frame without shadows. */
  shadowMs: number;
  /** `gpuMs` less that of the same frame without shadows, and its 95% interval. */
  shadowGpuMs: number | null;
  shadowGpuIntervalMs: [low: number, high: number] | null;
}

/** One cascade, averaged over the views. */
export interface CascadeFigures {
  /** Its range of distance from the camera, in world units. */
  near: number;
  far: number;
  draws: number;
  triangles: number;
  /** Screen pixels along one side of a texel (geometric mean); null when no scored pixel uses this cascade. */
  pixelsPerTexel: number | null;
}

/** What identifies a row: `scene` and `name` together are unique in a file, and the same from run to run. */
export interface RowKey {
  name: string;
  scene: string;
  settings: Config;
  /** Only for an engine. */
  model?: ModelInfo;
}

/** How much of a shadow depends on where the maps' texels fall. */
export interface Aliasing {
  /** The percentage of scored pixels whose visibility changes by over a quarter when the maps slide by half a texel. */
  aliasing: number;
  /** The same for one bilinear comparison in the same maps; null if the filter is `exact`. */
  sharpAliasing: number | null;
}

/** All that can be said of a configuration without a clock. The same inputs always give the same figures. */
export interface Assessment extends Score, Aliasing {
  /** The mean change in the visibility of the same world points between frames, in percent. */
  flicker: number;
  /** Percentage of the image's pixels decided by a ray; null unless the filter is `exact`. */
  traced: number | null;
  shadowBytes: number;
  /** The scene's triangles. */
  triangles: number;
  cascades: CascadeFigures[];
}

/** The figures that a file from an earlier release may lack. */
type Later =
  | "flip"
  | "intervalMs"
  | "loads"
  | "gpuMs"
  | "gpuIntervalMs"
  | "bound"
  | "gpuSamples"
  | "gpuLoads"
  | keyof Aliasing;
type Figures = Timing & Assessment;

/** One configuration, measured on one scene. */
export interface MeasuredRow extends RowKey, Omit<Figures, Later>, Partial<Pick<Figures, Later> & ShadowTiming> {
  /** The row that is the same configuration, and whose figures these are. */
  sameAs?: string;
  /** For each of `samples`, the time of a fixed workload in the same round, divided by its load. */
  calibrationMs: number[];
  /** The same on the GPU alone. */
  gpuCalibrationMs?: number[] | null;
  /** The lit frame as a PNG, relative to the results file. */
  image?: string;
}

/** A configuration that the adapter cannot hold. */
export interface SkippedRow extends RowKey {
  /** The reason. */
  skipped: string;
}

export type Row = MeasuredRow | SkippedRow;

/** A scene that rows were measured on. */
export interface SceneRecord {
  name: string;
  /** A hash of the geometry, views and image size. Rows of the same name are comparable when it is equal. */
  fingerprint: string;
  /** How many views the error figures cover. */
  views: number;
  /** The ray-traced frame that matches each row's `image`, relative to the results file. */
  truthImage?: string;
  /** The views that cannot rank settings. */
  blindViews?: BlindView[];
}

/** The contents of results.json. */
export interface Results {
  version: typeof RESULTS_VERSION;
  adapter: AdapterInfo;
  runtime: { deno: string; os: string; arch: string; sundial: string };
  /** The git commit of the folder that the bench ran in, if it is a checkout. */
  commit: string | null;
  /** When the run began, in ISO 8601. */
  date: string;
  /** Image width and height. */
  size: [number, number];
  /** The same in two runs that took turns, whose samples can then be compared in pairs. */
  turns?: string;
  scenes: SceneRecord[];
  rows: Row[];
}

export const isMeasured = (row: Row): row is MeasuredRow => !("skipped" in row);
