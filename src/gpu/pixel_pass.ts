import type { Bound } from "./bindings.ts";
import type { Stamper } from "./pass_timer.ts";
import { computePipeline } from "./pipelines.ts";
import { SHADERS } from "./shaders.ts";

export type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

const BLOCK = SHADERS.constant("gpu/dispatch", "BLOCK");

/** Gives a function that encodes a pass over an image of `size`. `code` has one entry point, which takes a `BLOCK`. */
export function pixelPass(
  device: GPUDevice,
  label: string,
  code: string,
  size: readonly number[],
  bindings: Bound[],
): Encode {
  const pipeline = computePipeline(device, { label, code, groups: bindings.map(({ layout }) => layout) });
  return (encoder, stamp) => {
    const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.(label) });
    pass.setPipeline(pipeline);
    bindings.forEach(({ group }, i) => pass.setBindGroup(i, group));
    pass.dispatchWorkgroups(Math.ceil(size[0] / BLOCK), Math.ceil(size[1] / BLOCK));
    pass.end();
  };
}
