import type { Stamper } from "./pass_timer.ts";
import { type Program, renderPipeline } from "./pipelines.ts";
import { SHADERS } from "./shaders.ts";

/** A fragment shader run once for every pixel of a target. Its `fragmentMain` may take a `Screen`. */
export class ScreenPass {
  readonly #pipeline: GPURenderPipeline;

  constructor(device: GPUDevice, readonly program: Program, format: GPUTextureFormat) {
    const vertexCode = SHADERS.link("gpu/screen");
    this.#pipeline = renderPipeline(device, { ...program, vertexCode }, { targets: [{ format }] });
  }

  encode(
    encoder: GPUCommandEncoder,
    view: GPUTextureView,
    groups: GPUBindGroup[],
    stamp?: Stamper,
    instance = 0,
  ): void {
    const { label } = this.program;
    const colorAttachments: GPURenderPassColorAttachment[] = [{ view, loadOp: "clear", storeOp: "store" }];
    const pass = encoder.beginRenderPass({ label, colorAttachments, timestampWrites: stamp?.(label) });
    pass.setPipeline(this.#pipeline);
    groups.forEach((group, i) => pass.setBindGroup(i, group));
    pass.draw(3, 1, 0, instance);
    pass.end();
  }
}
