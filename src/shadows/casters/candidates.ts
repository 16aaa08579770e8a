// Draw instances listed for the GPU to cull, with empty indirect draws for it to fill. See `candidates.wesl`.
import type { BindingKind } from "../../gpu/bindings.ts";
import { atLeast } from "../../gpu/heap.ts";
import { readBuffer } from "../../gpu/readback.ts";
import { GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import { SHADERS } from "../shaders.ts";
import { Freshness } from "./clusters.ts";
import type { Batch, DrawList } from "./draw_list.ts";
import { drawOffset, type DrawTable } from "./draw_table.ts";

/** Of `Candidates.buffers`, then of the records that the culling writes. */
export const CANDIDATE_BINDINGS: BindingKind[] = ["read", "read", "read", "write", "write"];

const BATCH = SHADERS.struct("shadows/casters/candidates", "Batch");
const [CENTRE, HALF, RANGE, SHAPE, FIRST_RECORD, COUNT] = ["centre", "half", "range", "shape", "firstRecord", "count"]
  .map((field) => BATCH.wordOf(field));

/** Up to these many batches and candidates, spare records cost less than listing the draws anew in each frame. */
const MOST_PADDED = { batches: 256, candidates: 65536 };
const LEAST_ROOM = 64;

const keyOf = ({ cluster, mirrored }: Batch): number => 2 * cluster + Number(mirrored);

/** Gives each batch room for a power of two of records, so that the list seldom changes as the camera moves. */
function padded(batches: readonly Batch[]): Batch[] {
  let end = 0;
  return batches.map(({ cluster, mirrored, count: used }) => {
    const count = Math.max(LEAST_ROOM, 1 << 32 - Math.clz32(used - 1));
    return { cluster, mirrored, first: (end += count) - count, count };
  });
}

const areSame = (a: readonly Batch[], b: readonly Batch[]): boolean =>
  a.length === b.length && a.every((batch, i) => keyOf(batch) === keyOf(b[i]) && batch.count === b[i].count);

export class Candidates {
  /** Where the culling writes each batch's records. It stays the same array for as long as it is unchanged. */
  batches: readonly Batch[] = [];
  /** Where the candidates themselves lie. */
  listed: readonly Batch[] = [];
  readonly #list: DrawList;
  #rows?: GPUBuffer;
  readonly #batchOf: GrowingBuffer;
  readonly #batches: GrowingBuffer;
  readonly #draws: GrowingBuffer;
  /** Each cluster's entry in the table of batches, complete but for its records. */
  #entries: Uint32Array = new Uint32Array();
  #entryFloats: Float32Array = new Float32Array();
  readonly #freshness = new Freshness();
  /** The clusters' versions when the batches were last written. */
  #written = { version: -1, shapeVersion: -1 };
  #words: Uint32Array = new Uint32Array();
  #emptyDraws: Uint32Array = new Uint32Array();

  constructor(
    readonly resources: Resources,
    list: DrawList,
    readonly table: DrawTable,
    readonly rangeOf?: (cluster: number) => readonly number[],
  ) {
    const { STORAGE, INDIRECT, COPY_SRC } = GPUBufferUsage;
    this.#list = list;
    this.#batchOf = new GrowingBuffer(resources, "candidates' batches", STORAGE);
    this.#batches = new GrowingBuffer(resources, "batches", STORAGE);
    this.#draws = new GrowingBuffer(resources, "indirect draws", STORAGE | INDIRECT | COPY_SRC);
  }

  get count(): number {
    return this.#list.length;
  }

  get draws(): GPUBuffer {
    return this.#draws.buffer;
  }

  get buffers(): GPUBuffer[] {
    return [this.#rows!, this.#batchOf.buffer, this.#batches.buffer, this.draws];
  }

  /** Where a set of draws starts, in bytes. */
  offsetOf(set: number): number {
    return set * drawOffset(this.batches.length);
  }

  /**
   * Uploads `drawInstances` as seen through the 3×4 matrix `rows`, and `sets` sets of draws with no instances yet. With
   * `anyOrder`, the batches may be sorted and padded.
   */
  upload(
    drawInstances: Uint32Array,
    rows: readonly number[],
    instancing: boolean,
    sets: number,
    anyOrder = false,
  ): void {
    this.#list.clear();
    const listed = this.listed = this.#list.add(drawInstances, rows, instancing);
    const pad = anyOrder && instancing && listed.length <= MOST_PADDED.batches && this.count <= MOST_PADDED.candidates;
    if (pad) listed.sort((a, b) => keyOf(a) - keyOf(b));
    this.#rows = this.#list.upload();
    this.#fill(this.#batchOf, this.count, (words) => {
      listed.forEach(({ first, count }, i) => words.fill(i, first, first + count));
    });
    const batches = pad ? padded(listed) : listed;
    const { version, shapeVersion } = this.#list.clusters;
    const isNew = version !== this.#written.version || !areSame(batches, this.batches);
    if (isNew) this.#replace(batches, sets);
    if (isNew || shapeVersion !== this.#written.shapeVersion) this.#writeBatches();
    this.#written = { version, shapeVersion };
    this.#draws.write(this.#emptyDraws, this.offsetOf(sets) / 4);
  }

  #replace(batches: readonly Batch[], sets: number): void {
    const stride = drawOffset(batches.length) / 4;
    const draws = this.#emptyDraws = atLeast(this.#emptyDraws, sets * stride);
    this.table.writeArguments(batches, draws);
    for (let set = 1; set < sets; set++) draws.copyWithin(set * stride, 0, stride);
    this.batches = batches;
  }

  #writeBatches(): void {
    const { shapeStamps } = this.#list.clusters;
    if (this.#entries.length < shapeStamps.length * BATCH.size) {
      this.#entries = atLeast(this.#entries, shapeStamps.length * BATCH.size);
      this.#entryFloats = new Float32Array(this.#entries.buffer);
    }
    this.#fill(this.#batches, this.batches.length * BATCH.size, (words) => {
      this.batches.forEach(({ cluster, first, count }, i) => {
        if (this.#freshness.renews(cluster, shapeStamps)) this.#renewEntry(cluster);
        for (let word = 0; word < BATCH.size; word++) {
          words[i * BATCH.size + word] = this.#entries[cluster * BATCH.size + word];
        }
        words[i * BATCH.size + FIRST_RECORD] = first;
        words[i * BATCH.size + COUNT] = count;
      });
    });
  }

  #renewEntry(cluster: number): void {
    const { list, shapeStamps } = this.#list.clusters;
    const { min, max } = list[cluster].box;
    const at = cluster * BATCH.size;
    for (let axis = 0; axis < 3; axis++) {
      this.#entryFloats[at + CENTRE + axis] = (min[axis] + max[axis]) / 2;
      this.#entryFloats[at + HALF + axis] = (max[axis] - min[axis]) / 2;
    }
    this.#entries[at + SHAPE] = shapeStamps[cluster];
    if (this.rangeOf) this.#entries.set(this.rangeOf(cluster), at + RANGE);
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
