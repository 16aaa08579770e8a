// Stands in for a page, so that three.js can draw in Deno.
import { readTexture } from "../../src/gpu/readback.ts";

let waiting = [];
Object.assign(globalThis, {
  requestAnimationFrame: (callback) => waiting.push(callback),
  cancelAnimationFrame() {},
});

export const platform = {
  open(device) {
    let texture, format;
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const canvas = Object.assign(new EventTarget(), {
      width: 1,
      height: 1,
      style: {},
      getContext: () => ({
        configure: (given) => format = given.format,
        unconfigure() {},
        getCurrentTexture() {
          const { width, height } = canvas;
          if (texture?.width === width && texture.height === height) return texture;
          return texture = device.createTexture({ size: [width, height], format, usage });
        },
      }),
    });
    const rgba = () => readTexture(device, texture);
    return {
      canvas,
      rgba,
      read: async () => Array.from((await rgba()).filter((_, i) => i % 4 === 1), (green) => green / 255),
      nextFrame() {
        const callbacks = waiting;
        waiting = [];
        for (const callback of callbacks) callback(performance.now());
      },
    };
  },

  /** three.js takes Deno's device for one in compatibility mode, and switches multisampling off. */
  prepare(renderer, { antialias }) {
    if (antialias) renderer._samples = 4;
  },
};
