import type { Bound } from "./bindings.ts";
import type { Stamper } from "./pass_timer.ts";
import { renderPipeline } from "./pipelines.ts";
import { SHADERS } from "./shaders.ts";

/** A fragment shader run once for every pixel of a target. Its `fragmentMain` may take a `Screen`. */
export class ScreenPass {
  readonly #pipeline: GPURenderPipeline;

  constructor(
    device: GPUDevice,
    readonly label: string,
    code: string,
    readonly bindings: Bound[],
    format: GPUTextureFormat,
  ) {
    const [vertexCode, groups] = [SHADERS.link("gpu/screen"), bindings.map(({ layout }) => layout)];
    this.#pipeline = renderPipeline(device, { label, code, vertexCode, groups }, { targets: [{ format }] });
  }

  encode(encoder: GPUCommandEncoder, view: GPUTextureView, stamp?: Stamper, instance = 0): void {
    const pass = this.#begin(encoder, view, stamp);
    pass.draw(3, 1, 0, instance);
    pass.end();
  }

  /** For a shader so slow that a whole image could trip a watchdog: each draw covers about `pixels` of it. */
  encodeInBands(encoder: GPUCommandEncoder, view: GPUTextureView, size: readonly number[], pixels: number): void {
    const pass = this.#begin(encoder, view);
    const rows = Math.ceil(pixels / size[0]);
    for (let y = 0; y < size[1]; y += rows) {
      pass.setScissorRect(0, y, size[0], Math.min(rows, size[1] - y));
      pass.draw(3);
    }
    pass.end();
  }

  #begin(encoder: GPUCommandEncoder, view: GPUTextureView, stamp?: Stamper): GPURenderPassEncoder {
    const { label } = this;
    const colorAttachments: GPURenderPassColorAttachment[] = [{ view, loadOp: "clear", storeOp: "store" }];
    const pass = encoder.beginRenderPass({ label, colorAttachments, timestampWrites: stamp?.(label) });
    pass.setPipeline(this.#pipeline);
    this.bindings.forEach(({ group }, i) => pass.setBindGroup(i, group));
    return pass;
  }
}
