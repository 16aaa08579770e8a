import { instancingOf, type Sampling, samplingOf } from "../engines/config.ts";
import { triangleCount } from "../geometry/mesh.ts";
import type { Gpu } from "../gpu/device.ts";
import type { Mask } from "../render/outputs.ts";
import { litByMask } from "../render/reference.ts";
import type { Renderer } from "../render/renderer.ts";
import { reprojectFrom } from "../render/reproject.ts";
import { type Picture, Stage } from "../render/stage.ts";
import type { Scene } from "../scene/scene.ts";
import type { CascadeStats } from "../shadows/cascaded_shadows.ts";
import type { Shot } from "../views/shots.ts";
import { DEFAULT_SIZE, type Size } from "../views/views.ts";
import { AliasingTally } from "./accuracy/aliasing.ts";
import { type Answer, answerFor, ScoreTally } from "./accuracy/answer.ts";
import { blindnessOf, type BlindView } from "./accuracy/blind_views.ts";
import { FlipMeter } from "./accuracy/flip.ts";
import { ErrorTally, TexelTally } from "./accuracy/metrics.ts";
import type { Aliasing, Assessment, Score, ShadowTiming, Timing } from "./results/results.ts";
import { mean } from "./statistics.ts";
import { Clock } from "./timing/clock.ts";
import { bareFramesOf, framesOf } from "./timing/frames.ts";
import { shadowTimingOf, timeInterleaved } from "./timing/timing.ts";

type FullTiming = Timing & ShadowTiming;

/** A scene, ready to have one configuration after another measured on it. Each truth is traced once. */
export class Study implements Disposable {
  readonly #answers = new WeakMap<Shot, Map<string, Answer>>();
  #meter?: FlipMeter;

  constructor(readonly stage: Stage, readonly clock: Clock) {}

  static async open(gpu: Gpu, scene: Scene, size: Size = DEFAULT_SIZE): Promise<Study> {
    const stage = await gpu.checked(() => new Stage(gpu, scene, size));
    return new Study(stage, await Clock.start(gpu));
  }

