import { cached } from "./pipelines.ts";
import { readBuffer } from "./readback.ts";

/** Gives the `timestampWrites` for a pass of the given name, or nothing to leave it untimed. */
export type Stamper = (pass: string) => GPURenderPassTimestampWrites | undefined;

/** WebGPU allows a query set 4,096 timestamps. */
const MAX_PASSES = 2048;

/** The mean of some frames, in the adapter's own ticks. */
export interface FrameTicks {
  /** From the start of the first pass to the end of the last. A tiling GPU overlaps passes, so this is not their sum. */
  whole: number;
  passes: Record<string, number>;
}

/** Times the passes of a run of frames. The device must have `timestamp-query`, and only one timer at a time. */
export class PassTimer {
  readonly #querySet: GPUQuerySet;
  readonly #names: string[] = [];
  /** Where each frame's passes start among those. */
  readonly #starts: number[] = [];

  constructor(readonly device: GPUDevice) {
    // Destroying a query set frees nothing in Deno, so each device has one.
    this.#querySet = cached(
      device,
      "pass timestamps",
      () => device.createQuerySet({ label: "pass timestamps", type: "timestamp", count: 2 * MAX_PASSES }),
    );
  }

  /** The stamper for the next frame. Once the query set is full, that frame and all later ones go untimed. */
  nextFrame(): Stamper | undefined {
    if (this.#names.length > MAX_PASSES) return undefined;
    this.#starts.push(this.#names.length);
    return (pass) => {
      const index = this.#names.push(pass) - 1;
      if (index >= MAX_PASSES) return undefined;
      return { querySet: this.#querySet, beginningOfPassWriteIndex: 2 * index, endOfPassWriteIndex: 2 * index + 1 };
    };
  }

  /**
   * The frames that were timed whole. It waits for the GPU. There is no answer if any timestamp is zero or any pass
   * runs backward, as happens on some adapters.
   */
  async read(): Promise<FrameTicks | undefined> {
    const { device } = this;
    const overflowed = this.#names.length > MAX_PASSES;
    const names = this.#names.slice(0, overflowed ? this.#starts.at(-1) : undefined);
    const frames = this.#starts.length - Number(overflowed);
    if (names.length === 0) return undefined;
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    const resolved = device.createBuffer({ label: "pass timestamps", size: 16 * names.length, usage });
    const encoder = device.createCommandEncoder({ label: "pass timestamps" });
    encoder.resolveQuerySet(this.#querySet, 0, 2 * names.length, resolved, 0);
    device.queue.submit([encoder.finish()]);
    const stamps = new BigUint64Array(await readBuffer(device, resolved).finally(() => resolved.destroy()));
    const ticks = Array.from(stamps, (stamp) => Number(stamp - stamps[0]));
    if (stamps.includes(0n) || names.some((_, i) => ticks[2 * i + 1] < ticks[2 * i])) return undefined;
    const passes: Record<string, number> = {};
    names.forEach((name, i) => passes[name] = (passes[name] ?? 0) + (ticks[2 * i + 1] - ticks[2 * i]) / frames);
    return { whole: (Math.max(...ticks) - Math.min(...ticks)) / frames, passes };
  }
}

/** Each pass's time in milliseconds. */
export const passMsOf = ({ passes }: FrameTicks, tickMs: number): Record<string, number> =>
  Object.fromEntries(Object.entries(passes).map(([name, ticks]) => [name, ticks * tickMs]));
