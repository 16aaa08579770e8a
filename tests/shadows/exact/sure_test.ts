// The exact filter against the reference, which shares no decision with it: every pixel there gets its own rays.
import assert from "node:assert/strict";
import { traceTruth } from "../../../src/render/reference.ts";
import { Random } from "../../../src/scene/random.ts";
import { differing, FITS, maskOf, rendererOf, SIZE, truthOf } from "../../support/gpu.ts";
import { courtyard, medley, viewFrom } from "../../support/scenes.ts";
import { randomCase } from "./random_cases.ts";

/** Asserts that no case differs on over 0.01% of its pixels, and gives the mean share of them that was traced. */
async function tracedOver(cases, seed, more = () => ({})) {
  const random = new Random(seed);
  const failures = [];
  let traced = 0;
  for (let i = 0; i < cases; i++) {
    const { scene, view, settings } = randomCase(random);
    using renderer = await rendererOf(scene, { ...settings, ...more(i) }, [128, 96]);
    const truth = await traceTruth(renderer.stage, view, renderer.settings.sunAngle);
    // One ray of 64 may fall on either side of an edge.
    const share = differing((await renderer.mask(view)).visibility, truth.mask.visibility, 5);
    if (share > 0.01) failures.push(`case ${i}: ${share}% with ${JSON.stringify(settings)}`);
    traced += await renderer.tracedShare() / cases;
  }
  assert.deepEqual(failures, []);
  return traced;
}

Deno.test("exact matches the reference in 200 random scenes, and the maps still decide most pixels", async () => {
  const traced = await tracedOver(200, 1);
  assert.ok(traced > 5 && traced < 45, `${traced}% traced`);
});

Deno.test("exact matches the soft reference in random scenes, under small suns and large", async () => {
  const traced = await tracedOver(24, 2, (i) => ({ sunAngle: [0.53, 0.53, 3, 20][i % 4], storage: "depth32" }));
  assert.ok(traced > 5 && traced < 60, `${traced}% traced`);
});

Deno.test("exact matches the reference at every kind of map size, and traces less as they grow", async () => {
  const truth = await truthOf(medley(), viewFrom());
  for (const fit of FITS) {
    const traced = [];
    for (const mapSize of [16, 17, 33, 64, 255, 1000, 2049, 3100]) {
      using renderer = await rendererOf(medley(), { filter: "exact", fit, mapSize, cascades: 1 });
      const share = differing((await renderer.mask(viewFrom())).visibility, truth.visibility);
      assert.ok(share <= 0.01, `${fit} ${mapSize}: ${share}%`);
      traced.push(await renderer.tracedShare());
    }
    assert.ok(traced.at(-1) < traced[0] / 2, `${fit}: ${traced}`);
  }
});

Deno.test("under a sun with a size, only pixels near a penumbra are traced, and a camera cut is right at once", async () => {
  const settings = { filter: "exact", sunAngle: 2 };
  const jumped = viewFrom({ eye: [20, 9, -8], target: [0, 0, -12] });
  using renderer = await rendererOf(courtyard(), settings);
  renderer.draw(viewFrom());
  const { visibility } = await renderer.mask(jumped);
  const penumbra = 100 * visibility.filter((value) => value % 255 > 0).length / (SIZE[0] * SIZE[1]);
  const traced = await renderer.tracedShare();
  assert.ok(penumbra > 0.3 && traced > penumbra && traced < 20, `${penumbra}% in penumbra, ${traced}% traced`);
  assert.deepEqual(visibility, await maskOf(courtyard(), jumped, settings));
});
