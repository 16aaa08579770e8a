// Changes scattered entries of a table in one dispatch, since a write to the queue for each would cost far more.

import { LiveGroup } from "./bindings.ts";
import type { Stamper } from "./pass_timer.ts";
import { computePipeline } from "./pipelines.ts";
import { GrowingBuffer, type Resources } from "./resources.ts";
import { SHADERS } from "./shaders.ts";
import { type Table, TableData } from "./table.ts";

const LANES = SHADERS.constant("gpu/scatter", "SCATTER_LANES");
/** The most entries in one dispatch. */
const MOST_ENTRIES = 16384;

export class Scatter {
  /** The new entries. `place` says where in these to write each. */
  readonly data = new TableData(MOST_ENTRIES);
  /** The number of entries, and then each one's place in the table. */
  readonly #places = new Uint32Array(1 + MOST_ENTRIES);
  readonly #buffers: GrowingBuffer[];
  readonly #group: LiveGroup;
  readonly #pipeline: GPUComputePipeline;

  constructor(resources: Resources, readonly table: Table) {
    const { device } = resources;
    const label = "scatter";
    this.#buffers = ["places", "entries"].map((name) =>
      new GrowingBuffer(resources, `scattered ${name}`, GPUBufferUsage.STORAGE)
    );
    this.#group = new LiveGroup(device, label, ["read", "read", "uintsOut"]);
    this.#pipeline = computePipeline(device, {
      label,
      code: SHADERS.link("gpu/scatter"),
      groups: [this.#group.layout],
    });
  }

  /** The word of `data` at which to write `count` entries, which will go to the table from `first` on. */
  place(first: number, count: number): number {
    const places = this.#places;
    if (places[0] + count > MOST_ENTRIES) {
      const { device, label } = this.#group;
      const encoder = device.createCommandEncoder({ label });
      this.encode(encoder);
      device.queue.submit([encoder.finish()]);
    }
    const word = 4 * places[0];
    for (let i = 0; i < count; i++) places[++places[0]] = first + i;
    return word;
  }

  /** Writes the entries that have been placed. `encoder` must be submitted before any more are. */
  encode(encoder: GPUCommandEncoder, stamp?: Stamper): void {
    const { label } = this.#group;
    const count = this.#places[0];
    if (count === 0) return;
    const places = this.#buffers[0].write(this.#places, 1 + count);
    const entries = this.#buffers[1].write(this.data.words, 4 * count);
    this.#places[0] = 0;
    const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.("pose") });
    pass.setPipeline(this.#pipeline);
    pass.setBindGroup(0, this.#group.of(places, entries, this.table.view));
    pass.dispatchWorkgroups(Math.ceil(count / LANES));
    pass.end();
  }
}
