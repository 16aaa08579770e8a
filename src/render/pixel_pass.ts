import type { Bound } from "../gpu/bindings.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { computePipeline } from "../gpu/pipelines.ts";
import type { Size } from "../views/views.ts";
import { SHADERS } from "./shaders.ts";

const BLOCK = SHADERS.constant("render/lighting", "BLOCK");

export type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

/** Gives a function that encodes `code`, a variant of `lighting.wesl`, over an image of `size`. */
export function pixelPass(
  device: GPUDevice,
  code: string,
  [width, height]: Size,
  bindings: Bound[],
): Encode {
  const label = "lighting";
  const pipeline = computePipeline(
    device,
    { label, code, groups: bindings.map(({ layout }) => layout) },
    "lightPixels",
  );
  return (encoder, stamp) => {
    const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.(label) });
    pass.setPipeline(pipeline);
    bindings.forEach(({ group }, i) => pass.setBindGroup(i, group));
    pass.dispatchWorkgroups(Math.ceil(width / BLOCK), Math.ceil(height / BLOCK));
    pass.end();
  };
}
