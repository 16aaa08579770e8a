// The exact filter against the reference, which shares no decision with it: every pixel there gets its own rays.
import assert from "node:assert/strict";
import { differing, FITS, maskOf, rendererOf, SIZE, truthOf } from "../../support/gpu.ts";
import { courtyard, medley, viewFrom } from "../../support/scenes.ts";
import { tracedOver } from "./random_trials.ts";

Deno.test("exact matches the reference in random scenes, and the maps still decide most pixels", async () => {
  const traced = await tracedOver(30, 3);
  assert.ok(traced > 5 && traced < 45, `${traced}% traced`);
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
