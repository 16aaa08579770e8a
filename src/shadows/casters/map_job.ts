import type { DrawSource } from "../../gpu/draws/merger.ts";
import type { Batch } from "./draw_list.ts";

/** Texels of a map, up to but not including `right` and `bottom`. */
export interface Patch {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** What to draw into one map. */
export interface MapJob extends DrawSource {
  layer: number;
  batches: readonly Batch[];
  /** Set when the map is not cleared, but has had the still casters' depths put back within this. */
  over?: Patch;
}
