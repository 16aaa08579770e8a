// Aliasing: the part of a shadow that depends on where the maps' texels fall. It shows as steps along an edge, which
// crawl when the sun or a caster moves.

import type { Mask } from "../../render/outputs.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { View } from "../../views/views.ts";
import type { Aliasing } from "../results/results.ts";

/** Half a texel moves every texel as far as it can be from where any lay before. */
const SLIDE = 0.5;

/** A pixel counts once its visibility changes by more than this many of its 255 steps. */
const NOTICED = 255 / 4;

function countChanged({ visibility, scored }: Mask, after: Mask): number {
  let count = 0;
  for (let i = 0; i < scored.length; i++) {
    if (Math.abs(visibility[i] - after.visibility[i]) > NOTICED) count += scored[i];
  }
  return count;
}

/** Adds up the pixels that change when the maps slide, under a configuration's own filter and under the sharpest. */
export class AliasingTally {
  #scored = 0;
  #changed = 0;
  #sharp: number | null = null;

  /** `renderer` has just drawn `mask` of `view`. */
  async add(renderer: Renderer, view: View, mask: Mask): Promise<void> {
    const sharp = await renderer.sharpMask();
    this.#scored += mask.scored.reduce((sum, one) => sum + one, 0);
    this.#changed += countChanged(mask, await renderer.slidMask(view, SLIDE));
    if (sharp) this.#sharp = (this.#sharp ?? 0) + countChanged(sharp, (await renderer.sharpMask())!);
  }

  get figures(): Aliasing {
    const percent = (count: number) => 100 * count / Math.max(this.#scored, 1);
    return { aliasing: percent(this.#changed), sharpAliasing: this.#sharp === null ? null : percent(this.#sharp) };
  }
}
