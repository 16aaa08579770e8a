// Wall time through to GPU completion, without the 11 ms that Deno sleeps at the end of every wait.
import type { Gpu } from "../../gpu/device.ts";
import { median } from "../statistics.ts";

/** Submits the frame with the given index, without waiting for it. */
export type Submit = (frame: number) => void;

/** Told when timed work starts and when the GPU has finished it. A `Deno.BenchContext` is one. */
export interface Stopwatch {
  start(): void;
  end(): void;
}

/** A frame's times in one batch. */
export interface BatchTime {
  frameMs: number;
  encodeMs: number;
}

/** A batch lasts at least this long, so that the cost of waiting and the clock's grain stay small beside it. */
export const BATCH_MS = 25;
const MAX_BATCH = 512;
/** A call that only queues work returns well within this; one that takes longer has waited for the GPU. */
const LEAST_BLOCK_MS = 2;
/** If what is left after that is within this many idle waits, it was only the sleep. */
const MOST_FLOORS = 1.5;

/** Just under the largest block from which glibc's allocator learns how much freed memory to keep. */
const KEPT_BYTES = 31 * 2 ** 20;

/**
 * A software adapter allocates and frees megabytes in each frame. Until a process has freed one large block, glibc
 * hands them back to the system every time, and faulting them in again can double a frame's time. Freeing one first
 * keeps a time from depending on what was loaded or read back before it.
 */
function settleAllocator(): void {
  new ArrayBuffer(KEPT_BYTES).transfer(0);
}

export class Clock {
  /** What a wait costs when the GPU is idle. */
  #floorMs = 0;
  /**
   * Deno polls the device, blocking until the GPU is idle, and only then sleeps. Once that has been seen, the clock
   * stops before the sleep. Until then, or on a runtime that behaves otherwise, the floor is subtracted instead.
   */
  #blocks = false;

  private constructor(readonly gpu: Gpu) {}

  static async start(gpu: Gpu): Promise<Clock> {
    settleAllocator();
    const clock = new Clock(gpu);
    const floors = [];
    await gpu.device.queue.onSubmittedWorkDone();
    for (let i = 0; i < 5; i++) floors.push((await clock.#run(() => {}, 0)).total);
    clock.#floorMs = median(floors);
    return clock;
  }

  /** The grain of a time. A wait that does not block ends only when the runtime next looks. */
  get grainMs(): number {
    return this.#blocks ? 0 : this.#floorMs;
  }

  /** Submits the frames and starts the wait. If that blocks, the GPU has finished when this returns. */
  #run(submit: Submit, frames: number, watch?: Stopwatch): Promise<{ encodeMs: number; total: number; work: number }> {
    watch?.start();
    const start = performance.now();
    if (frames > 0) submit(0);
    // Only the first frame shows the CPU's own time: a later one may wait for room in the driver's queue.
    const encodeMs = performance.now() - start;
    for (let frame = 1; frame < frames; frame++) submit(frame);
    const encoded = performance.now() - start;
    const done = this.gpu.device.queue.onSubmittedWorkDone();
    const blocked = performance.now() - start;
    const blocks = this.#blocks;
    if (blocks) watch?.end();
    return done.then(() => {
      const total = performance.now() - start;
      if (!blocks) watch?.end();
      this.#blocks ||= blocked - encoded > LEAST_BLOCK_MS && total - blocked < MOST_FLOORS * this.#floorMs;
      return { encodeMs, total, work: this.#blocks ? blocked : Math.max(total - this.#floorMs, encoded) };
    });
  }

  /** Times each of `jobs` as a frame by itself. Where it can, it starts the next at once, so that the GPU never rests. */
  timeEach(jobs: readonly (() => void)[]): Promise<BatchTime[]> {
    return this.gpu.checked(async () => {
      const runs = [];
      for (const job of jobs) {
        runs.push(this.#run(job, 1));
        if (!this.#blocks) await runs.at(-1);
      }
      return (await Promise.all(runs)).map(({ work, encodeMs }) => ({ frameMs: work, encodeMs }));
    });
  }

  /** Times `frames` frames under one wait. Throws if the GPU objects to any of them: a broken frame is fast. */
  time(submit: Submit, frames: number, watch?: Stopwatch): Promise<BatchTime> {
    return this.gpu.checked(async () => {
      const { encodeMs, work } = await this.#run(submit, frames, watch);
      return { frameMs: work / frames, encodeMs };
    });
  }

  /** Warms `submit` up, and returns a multiple of `unit` frames that makes a long enough batch. */
  async batchSize(submit: Submit, unit = 1): Promise<number> {
    await this.time(submit, unit);
    for (let frames = unit;;) {
      const { frameMs } = await this.time(submit, frames);
      if (frameMs * frames >= BATCH_MS || frames >= MAX_BATCH) return frames;
      frames = unit * Math.ceil(Math.min(1.2 * BATCH_MS / frameMs, 8 * frames, MAX_BATCH) / unit);
    }
  }
}
