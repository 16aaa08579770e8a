// Records frames instead of submitting them, so that the GPU can be given many at once.

/** What `copyBufferToTexture` asks of a row's length, which also suits any copy's offset. */
const ALIGNMENT = 256;

/** A write to the queue, as data and the command that copies it from a staging buffer. */
interface Write {
  bytes: Uint8Array;
  copy(encoder: GPUCommandEncoder, buffer: GPUBuffer, offset: number): void;
}

/** A copy of what `writeBuffer` would read. It counts in a typed array's elements, and otherwise in bytes. */
function bytesOf(data: AllowSharedBufferSource, first = 0, count?: number): Uint8Array {
  const unit = "BYTES_PER_ELEMENT" in data ? data.BYTES_PER_ELEMENT as number : 1;
  const all = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  return all.slice(first * unit, count === undefined ? undefined : (first + count) * unit);
}

/**
 * A renderer writes each frame's data through the queue, into the same buffers as the last frame's. So the writes are
 * recorded as well, as copies that run between the frames.
 */
export class Recording implements Disposable {
  readonly #commands: GPUCommandBuffer[] = [];
  /** Staging buffers, and what the renderer has outgrown while recorded commands still use them. */
  readonly #retired: (GPUBuffer | GPUTexture)[] = [];
  readonly #writes: Write[] = [];

  constructor(readonly device: GPUDevice) {}

  /** Records all that `draw` gives to the queue. */
  record(draw: () => void): void {
    const { queue } = this.device;
    const kinds = [GPUBuffer, GPUTexture].map(({ prototype }) => ({ prototype, destroy: prototype.destroy }));
    const retired = this.#retired;
    const standIns: Pick<GPUQueue, "writeBuffer" | "writeTexture" | "submit"> = {
      writeBuffer: (target, at, data, first, count) => {
        const bytes = bytesOf(data, first, count);
        this.#writes.push({
          bytes,
          copy: (to, from, offset) => to.copyBufferToBuffer(from, offset, target, at, bytes.length),
        });
      },
      writeTexture: (target, data, { bytesPerRow: row = 0 }, size) => {
        // A single row may be of any length, and then needs none to be given.
        const bytesPerRow = row % ALIGNMENT === 0 ? row : undefined;
        this.#writes.push({
          bytes: bytesOf(data),
          copy: (to, buffer, offset) =>
            to.copyBufferToTexture({ buffer, offset, bytesPerRow }, target, size as GPUExtent3D),
        });
      },
      submit: (commands) => {
        this.#stageWrites();
        this.#commands.push(...commands);
      },
    };
    Object.assign(queue, standIns);
    for (const { prototype } of kinds) {
      prototype.destroy = function () {
        retired.push(this);
      };
    }
    try {
      draw();
      this.#stageWrites();
    } finally {
      for (const { prototype, destroy } of kinds) prototype.destroy = destroy;
      for (const name of Object.keys(standIns)) Reflect.deleteProperty(queue, name);
    }
  }

  #stageWrites(): void {
    const { device } = this;
    if (this.#writes.length === 0) return;
    const label = "recorded writes";
    let size = 0;
    const offsets = this.#writes.map(({ bytes }) => {
      const offset = size;
      size += Math.ceil(bytes.length / ALIGNMENT) * ALIGNMENT;
      return offset;
    });
    const usage = GPUBufferUsage.MAP_WRITE | GPUBufferUsage.COPY_SRC;
    const staging = device.createBuffer({ label, size, usage, mappedAtCreation: true });
    const mapped = new Uint8Array(staging.getMappedRange());
    const encoder = device.createCommandEncoder({ label });
    this.#writes.splice(0).forEach(({ bytes, copy }, i) => {
      mapped.set(bytes, offsets[i]);
      copy(encoder, staging, offsets[i]);
    });
    staging.unmap();
    this.#commands.push(encoder.finish());
    this.#retired.push(staging);
  }

  submit(): void {
    if (this.#commands.length > 0) this.device.queue.submit(this.#commands.splice(0));
  }

  /** Submits whatever is left, since the renderer takes its frames as drawn. */
  [Symbol.dispose](): void {
    this.submit();
    for (const retired of this.#retired.splice(0)) retired.destroy();
  }
}