  async truth(shot: Shot, sampling: Sampling): Promise<Answer> {
    if (!this.#answers.has(shot)) this.#answers.set(shot, new Map());
    const answers = this.#answers.get(shot)!;
    const key = JSON.stringify(samplingOf(sampling));
    if (!answers.has(key)) answers.set(key, await answerFor(this.stage, shot(0), sampling));
    return answers.get(key)!;
  }

  /** Those of `shots` that cannot rank settings. */
  async blindViews(shots: readonly Shot[], sampling: Sampling): Promise<BlindView[]> {
    const blind: BlindView[] = [];
    for (const [view, shot] of shots.entries()) {
      const { mask, shown } = await this.truth(shot, sampling);
      const reason = blindnessOf(mask, shown, this.stage.size[0]);
      if (reason) blind.push({ view, reason });
    }
    return blind;
  }

  /** A fresh tally, for frames of this study's size. */
  tally(): ScoreTally {
    return new ScoreTally(this.stage, this.#meter ??= new FlipMeter(this.stage.gpu.device, this.stage.size));
  }

  /** Draws the start of `shot`, and adds its score to `tally`. */
  async draw(renderer: Renderer, shot: Shot, tally: ScoreTally): Promise<{ mask: Mask; lit: Picture; truth: Answer }> {
    const truth = await this.truth(shot, samplingOf(renderer.settings));
    renderer.shadows.invalidate();
    const mask = await renderer.mask(shot(0));
    const lit = await renderer.relight();
    await tally.add(mask.visibility, lit, truth);
    return { mask, lit, truth };
  }

  /** The error alone, which takes one frame for each shot. */
  async score(renderer: Renderer, shots: readonly Shot[]): Promise<Score> {
    const tally = this.tally();
    for (const shot of shots) await this.draw(renderer, shot, tally);
    return tally.score;
  }

  /** One shot's lit frame, and its ꟻLIP summed over its pixels. It is the least work that can rank configurations. */
  async glance(renderer: Renderer, shot: Shot): Promise<{ lit: Picture; flipSum: number }> {
    const truth = await this.truth(shot, samplingOf(renderer.settings));
    renderer.shadows.invalidate();
    const lit = await this.stage.keepingSurfaces(() => renderer.picture(shot(0)));
    return { lit, flipSum: await this.tally().flipSum(lit, truth) };
  }

  /** The `flicker` of `assess`, alone. */
  async flicker(renderer: Renderer, shots: readonly Shot[]): Promise<number> {
    const changes = new ErrorTally();
    for (const shot of shots) {
      renderer.shadows.invalidate();
      changes.add((await renderer.mask(shot(0))).visibility, await reprojectFrom(renderer, shot(1)));
    }
    return changes.accuracy.meanError;
  }

  /** The aliasing of `assess`, alone. */
  async aliasing(renderer: Renderer, shots: readonly Shot[]): Promise<Aliasing> {
    const tally = new AliasingTally();
    for (const shot of shots) {
      renderer.shadows.invalidate();
      await tally.add(renderer, shot(0), await renderer.mask(shot(0)));
    }
    return tally.figures;
  }

  /** Scores a mask from another renderer. The stage is lit by it, so that only the shadows differ from the truth. */
  async scoreMask(shot: Shot, visibility: Uint8Array, sampling: Sampling = {}): Promise<Score> {
    const truth = await this.truth(shot, sampling);
    return (await this.tally().add(visibility, await litByMask(this.stage, shot(0), visibility), truth)).score;
  }

  /** Times `renderers` in turn, beside the frame without shadows. `reuse` lets their caches work. */
  async time(renderers: Renderer[], shots: readonly Shot[], samples: number, reuse = false): Promise<FullTiming[]> {
    for (const renderer of renderers) for (const shot of shots) await renderer.prepare(shot(0));
    const own = renderers.map(({ settings }) => instancingOf(settings));
    const modes = [...new Set(own)];
    const bare = modes.map((mode) => bareFramesOf(this.stage, mode, shots));
    const rivals = [...renderers.map((renderer) => framesOf(renderer, shots, reuse)), ...bare];
    const all = await timeInterleaved(this.clock, rivals, samples, shots.length);
    return own.map((mode, i) => ({ ...all[i], ...shadowTimingOf(all[i], all[own.length + modes.indexOf(mode)]) }));
  }

  /** Every figure but time, over `shots`, and the lit frame of the first. `onFrame` is shown each one's. */
  async assess(
    renderer: Renderer,
    shots: readonly Shot[],
    onFrame?: (lit: Picture, view: number) => void,
  ): Promise<Assessment & { picture: Picture }> {
    const { scene } = this.stage;
    const tally = this.tally();
    const changes = new ErrorTally();
    const texels = new TexelTally();
    const aliasing = new AliasingTally();
    const stats: CascadeStats[][] = [];
    const traced: (number | null)[] = [];
    let picture: Picture | undefined;
    for (const [view, shot] of shots.entries()) {
      const { mask, lit } = await this.draw(renderer, shot, tally);
      onFrame?.(lit, view);
      texels.add(mask);
      stats.push(await renderer.shadows.readStats());
      traced.push(await renderer.tracedShare());
      picture ??= lit;
      await aliasing.add(renderer, shot(0), mask);
      changes.add(mask.visibility, await reprojectFrom(renderer, shot(1)));
    }
    const cascades = stats[0].map((_, i) => {
      const over = (key: "near" | "far" | "draws" | "triangles") => mean(stats.map((view) => view[i][key]));
      const means = { near: over("near"), far: over("far"), draws: over("draws"), triangles: over("triangles") };
      return { ...means, pixelsPerTexel: texels.pixelsPerTexel(i) };
    });
    return {
      ...tally.score,
      flicker: changes.accuracy.meanError,
      ...aliasing.figures,
      traced: traced[0] === null ? null : mean(traced as number[]),
      shadowBytes: renderer.shadowBytes,
      triangles: triangleCount(scene),
      cascades,
      picture: picture!,
    };
  }

  [Symbol.dispose](): void {
    this.#meter?.[Symbol.dispose]();
    this.stage[Symbol.dispose]();
  }
}
