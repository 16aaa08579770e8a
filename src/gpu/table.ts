// Large arrays of vec4u, kept in textures: storage bindings may stop at 128 MiB, and textures hold 1 GiB.
import { CapacityError } from "../errors.ts";
import type { Steps } from "../geometry/steps.ts";
import { Heap } from "./heap.ts";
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

/** A table grows by at least this factor, so that it is seldom copied. */
const GROWTH = 1.5;
/** The most rows in one write, which keeps the queue's staging memory small. */
const WRITE_ROWS = 512;
/** The rows that are written between two pauses. */
const STEP_ROWS = 16;

const sizeFor = (entries: number): number[] => [
  Math.min(WIDTH, Math.max(1, entries)),
  Math.max(1, Math.ceil(entries / WIDTH)),
];

/**
 * Ranges of a table can be allocated and freed. Its texture is made when it is first read, to fit what has been
 * allocated by then, and is replaced by a larger one whenever it is full.
 */
export class Table {
  readonly #heap = new Heap();
  /** The entries that the texture has, or will have. */
  #room = 0;
  #store?: { texture: GPUTexture; view: GPUTextureView };
  /** The writes that are waiting for the texture to be made. */
  readonly #early: Parameters<Table["write"]>[] = [];

  /** `label` says what it holds, in the plural. It starts with a range of `entries`. */
  constructor(readonly resources: Resources, readonly label: string, entries = 0) {
    if (entries > 0) this.allocate(entries);
  }

  get view(): GPUTextureView {
    if (!this.#store) this.#replaceTexture();
    return this.#store!.view;
  }

  get bytes(): number {
    return Math.max(this.#room, 1) * ENTRY_BYTES;
  }

  /** The first entry of a new range. Throws a `CapacityError`, and changes nothing, if there is no room. */
  allocate(entries: number, align = 1): number {
    const { resources, label } = this;
    const limit = WIDTH * resources.device.limits.maxTextureDimension2D;
    const first = this.#heap.allocate(entries, align, limit);
    if (first === undefined) {
      throw new CapacityError(`The ${label} are more than this adapter's textures can hold. Use a smaller scene.`);
    }
    const { end } = this.#heap;
    if (end <= this.#room) return first;
    const affordable = this.#room + resources.spareBytes / ENTRY_BYTES / 2 - WIDTH;
    const roomy = this.#store ? Math.floor(Math.min(GROWTH * this.#room, limit, affordable)) : 0;
    const [width, height] = sizeFor(Math.max(end, roomy));
    try {
      resources.spend(label, (width * height - this.#room) * ENTRY_BYTES);
    } catch (error) {
      this.free(first);
      throw error;
    }
    this.#room = width * height;
    if (this.#store) this.#replaceTexture();
    return first;
  }

  free(first: number): void {
    this.#heap.free(first);
  }

  #replaceTexture(): void {
    const { resources, label } = this;
    const { TEXTURE_BINDING, STORAGE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const usage = TEXTURE_BINDING | STORAGE_BINDING | COPY_SRC | COPY_DST;
    const old = this.#store?.texture;
    const texture = resources.texture({ label, size: sizeFor(this.#room), format: "rgba32uint", usage });
    this.#store = { texture, view: texture.createView({ label }) };
    for (const write of this.#early.splice(0)) this.write(...write);
    if (!old) return;
    const encoder = resources.device.createCommandEncoder({ label });
    encoder.copyTextureToTexture({ texture: old }, { texture }, [old.width, old.height]);
    resources.device.queue.submit([encoder.finish()]);
    resources.release(old);
  }

  /** Overwrites the range that starts at `first` with `data`; or only with its entries from `start` up to `end`. */
  write(first: number, data: TableData, start = 0, end: number = data.entries): void {
    if (!this.#store) return void this.#early.push([first, data, start, end]);
    const { texture } = this.#store;
    for (let done = start; done < end;) {
      const x = (first + done) % WIDTH;
      const width = Math.min(WIDTH - x, end - done);
      const rows = width === WIDTH ? Math.min(WRITE_ROWS, Math.floor((end - done) / WIDTH)) : 1;
      const origin = [x, Math.floor((first + done) / WIDTH)];
      const part = data.words.subarray(done * 4, (done + width * rows) * 4);
      this.resources.device.queue.writeTexture({ texture, origin }, part, { bytesPerRow: width * ENTRY_BYTES }, [
        width,
        rows,
      ]);
      done += width * rows;
    }
  }

  *writeInSteps(first: number, data: TableData): Steps {
    for (let start = 0; start < data.entries; start += STEP_ROWS * WIDTH) {
      this.write(first, data, start, Math.min(start + STEP_ROWS * WIDTH, data.entries));
      yield;
    }
  }

  /** Allocates a range, and fills it. */
  add(data: TableData, align = 1): number {
    const first = this.allocate(data.entries, align);
    this.write(first, data);
    return first;
  }
}
