// How far masks are from the truth, and from each other. Every scored pixel of every view counts once.
import { type Mask, pixelsPerTexelOf } from "../../render/outputs.ts";
import { MAX_CASCADES } from "../../settings/settings.ts";
import type { Accuracy } from "../results/results.ts";

const HALF = 128;

/** Adds up the error of masks against their truths. */
export class ErrorTally {
  #scored = 0;
  #falseShadow = 0;
  #falseLight = 0;
  #difference = 0;

  /** Scores `visibility` on the pixels that `truth` marks as scored. */
  add(visibility: Uint8Array, truth: Pick<Mask, "visibility" | "scored">): this {
    for (let i = 0; i < visibility.length; i++) {
      if (!truth.scored[i]) continue;
      const lit = visibility[i] >= HALF;
      const trulyLit = truth.visibility[i] >= HALF;
      this.#scored++;
      if (trulyLit && !lit) this.#falseShadow++;
      if (lit && !trulyLit) this.#falseLight++;
      this.#difference += Math.abs(visibility[i] - truth.visibility[i]);
    }
    return this;
  }

  /** All zero when nothing is scored, as in a view of the sky. */
  get accuracy(): Accuracy {
    const percent = (count: number) => 100 * count / Math.max(this.#scored, 1);
    return {
      wrong: percent(this.#falseShadow + this.#falseLight),
      falseShadow: percent(this.#falseShadow),
      falseLight: percent(this.#falseLight),
      meanError: percent(this.#difference / 255),
    };
  }
}

/** Adds up how many screen pixels a texel's side covers, in each cascade. */
export class TexelTally {
  readonly #pixels = new Float64Array(MAX_CASCADES);
  readonly #scales = new Float64Array(MAX_CASCADES);

  add({ scored, cascade, texelScale }: Mask): void {
    for (let i = 0; i < scored.length; i++) {
      if (!scored[i]) continue;
      this.#pixels[cascade[i]]++;
      this.#scales[cascade[i]] += texelScale[i];
    }
  }

  /** The geometric mean, or null if no scored pixel uses the cascade. */
  pixelsPerTexel(cascade: number): number | null {
    return this.#pixels[cascade] > 0 ? pixelsPerTexelOf(this.#scales[cascade] / this.#pixels[cascade]) : null;
  }
}
