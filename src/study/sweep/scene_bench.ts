// Scores and times configurations on one scene, in any order.
import type { Config } from "../../engines/config.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { Picture } from "../../render/stage.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Shot } from "../../views/shots.ts";
import type { Assessment } from "../results/results.ts";
import type { Study } from "../study.ts";
import { type Frames, type Sample, timeBatch } from "../timing/batch.ts";
import { Calibration } from "../timing/calibration.ts";
import type { Stopwatch } from "../timing/clock.ts";
import { bareFramesOf, framesOf } from "../timing/frames.ts";
import { meanOf } from "../timing/timing.ts";
import { Residents } from "./residents.ts";

/** A sample has at least this many batches, since that is the least that `deno bench` runs. */
const LEAST_BATCHES = 2;

/** One sample in the making. */
export interface Heat {
  /** Times the next batch. The last gives the sample. */
  next(watch?: Stopwatch): Promise<Sample | undefined>;
}

export class SceneBench implements Disposable {
  /** The batches in a sample: one for each view. */
  readonly batches: number;
  readonly #calibration: Calibration;
  readonly #residents: Residents;
  /** For each batch, its frames. They are kept, so that the camera moves on from sample to sample. */
  readonly #frames = new WeakMap<Renderer, Frames[]>();
  readonly #bare = new Map<string, Frames[]>();

  private constructor(
    readonly study: Study,
    readonly shots: readonly Shot[],
    all: readonly Config[],
    readonly reuse: boolean,
    /** The frames in a batch. */
    readonly batch: number,
  ) {
    this.batches = Math.max(reuse ? 1 : shots.length, LEAST_BATCHES);
    this.#residents = new Residents(study.stage, all);
    this.#calibration = new Calibration(study.clock);
  }

  /** `reuse` says that the run is about the cache, so that maps may be kept between timed frames. */
  static async open(
    study: Study,
    shots: readonly Shot[],
    all: readonly Config[],
    reuse: boolean,
  ): Promise<SceneBench> {
    // No row is faster than a frame without shadows, so batches that are long enough for that suit them all.
    const frames = await study.clock.batchSize(bareFramesOf(study.stage, "on", shots));
    return new SceneBench(study, shots, all, reuse, Math.ceil(frames / LEAST_BATCHES));
  }

  #perBatch(framesAt: (shot: Shot) => Frames): Frames[] {
    const frames = this.shots.slice(0, this.reuse ? 1 : undefined).map(framesAt);
    return Array.from({ length: this.batches }, (_, i) => frames[i % frames.length]);
  }

  #keepFrames(renderer: Renderer): Frames[] {
    const frames = this.#frames.get(renderer) ?? this.#perBatch((shot) => framesOf(renderer, [shot], this.reuse));
    this.#frames.set(renderer, frames);
    return frames;
  }

  /** Every figure but time. Throws a `CapacityError` if the adapter cannot hold the configuration. */
  async assess(settings: Config): Promise<Assessment & { picture: Picture }> {
    const renderer = await this.#residents.take(settings);
    this.#keepFrames(renderer);
    return await this.study.assess(renderer, this.shots);
  }

  async #heat(frames: Frames[], cold: boolean): Promise<Heat> {
    const { study: { clock }, batch, batches } = this;
    // A first frame compiles shaders and touches new memory, and a cache must start full. A GPU that needs long
    // batches also needs time to raise its clock.
    if (cold || this.reuse || batch > 1) await clock.time(frames[0], batch);
    const done: Sample[] = [];
    return {
      async next(watch) {
        done.push(await timeBatch(clock, frames[done.length], batch, true, watch));
        return done.length === batches ? meanOf(done) : undefined;
      },
    };
  }

  /** Readies a sample of a configuration. */
  async heat(settings: Config): Promise<Heat> {
    const renderer = await this.#residents.take(settings);
    const cold = !this.#frames.has(renderer);
    if (cold) { for (const shot of this.shots) await renderer.prepare(shot(0)); }
    return await this.#heat(this.#keepFrames(renderer), cold);
  }

  /** Readies a sample of the frame without shadows. */
  bareHeat(instancing: Settings["instancing"]): Promise<Heat> {
    const cold = !this.#bare.has(instancing);
    if (cold) this.#bare.set(instancing, this.#perBatch((shot) => bareFramesOf(this.study.stage, instancing, [shot])));
    return this.#heat(this.#bare.get(instancing)!, cold);
  }

  /** A sample of the fixed workload. */
  calibrate(): Promise<Sample> {
    return this.#calibration.sample();
  }

  [Symbol.dispose](): void {
    this.#residents[Symbol.dispose]();
    this.#calibration[Symbol.dispose]();
  }
}

/** Runs all of a heat's batches. */
export async function sampleOf(heat: Heat): Promise<Sample> {
  let sample: Sample | undefined;
  while (!sample) sample = await heat.next();
  return sample;
}
