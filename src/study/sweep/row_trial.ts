import type { Renderer } from "../../render/renderer.ts";
import type { Picture } from "../../render/stage.ts";
import type { Shot } from "../../scene/shots.ts";
import type { Assessment, MeasuredRow, RowKey } from "../results/results.ts";
import type { Study } from "../study.ts";
import type { Calibration } from "../timing/calibration.ts";
import type { Stopwatch } from "../timing/clock.ts";
import { type Frames, framesOf, type Sample, summarise, takeSample } from "../timing/timing.ts";

/** What the rows of one scene share. */
export interface Bench {
  study: Study;
  calibration: Calibration;
  shots: readonly Shot[];
  /** The frames in a batch. */
  batch: number;
  /** Whether the run is about the cache, so that maps may be kept between timed frames. */
  reuse: boolean;
}

/** Gathers one row's samples, a batch at a time, with the calibration workload between them. */
export class RowTrial {
  readonly #frames: Frames;
  readonly #batches: Sample[] = [];
  readonly #calibrations: number[] = [];

  private constructor(
    readonly bench: Bench,
    readonly renderer: Renderer,
    readonly assessed: Assessment & { picture: Picture },
  ) {
    this.#frames = framesOf(renderer, bench.shots, bench.reuse);
  }

  /** Measures the error, which also compiles every shader and touches the maps before any frame is timed. */
  static async begin(bench: Bench, renderer: Renderer): Promise<RowTrial> {
    const { study, shots, batch } = bench;
    const trial = new RowTrial(bench, renderer, await study.assess(renderer, shots));
    // A GPU that needs long batches also needs time to raise its clock.
    if (batch > shots.length) await study.clock.time(trial.#frames, batch);
    return trial;
  }

  async sample(watch?: Stopwatch): Promise<void> {
    const { study: { clock }, batch, calibration } = this.bench;
    if (this.#calibrations.length === 0) this.#calibrations.push(await calibration.sample());
    // A row has few samples, so all are stamped: its passes then add up to its frame.
    this.#batches.push(await takeSample(clock, this.#frames, batch, true, watch));
    this.#calibrations.push(await calibration.sample());
  }

  finish(key: RowKey): { row: MeasuredRow; picture: Picture } {
    const { picture, ...assessment } = this.assessed;
    const around = this.#calibrations;
    const calibrationMs = this.#batches.map((_, i) => (around[i] + around[i + 1]) / 2);
    return { row: { ...key, ...summarise(this.#batches), calibrationMs, ...assessment }, picture };
  }
}
