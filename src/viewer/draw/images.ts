/// <reference lib="dom" />
// From a stage's image to a canvas in the page.
import { cached } from "../../gpu/pipelines.ts";
import { readTexture } from "../../gpu/readback.ts";
import type { Picture, Stage } from "../../render/stage.ts";
import { IMAGE_FORMAT } from "../../render/targets.ts";

export type Image = Picture | ImageBitmap;

/**
 * What `stage` has just drawn. On hardware it stays on the GPU. A software adapter's is read back, which costs little
 * beside its frame: Chromium loses such a device at the first use of a WebGPU canvas, unless it has been given flags.
 */
export async function snapshot({ gpu: { device, adapter }, targets, size: [width, height] }: Stage): Promise<Image> {
  if (adapter.software) return { width, height, rgba: await readTexture(device, targets.image) };
  const { canvas, context } = cached(device, "canvas", () => {
    const canvas = new OffscreenCanvas(width, height);
    const context = canvas.getContext("webgpu") as unknown as GPUCanvasContext;
    const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
    context.configure({ device, format: IMAGE_FORMAT, usage });
    return { canvas, context };
  });
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const encoder = device.createCommandEncoder({ label: "snapshot" });
  encoder.copyTextureToTexture({ texture: targets.image }, { texture: context.getCurrentTexture() }, [width, height]);
  device.queue.submit([encoder.finish()]);
  return canvas.transferToImageBitmap();
}

export function present(canvas: HTMLCanvasElement, image: Image): void {
  const { width, height } = image;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { alpha: false })!;
  if (image instanceof ImageBitmap) {
    context.drawImage(image, 0, 0);
    image.close();
  } else {
    const { buffer, byteOffset, length } = image.rgba;
    context.putImageData(new ImageData(new Uint8ClampedArray(buffer as ArrayBuffer, byteOffset, length), width), 0, 0);
  }
}
