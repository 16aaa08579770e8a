import { cached } from "./pipelines.ts";
import { readBuffer } from "./readback.ts";

/** Gives the `timestampWrites` for a pass of the given name, or nothing to leave it untimed. */
export type Stamper = (pass: string) => GPURenderPassTimestampWrites | undefined;

const MAX_PASSES = 2048;

/** Times the passes of a run of frames. The device must have `timestamp-query`. */
export class PassTimer {
  readonly #names: string[] = [];
  readonly #querySet: GPUQuerySet;

  constructor(readonly device: GPUDevice) {
    // Destroying a query set frees nothing in Deno, so each device has one.
    this.#querySet = cached(
      device,
      "pass timestamps",
      () => device.createQuerySet({ label: "pass timestamps", type: "timestamp", count: 2 * MAX_PASSES }),
    );
  }

  readonly stamp: Stamper = (pass) => {
    if (this.#names.length === MAX_PASSES) throw new Error("too many passes for one timer");
    const first = 2 * (this.#names.push(pass) - 1);
    return { querySet: this.#querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
  };

  /**
   * Each pass's time in the adapter's own ticks. It waits for the GPU. Intervals that run backward, as they may when its
   * clock is reset, are dropped.
   */
  async read(): Promise<Record<string, number>> {
    const { device } = this;
    const count = 2 * this.#names.length;
    if (count === 0) return {};
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    const resolved = device.createBuffer({ label: "pass timestamps", size: count * 8, usage });
    const encoder = device.createCommandEncoder({ label: "pass timestamps" });
    encoder.resolveQuerySet(this.#querySet, 0, count, resolved, 0);
    device.queue.submit([encoder.finish()]);
    const ticks = new BigUint64Array(await readBuffer(device, resolved).finally(() => resolved.destroy()));
    const passes: Record<string, number> = {};
    this.#names.forEach((name, i) => {
      passes[name] = (passes[name] ?? 0) + Math.max(0, Number(ticks[2 * i + 1] - ticks[2 * i]));
    });
    return passes;
  }
}
