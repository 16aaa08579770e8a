// Scenes that hold very different sizes at once.
import assert from "node:assert/strict";
import { SETTINGS } from "../../src/settings/settings.ts";
import { ErrorTally } from "../../src/study/accuracy/metrics.ts";
import { assertEachFitMatches, differing, FITS, maskOf, rendererOf, SIZE, truthOf } from "../support/gpu.ts";
import { BOXES, courtyard, CUBE, ground, sceneOf, sphere, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

const SUN = viewFrom().sun;
const sunward = (
  distance,
  [x, y, z] = [0, 0, 0],
) => [x - SUN[0] * distance, y - SUN[1] * distance, z - SUN[2] * distance];

Deno.test("a cockpit before a far landscape has its own shadows", async () => {
  const knobs = Array.from({ length: 6 }, (_, i) => [CUBE, [0.16 * i - 0.4, 99.75, -0.6], [0.04, 0.1, 0.04]]);
  const towers = Array.from({ length: 40 }, (_, i) => [CUBE, [i % 8 * 150 - 500, 0, -400 - 30 * i], [20, 60, 20]]);
  const scene = sceneOf([ground(6000), [CUBE, [0, 99.7, -0.6], [1.4, 0.05, 0.5]], ...knobs, ...towers]);
  const view = viewFrom({ eye: [0, 100, 0], target: [0, 99.85, -1], near: 0.05, far: 5000 });
  const truth = traceOnCpu(scene, view, SIZE);
  for (const [filter, most] of [["pcf3", 0.3], ["exact", 0.02]]) {
    const { wrong, shadow } = judge(await maskOf(scene, view, { filter }), truth);
    assert.ok(shadow > 2 && wrong < most, `${filter}: ${wrong}% wrong, ${shadow}% shadow`);
  }
});

Deno.test("boxes that stand on a planet cast their shadows, in every preset", async () => {
  const radius = 2 ** 22;
  const scene = sceneOf([[sphere(48), [0, -radius, 0], [radius, radius, radius]], ...BOXES]);
  const view = viewFrom({ far: 1e7 });
  const truth = await truthOf(scene, view);
  const shadow = differing(
    truth.visibility.filter((_, i) => truth.scored[i]),
    new Uint8Array(truth.scored.length).fill(255),
  );
  assert.ok(shadow > 5);
  for (const preset of SETTINGS.preset.choices) {
    const { wrong } = new ErrorTally().add(await maskOf(scene, view, { preset }), truth).accuracy;
    assert.ok(wrong < (preset === "exact" ? 0.01 : shadow / 3), `${preset}: ${wrong}% wrong, of ${shadow}% in shadow`);
  }
});

Deno.test("a box twenty million units away, which shades nothing in view, changes nothing", async () => {
  const scene = sceneOf([ground(), ...BOXES, [CUBE, sunward(2e7, [2e5, 0, 0]), [10, 10, 10]]]);
  const view = viewFrom({ far: 200 });
  for (const preset of SETTINGS.preset.choices) {
    const share = differing(await maskOf(scene, view, { preset }), await maskOf(courtyard(), view, { preset }), 8);
    assert.ok(share < 0.05, `${preset}: ${share}%`);
  }
});

Deno.test("a caster a million units away shades the view, beside the near ones", async () => {
  const scene = sceneOf([ground(), ...BOXES, [CUBE, sunward(1e6, [7, 0, 5]), [6, 0.5, 6]]]);
  assert.ok(differing(await maskOf(scene, viewFrom()), await maskOf(courtyard(), viewFrom()), 127) > 3);
  for (const settings of [{}, { storage: "depth16" }, { filter: "exact" }]) {
    await assertEachFitMatches(scene, viewFrom(), { settings, wrong: 1.5, stray: 0.3 });
  }
});

Deno.test("a wall that runs from the view far toward the sun shades along all its length", async () => {
  // It leans over the ground, so its shadow in view is cast by every part of it.
  const far = sunward(2e5, [0, 0, 12]);
  const positions = Float32Array.of(-9, 0.2, -8, -9, 0.2, -4, ...far);
  const wall = { positions, indices: Uint32Array.of(0, 1, 2), material: { color: [1, 1, 1, 1], doubleSided: true } };
  await assertEachFitMatches(sceneOf([ground(), ...BOXES, [wall, [0, 0, 0]]]), viewFrom(), { shadow: 12, wrong: 1.5 });
});

Deno.test("near casters keep their sharp shadows inside a distant cliff's penumbra", async () => {
  const scene = sceneOf([ground(), ...BOXES, [CUBE, [-5000, 0, 0], [10, 2000, 4000]]]);
  const view = viewFrom({}, [4995, -2000, 0]);
  const truth = await truthOf(scene, view, 0.53);
  assert.ok(truth.visibility.filter((value) => value > 60 && value < 200).length > truth.scored.length / 3);
  for (const [filter, most] of [["pcss", 3], ["exact", 0.1]]) {
    for (const fit of FITS) {
      using renderer = await rendererOf(scene, { filter, fit, sunAngle: 0.53 });
      const { meanError } = new ErrorTally().add((await renderer.mask(view)).visibility, truth).accuracy;
      assert.ok(meanError < most, `${filter} ${fit}: ${meanError}%`);
      assert.equal(await renderer.cappedShare(), 0);
    }
  }
});

Deno.test("pcss knows when a penumbra is wider than its map has room for", async () => {
  const scene = sceneOf([ground(), ...BOXES, [CUBE, sunward(40, [0, 0, 5]), [8, 1, 8]]]);
  for (const [sunAngle, capped] of [[0.53, false], [15, true]]) {
    using renderer = await rendererOf(scene, { filter: "pcss", sunAngle });
    renderer.draw(viewFrom());
    assert.equal(await renderer.cappedShare() > 1, capped, `${sunAngle}°`);
  }
});
