// Large read-only arrays of vec4u, kept in textures: storage bindings may stop at 128 MiB, and textures hold 1 GiB.
import { CapacityError } from "../errors.ts";
import type { Resources } from "./resources.ts";
import { SHADERS } from "./shaders.ts";

const WIDTH = SHADERS.constant("gpu/table", "TABLE_WIDTH");
export const ENTRY_BYTES = 16;

/** The two ways to read a table: the module that fills the role `table`, and the binding that goes with it. */
export const SAMPLED = { module: "gpu/tables/sampled", binding: "uints" } as const;
export const STORED = { module: "gpu/tables/stored", binding: "uintsIn" } as const;
export type TableAccess = typeof SAMPLED | typeof STORED;

/** The entries of a table on the CPU, four words each. */
export class TableData {
  readonly words: Uint32Array<ArrayBuffer>;
  readonly floats: Float32Array<ArrayBuffer>;

  constructor(readonly entries: number) {
    this.words = new Uint32Array(entries * 4);
    this.floats = new Float32Array(this.words.buffer);
  }
}

export class Table {
  readonly view: GPUTextureView;
  readonly bytes: number;
  readonly #texture: GPUTexture;
  readonly #queue: GPUQueue;

  constructor(resources: Resources, label: string, entries: number) {
    const size = [Math.min(WIDTH, Math.max(1, entries)), Math.max(1, Math.ceil(entries / WIDTH))];
    if (size[1] > resources.device.limits.maxTextureDimension2D) {
      throw new CapacityError(`The ${label} is more than this adapter's textures can hold. Use a smaller scene.`);
    }
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_DST;
    this.#texture = resources.texture({ label, size, format: "rgba32uint", usage });
    this.#queue = resources.device.queue;
    this.view = this.#texture.createView({ label });
    this.bytes = size[0] * size[1] * ENTRY_BYTES;
  }

  /** Overwrites entries from `first` on. */
  write(first: number, { words, entries }: TableData): void {
    for (let done = 0; done < entries;) {
      const x = (first + done) % WIDTH;
      const width = Math.min(WIDTH - x, entries - done);
      const rows = width === WIDTH ? Math.min(512, Math.floor((entries - done) / WIDTH)) : 1;
      const origin = [x, Math.floor((first + done) / WIDTH)];
      const part = words.subarray(done * 4, (done + width * rows) * 4);
      this.#queue.writeTexture({ texture: this.#texture, origin }, part, { bytesPerRow: width * ENTRY_BYTES }, [
        width,
        rows,
      ]);
      done += width * rows;
    }
  }
}
