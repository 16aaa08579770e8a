import { renderPipeline } from "../../gpu/pipelines.ts";
import { SHADERS } from "../shaders.ts";

const SIDE = SHADERS.constant("shadows/lookup/snap", "SIDE");
/** A pixel within the triangle of `snap.wesl`. */
const COVERED_PIXEL = [1, 1];

/**
 * Has the GPU write the step that it snaps vertices to, as a float in pixels, at `offset` in `buffer`. WebGPU does not
 * report that step. Nothing is read back, so nothing waits.
 */
export function measureSnap(device: GPUDevice, buffer: GPUBuffer, offset: number): void {
  const label = "vertex snapping";
  const format = "r32float";
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ label, size: [SIDE, SIDE], format, usage });
  const program = { label, code: SHADERS.link("shadows/lookup/snap"), groups: [] };
  const encoder = device.createCommandEncoder({ label });
  const view = texture.createView({ label });
  const pass = encoder.beginRenderPass({ label, colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }] });
  pass.setPipeline(renderPipeline(device, program, { targets: [{ format }] }));
  pass.draw(3);
  pass.end();
  encoder.copyTextureToBuffer({ texture, origin: COVERED_PIXEL }, { buffer, offset }, [1, 1]);
  device.queue.submit([encoder.finish()]);
  // Not by `using`, which Node 20 and some bundlers cannot parse.
  texture.destroy();
}
