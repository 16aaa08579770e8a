import { renderPipeline } from "../../gpu/pipelines.ts";
import { Resources } from "../../gpu/resources.ts";
import { SHADERS } from "../shaders.ts";
import { type Frames, type Sample, timeBatch } from "./batch.ts";
import type { Clock } from "./clock.ts";

const SIDE = 512;
const TRIANGLES = 16000;

/** Times a fixed workload. Dividing a frame's time by it takes out the machine's speed at that moment. */
export class Calibration implements Disposable {
  readonly #resources: Resources;
  readonly #frames: Frames;
  #batch?: number;

  constructor(readonly clock: Clock) {
    const { device } = clock.gpu;
    const label = "calibration";
    const usage = GPUTextureUsage.RENDER_ATTACHMENT;
    const resources = this.#resources = new Resources(device);
    const [color, depth] = (["rgba8unorm", "depth32float"] as const)
      .map((format) => resources.texture({ label, size: [SIDE, SIDE], format, usage }).createView({ label }));
    const code = SHADERS.link("study/timing/calibration");
    const [scatter, cover] = [{}, { vertex: "coverVertex", fragment: "coverFragment" }].map((entryPoints) =>
      renderPipeline(device, { label, code, groups: [] }, {
        ...entryPoints,
        targets: [{ format: "rgba8unorm" }],
        depthStencil: { format: "depth32float", depthWriteEnabled: true, depthCompare: "less-equal" },
      })
    );
    this.#frames = (_, stamp) => {
      const encoder = device.createCommandEncoder({ label });
      for (const [pipeline, vertices] of [[scatter, 3 * TRIANGLES], [cover, 3]] as const) {
        const pass = encoder.beginRenderPass({
          label,
          timestampWrites: stamp?.(label),
          colorAttachments: [{ view: color, loadOp: "clear", storeOp: "store" }],
          depthStencilAttachment: { view: depth, depthLoadOp: "clear", depthClearValue: 1, depthStoreOp: "store" },
        });
        pass.setPipeline(pipeline);
        pass.draw(vertices);
        pass.end();
      }
      device.queue.submit([encoder.finish()]);
    };
  }

  /** What the workload takes now. */
  async sample(): Promise<Sample> {
    this.#batch ??= await this.clock.batchSize(this.#frames);
    return await timeBatch(this.clock, this.#frames, this.#batch, false);
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
