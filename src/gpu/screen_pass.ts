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
    const pass = this.#begin(encoder, view, groups, stamp);
    pass.draw(3, 1, 0, instance);
    pass.end();
  }

  /** For a shader so slow that a whole image could trip a watchdog: each draw covers about `pixels` of it. */
  encodeInBands(
    encoder: GPUCommandEncoder,
    view: GPUTextureView,
    groups: GPUBindGroup[],
    [width, height]: readonly [number, number],
    pixels: number,
  ): void {
    const pass = this.#begin(encoder, view, groups);
    const rows = Math.ceil(pixels / width);
    for (let y = 0; y < height; y += rows) {
      pass.setScissorRect(0, y, width, Math.min(rows, height - y));
      pass.draw(3);
    }
    pass.end();
  }

  #begin(
    encoder: GPUCommandEncoder,
    view: GPUTextureView,
    groups: GPUBindGroup[],
    stamp?: Stamper,
  ): GPURenderPassEncoder {
    const { label } = this.program;
    const colorAttachments: GPURenderPassColorAttachment[] = [{ view, loadOp: "clear", storeOp: "store" }];
    const pass = encoder.beginRenderPass({ label, colorAttachments, timestampWrites: stamp?.(label) });
    pass.setPipeline(this.#pipeline);
    groups.forEach((group, i) => pass.setBindGroup(i, group));
    return pass;
  }
}
