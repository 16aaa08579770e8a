import type { Bound } from "./bindings.ts";
import type { Stamper } from "./pass_timer.ts";
import { computePipeline } from "./pipelines.ts";

export type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

/** A compute shader whose workgroups are square blocks of pixels. */
export interface PixelShader {
  label: string;
  code: string;
  entryPoint: string;
  block: number;
}

/** Gives a function that encodes a pass of `shader` over an image of `size`. */
export function pixelPass(device: GPUDevice, shader: PixelShader, size: readonly number[], bindings: Bound[]): Encode {
  const { label, code, entryPoint, block } = shader;
  const pipeline = computePipeline(device, { label, code, groups: bindings.map(({ layout }) => layout) }, entryPoint);
  return (encoder, stamp) => {
    const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.(label) });
    pass.setPipeline(pipeline);
    bindings.forEach(({ group }, i) => pass.setBindGroup(i, group));
    pass.dispatchWorkgroups(Math.ceil(size[0] / block), Math.ceil(size[1] / block));
    pass.end();
  };
}
