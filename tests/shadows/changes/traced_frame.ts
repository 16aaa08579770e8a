// A frame whose depths and normals are traced on the CPU, so that only the shadows are left to the GPU.
import { readBuffer, readTexture } from "../../../src/gpu/readback.ts";
import { measureSnap } from "../../../src/shadows/lookup/snap.ts";
import { traceOnCpu } from "../../support/tracer.ts";

export const SIZE = [128, 96];

async function snapOf(device) {
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC });
  measureSnap(device, buffer, 0);
  return new Float32Array(await readBuffer(device, buffer).finally(() => buffer.destroy()))[0];
}

export class TracedFrame {
  constructor(gpu, view, truth) {
    Object.assign(this, { gpu, view, truth });
    const upload = (format, data) => {
      const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
      const texture = gpu.device.createTexture({ size: SIZE, format, usage });
      gpu.device.queue.writeTexture({ texture }, data, { bytesPerRow: data.byteLength / SIZE[1] }, SIZE);
      return texture;
    };
    const count = SIZE[0] * SIZE[1];
    this.depth = upload("r32float", new Float32Array(count).map((_, i) => truth.depths[i] ?? 0));
    this.normals = upload(
      "rgba32float",
      new Float32Array(4 * count).map((_, i) => truth.normals[i >> 2]?.[i % 4] ?? 0),
    );
  }

  /**
   * The trace's rays start where the manual says that a mask's do: 1/128 of a pixel off the surface, and one of the
   * rasteriser's steps toward the sun. At this size, that alone moves a shadow's edge across several pixels' centres.
   */
  static async of(gpu, scene, view) {
    const snap = await snapOf(gpu.device);
    const pixel = 2 * Math.tan(view.camera.fov * Math.PI / 360) / SIZE[1];
    const clearanceOf = (depth, cosine) => [depth * pixel / 128, depth * pixel * snap / Math.max(cosine, 0.02)];
    return new TracedFrame(gpu, view, traceOnCpu(scene, view, SIZE, clearanceOf));
  }

  /** Submits a frame, and gives its mask. */
  draw(pass) {
    const { gpu: { device }, view: { camera, sun }, depth, normals } = this;
    const encoder = device.createCommandEncoder();
    const mask = pass.encodeMask(encoder, { camera, sun, depth, normals });
    device.queue.submit([encoder.finish()]);
    return mask;
  }

  async maskOf(pass) {
    const { buffer, byteOffset, length } = await this.gpu.checked(() => readTexture(this.gpu.device, this.draw(pass)));
    return new Float32Array(buffer, byteOffset, length / 4);
  }

  /** The percentage of the scored pixels at which a mask is on the wrong side of `other`, or else of the trace. */
  wrongIn(mask, other = Float32Array.from(this.truth.visibility, (byte) => byte / 255)) {
    const { scored } = this.truth;
    const wrong = mask.filter((value, i) => scored[i] && Math.abs(value - other[i]) > 0.25).length;
    return 100 * wrong / scored.filter(Boolean).length;
  }

  [Symbol.dispose]() {
    this.depth.destroy();
    this.normals.destroy();
  }
}
