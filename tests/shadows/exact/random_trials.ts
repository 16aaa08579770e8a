import assert from "node:assert/strict";
import { traceTruth } from "../../../src/render/reference.ts";
import { revisitFrom } from "../../../src/render/revisit.ts";
import { Random } from "../../../src/scene/random.ts";
import { differing, rendererOf } from "../../support/gpu.ts";
import { randomCase } from "./random_cases.ts";

/**
 * Asserts that no case differs from the reference on over 0.01% of its pixels, and gives the mean share of them that was
 * traced. With `inPlace`, the rays are those of an embedder's lookup, which has no bins.
 */
export async function tracedOver(cases, seed, { more = () => ({}), inPlace = false } = {}) {
  const random = new Random(seed);
  const failures = [];
  let traced = 0;
  for (let i = 0; i < cases; i++) {
    const { scene, view, settings } = randomCase(random);
    using renderer = await rendererOf(scene, { ...settings, ...more(i) }, [128, 96]);
    const truth = (await traceTruth(renderer.stage, view, renderer.settings.sunAngle)).mask.visibility;
    let { visibility } = await renderer.mask(view);
    traced += await renderer.tracedShare() / cases;
    if (inPlace) {
      const again = await revisitFrom(renderer, view);
      visibility = visibility.map((value, pixel) => again.scored[pixel] ? again.visibility[pixel] : value);
    }
    // One ray of 64 may fall on either side of an edge.
    const share = differing(visibility, truth, 5);
    if (share > 0.01) failures.push(`case ${i}: ${share}% with ${JSON.stringify(settings)}`);
  }
  assert.deepEqual(failures, []);
  return traced;
}
