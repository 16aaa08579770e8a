import { subtract } from "../cascades/vector.ts";
import { bind } from "../gpu/bindings.ts";
import { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import { SLICE_RAYS } from "../rays/rounds.ts";
import type { View } from "../views/views.ts";
import { FRAME } from "./frame_uniform.ts";
import { type Mask, splitMask } from "./outputs.ts";
import type { Renderer } from "./renderer.ts";
import { SHADERS } from "./shaders.ts";
import { IMAGE_FORMAT, SURFACE_FORMAT } from "./targets.ts";

/**
 * Draws `next`, and gives its shadows at the world points of the frame that was drawn before it, pixel for pixel.
 * Only the points that both frames show are scored.
 */
export async function reprojectFrom(renderer: Renderer, next: View): Promise<Mask> {
  const { stage, lookup } = renderer;
  const { gpu: { device }, targets } = stage;
  const size = [...stage.size];
  using resources = new Resources(device);
  const label = "earlier frame";
  const { surfaces, frame } = await stage.gpu.checked(async () => {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const surfaces = resources.texture({ label, size, format: SURFACE_FORMAT, usage });
    const frame = resources.buffer(label, FRAME.bytes + 16, GPUBufferUsage.STORAGE);
    device.queue.writeBuffer(frame, FRAME.bytes, Float32Array.from(subtract(stage.eye, next.camera.eye)));
    // In a submission of its own, because the next frame's uniform is written ahead of its commands.
    stage.submit((copy) => {
      copy.copyTextureToTexture({ texture: targets.surfaces }, { texture: surfaces }, size);
      copy.copyBufferToBuffer(targets.frame, 0, frame, 0, FRAME.bytes);
    });
    await renderer.prepare(next);
    return { surfaces, frame };
  });
  const { rgba } = await stage.capture((encoder) => {
    renderer.encodeShadows(encoder, next);
    const bound = [
      targets.bind("this frame"),
      lookup,
      bind(device, label, [["read", frame], ["uints", surfaces.createView({ label })]]),
    ];
    const code = SHADERS.link("render/reproject", lookup.variant);
    const pass = new ScreenPass(device, "reproject", code, bound, IMAGE_FORMAT);
    pass.encodeInBands(encoder, targets.imageView, size, SLICE_RAYS);
  });
  return splitMask(rgba);
}
