// The exact preset as another renderer gets it: the deferred example, which uses only the public class.
import { mat4d } from "wgpu-matrix";
import { DeferredRenderer } from "../../examples/deferred_renderer.ts";
import { frustumOf } from "../../src/cascades/frustum.ts";
import { readTexture } from "../../src/gpu/readback.ts";
import type { Stage } from "../../src/render/stage.ts";
import type { View } from "../../src/views/views.ts";
import type { Budget } from "./peer.ts";

export function embedderOf({ gpu, scene, size }: Stage, views: readonly View[], budget: Budget) {
  const renderer = new DeferredRenderer(gpu.device, scene, { preset: "exact", ...budget, cache: "off" });
  const aspect = size[0] / size[1];
  const frames = views.map(({ camera, sun }) => {
    const { eye, forward, up, half: [x, y], near, far } = frustumOf(camera, aspect);
    const view = mat4d.translate(mat4d.lookAt([0, 0, 0], [...forward], [...up]), eye.map((part) => -part));
    const projection = camera.ortho
      ? mat4d.ortho(-x, x, -y, y, far, near)
      : mat4d.perspectiveReverseZ(camera.fov * Math.PI / 180, aspect, near, far);
    return { camera: { view, projection }, sun, size, reversed: true };
  });
  return {
    settings: renderer.shadows.settings,
    draw: (step: number) => void renderer.draw(frames[step]),
    /** The visibility at the first view, as bytes. */
    async mask(): Promise<Uint8Array> {
      let texture;
      do texture = await gpu.checked(() => renderer.draw(frames[0])); while (await renderer.shadows.extendRays());
      const floats = new Float32Array((await readTexture(gpu.device, texture)).slice().buffer);
      return Uint8Array.from(floats, (visibility) => Math.round(255 * visibility));
    },
    [Symbol.dispose]: () => renderer[Symbol.dispose](),
  };
}
