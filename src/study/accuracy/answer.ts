// The right answer for one view, and the scores of frames against it.
import type { Sampling } from "../../engines/config.ts";
import { ScreenPass } from "../../gpu/screen_pass.ts";
import { traceTruth, type Truth } from "../../render/reference.ts";
import type { Picture, Stage } from "../../render/stage.ts";
import { IMAGE_FORMAT } from "../../render/targets.ts";
import type { View } from "../../views/views.ts";
import { checkTruth } from "../doctor/truth_check.ts";
import type { Score } from "../results/results.ts";
import { SHADERS } from "../shaders.ts";
import type { FlipMeter } from "./flip.ts";
import { ErrorTally } from "./metrics.ts";

/** The truth, with the pixels that ꟻLIP is averaged over. */
export interface Answer extends Truth {
  /** 1 where a pixel shows a surface that receives shadows, else 0. */
  shown: Uint8Array;
  shownCount: number;
}

export async function answerFor(stage: Stage, view: View, sampling: Sampling): Promise<Answer> {
  await checkTruth(stage.gpu);
  const truth = await traceTruth(stage, view, sampling);
  const { gpu: { device }, targets } = stage;
  const label = "shown pixels";
  const pass = new ScreenPass(device, label, SHADERS.link("study/accuracy/shown"), [targets.bind(label)], IMAGE_FORMAT);
  const { rgba } = await stage.capture((encoder) => pass.encode(encoder, targets.imageView));
  const shown = new Uint8Array(rgba.length / 4).map((_, i) => rgba[4 * i] >> 7);
  return { ...truth, shown, shownCount: shown.reduce((count, one) => count + one, 0) };
}

/** Adds up the scores of frames. Every pixel of every view counts once. */
export class ScoreTally {
  readonly #errors = new ErrorTally();
  #flip = 0;
  #shown = 0;

  constructor(readonly stage: Stage, readonly meter: FlipMeter) {}

  flipSum(lit: Picture, answer: Answer): Promise<number> {
    return this.stage.gpu.checked(() => this.meter.sum(answer.lit, lit, answer.shown));
  }

  async add(visibility: Uint8Array, lit: Picture, answer: Answer): Promise<this> {
    this.#errors.add(visibility, answer.mask);
    this.#flip += await this.flipSum(lit, answer);
    this.#shown += answer.shownCount;
    return this;
  }

  get score(): Score {
    return { flip: this.#flip / Math.max(this.#shown, 1), ...this.#errors.accuracy };
  }
}
