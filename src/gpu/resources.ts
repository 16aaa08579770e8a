// Buffers and textures with an owner that frees them, checked against the adapter's limits before they are made.
import { CapacityError, option } from "../errors.ts";

export const MIB = 2 ** 20;
const mib = (bytes: number): string => `${Math.ceil(bytes / MIB)} MiB`;

/** Makes GPU objects, and destroys them all when it is disposed. */
export class Resources implements Disposable {
  readonly #owned = new Set<GPUBuffer | GPUTexture>();
  readonly #adopted: Disposable[] = [];

  #spent = 0;

  /** `maxBytes` limits the memory that is counted by `spend`, which is that of geometry. */
  constructor(readonly device: GPUDevice, readonly maxBytes = Infinity) {}

  get spareBytes(): number {
    return this.maxBytes - this.#spent;
  }

  /** Counts more memory, or less. Throws a `CapacityError`, and counts nothing, if that would pass the limit. */
  spend(label: string, bytes: number): void {
    if (bytes > this.spareBytes) {
      throw new CapacityError(
        `There is no room for more ${label}: the casters would take ${mib(this.#spent + bytes)}, and maxBytes allows ` +
          `${mib(this.maxBytes)}. Remove meshes that you no longer need, or raise maxBytes.`,
      );
    }
    this.#spent += bytes;
  }

  /** A buffer that can also be written from the CPU. */
  buffer(label: string, bytes: number, usage: GPUBufferUsageFlags): GPUBuffer {
    const size = Math.max(64, Math.ceil(bytes / 16) * 16);
    const limit = this.limitFor(usage);
    if (size > limit) {
      throw new CapacityError(
        `The ${label} need ${mib(size)}, and this adapter's buffers stop at ${mib(limit)}. ` +
          `Use a smaller scene, ${option("far")} or ${option("size")}.`,
      );
    }
    return this.#own(this.device.createBuffer({ label, size, usage: usage | GPUBufferUsage.COPY_DST }));
  }

  /** A uniform buffer that starts with `data`. */
  uniform(label: string, data: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>): GPUBuffer {
    const buffer = this.buffer(label, data.byteLength, GPUBufferUsage.UNIFORM);
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  /** The largest buffer that can be bound whole for `usage`. */
  limitFor(usage: GPUBufferUsageFlags): number {
    const { maxBufferSize, maxStorageBufferBindingSize } = this.device.limits;
    return Math.min(maxBufferSize, usage & GPUBufferUsage.STORAGE ? maxStorageBufferBindingSize : Infinity);
  }

  texture(descriptor: GPUTextureDescriptor & { label: string }): GPUTexture {
    return this.#own(this.device.createTexture(descriptor));
  }

  /** Takes charge of another owner. */
  adopt<T extends Disposable>(owner: T): T {
    this.#adopted.push(owner);
    return owner;
  }

  /** Destroys one object early. Work that is already submitted still completes. */
  release(object: GPUBuffer | GPUTexture): void {
    this.#owned.delete(object);
    object.destroy();
  }

  /** Runs a constructor's work, and frees what has been made if it throws, since no one will get to dispose it. */
  orDispose<T>(make: () => T): T {
    try {
      return make();
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  #own<T extends GPUBuffer | GPUTexture>(object: T): T {
    this.#owned.add(object);
    return object;
  }

  [Symbol.dispose](): void {
    for (const object of this.#owned) this.release(object);
    for (const owner of this.#adopted.splice(0)) owner[Symbol.dispose]();
  }
}

/** A buffer for per-frame data. It is replaced only when a frame needs more than any before it. */
export class GrowingBuffer {
  buffer: GPUBuffer;

  constructor(readonly resources: Resources, readonly label: string, readonly usage: GPUBufferUsageFlags) {
    this.buffer = resources.buffer(label, 0, usage);
  }

  reserve(bytes: number): GPUBuffer {
    if (bytes > this.buffer.size) {
      const roomy = Math.max(bytes, Math.min(bytes * 1.25, this.resources.limitFor(this.usage) - 16));
      const grown = this.resources.buffer(this.label, roomy, this.usage);
      this.resources.release(this.buffer);
      this.buffer = grown;
    }
    return this.buffer;
  }

  /** Replaces the contents with the first `words` of `data`. */
  write(data: Float32Array | Uint32Array, words: number = data.length): GPUBuffer {
    this.reserve(words * 4);
    if (words > 0) {
      this.resources.device.queue.writeBuffer(this.buffer, 0, data.buffer as ArrayBuffer, data.byteOffset, words * 4);
    }
    return this.buffer;
  }
}
