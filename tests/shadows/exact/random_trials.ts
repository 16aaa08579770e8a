import assert from "node:assert/strict";
import { DeferredRenderer } from "../../../examples/deferred_renderer.ts";
import { traceTruth } from "../../../src/render/reference.ts";
import { Random } from "../../../src/scene/random.ts";
import { frameOf, lookedUpBy, maskBy } from "../../support/embedder.ts";
import { differing, gpu, rendererOf, truthOf } from "../../support/gpu.ts";
import { randomCase } from "./random_cases.ts";

/**
 * Asserts that no case differs from the reference on over 0.01% of its pixels, and gives the mean share of them that
 * was traced.
 */
export async function tracedOver(cases, seed, { more = () => ({}) } = {}) {
  const random = new Random(seed);
  const failures = [];
  let traced = 0;
  for (let i = 0; i < cases; i++) {
    const { scene, view, settings } = randomCase(random);
    using renderer = await rendererOf(scene, { ...settings, ...more(i) }, [128, 96]);
    const truth = (await traceTruth(renderer.stage, view, renderer.settings)).mask.visibility;
    const { visibility } = await renderer.mask(view);
    traced += await renderer.tracedShare() / cases;
    // One ray of 64 may fall on either side of an edge.
    const share = differing(visibility, truth, 5);
    if (share > 0.01) failures.push(`case ${i}: ${share}% with ${JSON.stringify(settings)}`);
  }
  assert.deepEqual(failures, []);
  return traced;
}

/**
 * Asserts the same of the public class's mask and of its `sunVisibility`, which has no bins. An embedder draws its own
 * pixels, so a few on each case's edges may show another triangle than the reference does.
 */
export async function embeddedOver(cases, seed) {
  const random = new Random(seed);
  const size = [128, 96];
  const failures = [];
  let total = 0;
  for (let i = 0; i < cases; i++) {
    const { scene: smooth, view, settings } = randomCase(random);
    // The example shades flat, and holds its transforms in single precision.
    const meshes = smooth.meshes.map((mesh) => ({ ...mesh, normals: undefined }));
    const scene = { ...smooth, meshes, transforms: smooth.transforms.map(Math.fround) };
    const truth = await truthOf(scene, view, 0, size);
    using renderer = new DeferredRenderer(gpu.device, scene, settings);
    const frame = frameOf(view, size, { reversed: true });
    const masks = { mask: await maskBy(renderer, frame), lookup: await lookedUpBy(renderer, frame) };
    for (const [name, mask] of Object.entries(masks)) {
      const wrong = mask.filter((value, pixel) => truth.scored[pixel] && value !== truth.visibility[pixel]).length;
      const share = 100 * wrong / mask.length;
      total += share / cases / 2;
      if (share > 0.1) failures.push(`case ${i}, ${name}: ${share}% with ${JSON.stringify(settings)}`);
    }
  }
  assert.deepEqual(failures, []);
  assert.ok(total < 0.01, `${total}% in all`);
}
