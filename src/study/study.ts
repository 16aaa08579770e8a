import type { Gpu } from "../gpu/device.ts";
import { traceTruth, type Truth } from "../render/reference.ts";
import type { Renderer } from "../render/renderer.ts";
import { revisitFrom } from "../render/revisit.ts";
import { type Picture, Stage } from "../render/stage.ts";
import { type Scene, triangleCount } from "../scene/scene.ts";
import type { Shot } from "../scene/shots.ts";
import { DEFAULT_SIZE, type Size } from "../scene/views.ts";
import type { CascadeStats } from "../shadows/cascaded_shadows.ts";
import { ErrorTally, TexelTally } from "./accuracy/metrics.ts";
import type { Accuracy, Assessment } from "./results/results.ts";
import { mean } from "./statistics.ts";
import { Clock } from "./timing/clock.ts";

/** A scene, ready to have one configuration after another measured on it. Each truth is traced once. */
export class Study implements Disposable {
  readonly #truths = new WeakMap<Shot, Map<number, Truth>>();

  private constructor(readonly stage: Stage, readonly clock: Clock) {}

  static async open(gpu: Gpu, scene: Scene, size: Size = DEFAULT_SIZE): Promise<Study> {
    const stage = await gpu.checked(() => new Stage(gpu, scene, size));
    return new Study(stage, await Clock.start(gpu));
  }

  async truth(shot: Shot, sunAngle: number): Promise<Truth> {
    if (!this.#truths.has(shot)) this.#truths.set(shot, new Map());
    const truths = this.#truths.get(shot)!;
    if (!truths.has(sunAngle)) truths.set(sunAngle, await traceTruth(this.stage, shot(0), sunAngle));
    return truths.get(sunAngle)!;
  }

  /** The error alone, which takes one frame for each shot. */
  async score(renderer: Renderer, shots: readonly Shot[]): Promise<Accuracy> {
    const errors = new ErrorTally();
    for (const shot of shots) {
      const truth = await this.truth(shot, renderer.settings.sunAngle);
      errors.add((await renderer.mask(shot(0))).visibility, truth.mask);
    }
    return errors.accuracy;
  }

  /** Every figure but time, over `shots`, and the lit frame of the first. */
  async assess(renderer: Renderer, shots: readonly Shot[]): Promise<Assessment & { picture: Picture }> {
    const { settings } = renderer;
    const { scene } = this.stage;
    const errors = new ErrorTally();
    const changes = new ErrorTally();
    const texels = new TexelTally();
    const stats: CascadeStats[][] = [];
    const traced: (number | null)[] = [];
    let picture: Picture | undefined;
    for (const shot of shots) {
      const truth = await this.truth(shot, settings.sunAngle);
      renderer.shadows.invalidate();
      const mask = await renderer.mask(shot(0));
      errors.add(mask.visibility, truth.mask);
      texels.add(mask);
      stats.push(await renderer.shadows.readStats());
      traced.push(await renderer.tracedShare());
      picture ??= await renderer.relight();
      changes.add(mask.visibility, await revisitFrom(renderer, shot(1)));
    }
    const cascades = stats[0].map((_, i) => {
      const over = (key: "near" | "far" | "draws" | "triangles") => mean(stats.map((view) => view[i][key]));
      const pixelsPerTexel = texels.pixelsPerTexel(i);
      return {
        near: over("near"),
        far: over("far"),
        draws: over("draws"),
        triangles: over("triangles"),
        pixelsPerTexel,
      };
    });
    return {
      ...errors.accuracy,
      flicker: changes.accuracy.meanError,
      traced: traced[0] === null ? null : mean(traced as number[]),
      shadowBytes: renderer.shadowBytes,
      triangles: triangleCount(scene),
      cascades,
      picture: picture!,
    };
  }

  [Symbol.dispose](): void {
    this.stage[Symbol.dispose]();
  }
}
