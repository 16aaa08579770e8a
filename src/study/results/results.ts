// What a measurement holds, and the layout of results.json.
import type { AdapterInfo } from "../../gpu/device.ts";
import type { Settings } from "../../settings/settings.ts";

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

/** What a frame costs in time. */
export interface Timing {
  /** The median of `samples`. */
  frameMs: number;
  /** Half the interquartile range of `samples`. */
  spreadMs: number;
  /** The CPU's part of a frame: fitting, culling and encoding. */
  encodeMs: number;
  /** GPU time by pass, in frame order; null on adapters without timestamp queries. */
  passMs: Record<string, number> | null;
  /** The mean frame time of each batch of frames. */
  samples: number[];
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
  settings: Settings;
}

/** All that can be said of a configuration without a clock. The same inputs always give the same figures. */
export interface Assessment extends Accuracy {
  /** The mean change in the visibility of the same world points between frames, in percent. */
  flicker: number;
  /** Percentage of the image's pixels decided by a ray; null unless the filter is `exact`. */
  traced: number | null;
  shadowBytes: number;
  /** The scene's triangles. */
  triangles: number;
  cascades: CascadeFigures[];
}

/** One configuration, measured on one scene. */
export interface MeasuredRow extends RowKey, Timing, Assessment {
  /** For each of `samples`, the time of a fixed workload run beside it that does not go through the renderer. */
  calibrationMs: number[];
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
  scenes: SceneRecord[];
  rows: Row[];
}

export const isMeasured = (row: Row): row is MeasuredRow => !("skipped" in row);
