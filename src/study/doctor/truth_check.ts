// Whether the ray-traced reference can be trusted on an adapter. Every score depends on it.
import { GpuError } from "../../errors.ts";
import type { Gpu } from "../../gpu/device.ts";
import { traceTruth } from "../../render/reference.ts";
import { Stage } from "../../render/stage.ts";
import type { Size } from "../../views/views.ts";
import { BLOCKS_VIEW, blocksScene, blocksTruth, wrongAgainst } from "./blocks.ts";

/** The coarsest rasteriser moves an edge by a sixteenth of a pixel. Pixels this near to one are left out. */
export const EDGE_MARGIN = 0.2;
/** In percent. Two or three pixels of the short check, whose corners may agree across something thinner than they are. */
export const MOST_WRONG = 0.1;
const SHORT_SIZE: Size = [80, 45];

/** The percentage of pixels at which the reference differs from the CPU's trace of the blocks. */
export async function referenceError(gpu: Gpu, size: Size): Promise<number> {
  using stage = await gpu.checked(() => new Stage(gpu, blocksScene(), size));
  const { mask } = await traceTruth(stage, BLOCKS_VIEW);
  return wrongAgainst(blocksTruth(size, EDGE_MARGIN), mask.visibility);
}

const errors = new WeakMap<Gpu, number>();

/** Throws a `GpuError` if the reference is wrong on this adapter. It is checked once for each device. */
export async function checkTruth(gpu: Gpu): Promise<void> {
  if (!errors.has(gpu)) errors.set(gpu, await referenceError(gpu, SHORT_SIZE));
  const wrong = errors.get(gpu)!;
  if (wrong <= MOST_WRONG) return;
  throw new GpuError(
    `The ray-traced truth cannot be trusted on ${gpu.adapter.name}: in a test scene ${
      wrong.toFixed(1)
    }% of its pixels ` +
      "differ from a trace on the CPU. Update the driver or use another adapter, and please report what `doctor` prints.",
  );
}
