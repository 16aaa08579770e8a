// Copies from the GPU. Each waits for all the work before it, so none belongs inside a frame.

async function readStaged(
  device: GPUDevice,
  size: number,
  copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
): Promise<ArrayBuffer> {
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  const staging = device.createBuffer({ label: "readback", size, usage });
  try {
    const encoder = device.createCommandEncoder({ label: "readback" });
    copy(encoder, staging);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const data = staging.getMappedRange().slice(0);
    staging.unmap();
    return data;
  } finally {
    staging.destroy();
  }
}

export function readBuffer(device: GPUDevice, buffer: GPUBuffer, size: number = buffer.size): Promise<ArrayBuffer> {
  return readStaged(device, size, (encoder, staging) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, size));
}

/** The bytes of a texture with four to a texel, top row first. */
export async function readTexture(device: GPUDevice, texture: GPUTexture): Promise<Uint8Array> {
  const { width, height } = texture;
  const bytesPerRow = Math.ceil(width / 64) * 256;
  const padded = new Uint8Array(
    await readStaged(
      device,
      bytesPerRow * height,
      (encoder, buffer) => encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
    ),
  );
  for (let y = 1; y < height; y++) padded.copyWithin(y * width * 4, y * bytesPerRow, y * bytesPerRow + width * 4);
  return padded.subarray(0, width * height * 4);
}
