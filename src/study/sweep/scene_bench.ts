// Scores and times configurations on one scene, in any order, within a bounded amount of memory.
import { CapacityError } from "../../errors.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Picture } from "../../render/stage.ts";
import type { Shot } from "../../scene/shots.ts";
import type { Settings } from "../../settings/settings.ts";
import { mapBytes } from "../../shadows/maps/storage.ts";
import type { Assessment } from "../results/results.ts";
import type { Study } from "../study.ts";
import { Calibration } from "../timing/calibration.ts";
import type { Stopwatch } from "../timing/clock.ts";
import { bareFramesOf, type Frames, framesOf } from "../timing/frames.ts";
import { type Sample, Sampler } from "../timing/timing.ts";

/** Configurations stay on the GPU between their samples, the smallest first, while their maps take no more than this. */
const RESIDENT_BYTES = 2 ** 30;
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
  readonly #resident = new Set<Settings>();
  readonly #renderers = new Map<Settings, Renderer>();
  /** For each batch, its frames. They are kept, so that the camera moves on from sample to sample. */
  readonly #frames = new WeakMap<Renderer, Frames[]>();
  readonly #bare = new Map<string, Frames[]>();

  private constructor(
    readonly study: Study,
    readonly shots: readonly Shot[],
    readonly reuse: boolean,
    /** The frames in a batch. */
    readonly batch: number,
  ) {
    this.batches = Math.max(reuse ? 1 : shots.length, LEAST_BATCHES);
    this.#calibration = new Calibration(study.clock);
  }

  /** `reuse` says that the run is about the cache, so that maps may be kept between timed frames. */
  static async open(
    study: Study,
    shots: readonly Shot[],
    all: readonly Settings[],
    reuse: boolean,
  ): Promise<SceneBench> {
    // No row is faster than a frame without shadows, so batches that are long enough for that suit them all.
    const frames = await study.clock.batchSize(bareFramesOf(study.stage, "on", shots));
    const bench = new SceneBench(study, shots, reuse, Math.ceil(frames / LEAST_BATCHES));
    let bytes = 0;
    for (const settings of all.toSorted((a, b) => mapBytes(a) - mapBytes(b))) {
      if ((bytes += mapBytes(settings)) <= RESIDENT_BYTES) bench.#resident.add(settings);
    }
    return bench;
  }

  #perBatch(framesAt: (shot: Shot) => Frames): Frames[] {
    const frames = this.shots.slice(0, this.reuse ? 1 : undefined).map(framesAt);
    return Array.from({ length: this.batches }, (_, i) => frames[i % frames.length]);
  }

  #free(keep: (settings: Settings) => boolean): void {
    for (const [settings, renderer] of this.#renderers) {
      if (keep(settings)) continue;
      renderer[Symbol.dispose]();
      this.#renderers.delete(settings);
    }
  }

  async #create(settings: Settings): Promise<Renderer> {
    this.#free((other) => this.#resident.has(other));
    const renderer = await Renderer.create(this.study.stage, settings).catch((error) => {
      if (!(error instanceof CapacityError) || this.#renderers.size === 0) throw error;
      // The others may be all that is in the way.
      this.#resident.clear();
      this.#free(() => false);
      return Renderer.create(this.study.stage, settings);
    });
    this.#renderers.set(settings, renderer);
    this.#frames.set(renderer, this.#perBatch((shot) => framesOf(renderer, [shot], this.reuse)));
    return renderer;
  }

  /** Every figure but time. Throws a `CapacityError` if the adapter cannot hold the configuration. */
  async assess(settings: Settings): Promise<Assessment & { picture: Picture }> {
    return await this.study.assess(this.#renderers.get(settings) ?? await this.#create(settings), this.shots);
  }

  async #heat(frames: Frames[], cold: boolean): Promise<Heat> {
    const { study: { clock }, batch, batches } = this;
    // A first frame compiles shaders and touches new memory, and a cache must start full. A GPU that needs long
    // batches also needs time to raise its clock.
    if (cold || this.reuse || batch > 1) await clock.time(frames[0], batch);
    const sampler = await Sampler.open(clock, true, batches);
    let done = 0;
    return {
      async next(watch) {
        await sampler.time(frames[done++], batch, watch);
        return done === batches ? await sampler.finish() : undefined;
      },
    };
  }

  /** Readies a sample of a configuration. */
  async heat(settings: Settings): Promise<Heat> {
    const held = this.#renderers.get(settings);
    return await this.#heat(this.#frames.get(held ?? await this.#create(settings))!, !held);
  }

  /** Readies a sample of the frame without shadows. */
  bareHeat(instancing: Settings["instancing"]): Promise<Heat> {
    const cold = !this.#bare.has(instancing);
    if (cold) this.#bare.set(instancing, this.#perBatch((shot) => bareFramesOf(this.study.stage, instancing, [shot])));
    return this.#heat(this.#bare.get(instancing)!, cold);
  }

  /** A sample of the fixed workload. */
  async calibrate(): Promise<Sample> {
    return { frameMs: await this.#calibration.sample(), encodeMs: 0 };
  }

  [Symbol.dispose](): void {
    this.#free(() => false);
    this.#calibration[Symbol.dispose]();
  }
}

/** Runs all of a heat's batches. */
export async function sampleOf(heat: Heat): Promise<Sample> {
  let sample: Sample | undefined;
  while (!sample) sample = await heat.next();
  return sample;
}
