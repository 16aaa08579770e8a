// Items listed for the GPU to cull, with empty indirect draws for it to fill. See `candidates.wesl`.
import { centreOf, scale, subtract } from "../../cascades/vector.ts";
import type { BindingKind } from "../../gpu/bindings.ts";
import { readBuffer } from "../../gpu/readback.ts";
import { atLeast, GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import { TRANSFORM_LENGTH } from "../../scene/scene.ts";
import { SHADERS } from "../shaders.ts";
import type { Batch, DrawList } from "./draw_list.ts";
import { drawOffset, type DrawTable } from "./draw_table.ts";

/** Of `Candidates.buffers`, then of the records that the culling writes. */
export const CANDIDATE_BINDINGS: BindingKind[] = ["read", "read", "read", "write", "write"];

const BATCH = SHADERS.struct("shadows/casters/candidates", "Batch");
const [FIRST_RECORD, COUNT] = [BATCH.wordOf("firstRecord"), BATCH.wordOf("count")];

export class Candidates {
  batches: readonly Batch[] = [];
  readonly #list: DrawList;
  readonly #rows: GrowingBuffer;
  readonly #batchOf: GrowingBuffer;
  readonly #batches: GrowingBuffer;
  readonly #draws: GrowingBuffer;
  /** Each piece's entry in the table of batches, complete but for its records. */
  readonly #entries: Uint32Array;
  #words: Uint32Array = new Uint32Array();

  constructor(
    readonly resources: Resources,
    list: DrawList,
    readonly table: DrawTable,
    runs?: readonly (readonly number[])[],
  ) {
    const { STORAGE, INDIRECT, COPY_SRC } = GPUBufferUsage;
    this.#list = list;
    this.#rows = new GrowingBuffer(resources, "candidate instances", STORAGE);
    this.#batchOf = new GrowingBuffer(resources, "candidates' batches", STORAGE);
    this.#batches = new GrowingBuffer(resources, "batches", STORAGE);
    this.#draws = new GrowingBuffer(resources, "indirect draws", STORAGE | INDIRECT | COPY_SRC);
    this.#entries = new Uint32Array(list.pieces.list.length * BATCH.size);
    list.pieces.list.forEach(({ box }, piece) => {
      const shape = { centre: centreOf(box), half: scale(subtract(box.max, box.min), 0.5) };
      const run = runs?.[piece] ?? [];
      const entry = BATCH.pack({ ...shape, run, piece, firstRecord: 0, count: 0 });
      this.#entries.set(new Uint32Array(entry.buffer), piece * BATCH.size);
    });
  }

  get count(): number {
    return this.#list.length;
  }

  get draws(): GPUBuffer {
    return this.#draws.buffer;
  }

  get buffers(): GPUBuffer[] {
    return [this.#rows, this.#batchOf, this.#batches, this.#draws].map(({ buffer }) => buffer);
  }

  /** Where a set of draws starts, in bytes. */
  offsetOf(set: number): number {
    return set * drawOffset(this.batches.length);
  }

  /** Uploads `items` as seen through the 3×4 matrix `rows`, and `sets` sets of draws with no instances yet. */
  upload(items: Uint32Array, rows: readonly number[], instancing: boolean, sets: number): void {
    this.#list.clear();
    const batches = this.batches = this.#list.add(items, rows, instancing);
    const stride = this.offsetOf(1) / 4;
    this.#rows.write(this.#list.records, this.count * TRANSFORM_LENGTH);
    this.#fill(this.#batchOf, this.count, (words) => {
      batches.forEach(({ first, count }, i) => words.fill(i, first, first + count));
    });
    this.#fill(this.#batches, batches.length * BATCH.size, (words) => {
      batches.forEach(({ piece, first, count }, i) => {
        for (let word = 0; word < BATCH.size; word++) {
          words[i * BATCH.size + word] = this.#entries[piece * BATCH.size + word];
        }
        words[i * BATCH.size + FIRST_RECORD] = first;
        words[i * BATCH.size + COUNT] = count;
      });
    });
    this.#fill(this.#draws, sets * stride, (words) => {
      this.table.writeArguments(batches, words);
      for (let set = 1; set < sets; set++) words.copyWithin(set * stride, 0, stride);
    });
  }

  #fill(buffer: GrowingBuffer, length: number, fill: (words: Uint32Array) => void): void {
    fill(this.#words = atLeast(this.#words, length));
    buffer.write(this.#words, length);
  }

  /** For each set, the instances that the culling left in each batch. It waits for the GPU. */
  async readCounts(sets: number): Promise<number[][]> {
    const words = new Uint32Array(await readBuffer(this.resources.device, this.draws));
    return Array.from(
      { length: sets },
      (_, set) => this.batches.map((_, i) => words[(this.offsetOf(set) + drawOffset(i)) / 4 + 1]),
    );
  }
}
