import type { Batch } from "./draw_list.ts";

/** What to draw into one map. */
export interface MapJob {
  layer: number;
  batches: readonly Batch[];
  records: GPUBuffer;
  /** When the GPU decides what is drawn: where its arguments start. */
  indirect?: { buffer: GPUBuffer; offset: number };
}
