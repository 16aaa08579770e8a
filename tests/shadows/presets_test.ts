import assert from "node:assert/strict";
import { SETTINGS } from "../../src/settings/settings.ts";
import { assertEachFitMatches, differing, FITS, maskOf, rendererOf, SIZE } from "../support/gpu.ts";
import { BOXES, courtyard, CUBE, ground, sceneOf, viewFrom } from "../support/scenes.ts";
import { rayThrough } from "../support/tracer.ts";

// A 2×2×2 cube on the origin, under a sun at 45° along +x, shades the ground from x = 1 to 3 and z = -1 to 1.
const CUBE_SCENE = sceneOf([ground(20), [CUBE, [0, 0, 0], [2, 2, 2]]]);
const CUBE_VIEW = viewFrom({ eye: [4, 6, 0.5], target: [2, 0, 0], fov: 40 }, [1, -1, 0]);

for (const preset of SETTINGS.preset.choices) {
  Deno.test(`the ${preset} preset puts a cube's shadow where geometry says`, async () => {
    const mask = await maskOf(CUBE_SCENE, CUBE_VIEW, { preset });
    const seen = { shadow: 0, light: 0 };
    mask.forEach((value, i) => {
      const { origin, direction } = rayThrough(CUBE_VIEW.camera, SIZE, i % SIZE[0], Math.floor(i / SIZE[0]));
      const [x, , z] = origin.map((at, axis) => at - direction[axis] * origin[1] / direction[1]);
      const inside = Math.min(3 - x, 1 - Math.abs(z));
      // Short of x = 1 the cube is in the way. Eight bits of depth also detach the shadow a little.
      if (x < (preset === "packed-channels" ? 1.15 : 1.05) || Math.abs(inside) < 0.05) return;
      seen[inside > 0 ? "shadow" : "light"]++;
      assert.equal(value, inside > 0 ? 0 : 255, `at x ${x}, z ${z}`);
    });
    assert.ok(seen.shadow > 1000 && seen.light > 1000);
  });
}

Deno.test("every number of cascades, and every split, matches the truth", async () => {
  for (const cascades of [1, 2, 5, 8]) {
    await assertEachFitMatches(courtyard(), viewFrom(), { settings: { cascades, mapSize: 2048 } });
  }
  for (
    const settings of [{ split: "uniform" }, { split: "log" }, { splits: ["10%", "40%"] }, { splits: [1, 12, 500] }]
  ) {
    await assertEachFitMatches(courtyard(), viewFrom(), { settings: { ...settings, mapSize: 2048 } });
  }
});

Deno.test("every storage matches the truth", async () => {
  await assertEachFitMatches(courtyard(), viewFrom(), { settings: { storage: "depth16" } });
  await assertEachFitMatches(courtyard(), viewFrom(), { settings: { storage: "packed-rgba8" }, wrong: 2, reach: 5 });
});

Deno.test("shadow memory is the size of the maps", async () => {
  const cases = [[{}, 4 * 4], [{ storage: "depth16" }, 4 * 2], [{ storage: "packed-rgba8" }, 4], [
    { filter: "evsm" },
    4 * 20,
  ]];
  for (const [settings, bytesPerTexel] of cases) {
    using renderer = await rendererOf(courtyard(), { mapSize: 100, ...settings });
    assert.equal(renderer.shadowBytes, 100 * 100 * bytesPerTexel);
  }
});

Deno.test("the samples fit splits the visible range by the formula", async () => {
  // Looking 45° down from a height of 10 with a 30° lens, the ground's depth runs from 11.15 to 19.32.
  using renderer = await rendererOf(sceneOf([ground()]), { lambda: 0.5, cascades: 3 });
  renderer.draw(viewFrom({ eye: [0, 10, 10], target: [0, 0, 0], fov: 30 }));
  const stats = await renderer.shadows.readStats();
  const near = stats[0].near;
  const far = stats[2].far;
  assert.ok(Math.abs(near - 11.15) < 0.1 && Math.abs(far - 19.32) < 0.1, `${near} to ${far}`);
  for (const i of [1, 2]) {
    const expected = 0.5 * near * (far / near) ** (i / 3) + 0.5 * (near + (far - near) * i / 3);
    assert.ok(Math.abs(stats[i].near - expected) < 1e-2);
  }
});

Deno.test("samples that face away from the sun get no texels", async () => {
  // A wall fills the left of the view, 2 units away, with its back to the sun.
  using renderer = await rendererOf(sceneOf([ground(), [CUBE, [-3, 0, 8], [5, 9, 0.1]]]));
  renderer.draw(viewFrom({ eye: [0, 4, 10], target: [0, 4, 0] }, [0, -1, 0.3]));
  assert.ok((await renderer.shadows.readStats())[0].near > 7);
});

Deno.test("thrift leaves cascades empty where they would gain little, and the shadows right", async () => {
  const scene = sceneOf([[CUBE, [0, -1, 0], [80, 1, 80]], ...BOXES]);
  const view = viewFrom({ eye: [0, 30, 1], target: [0, 0, 0] });
  using renderer = await rendererOf(scene, { thrift: 0.4 });
  renderer.draw(view);
  assert.deepEqual((await renderer.shadows.readStats()).map(({ triangles }) => triangles > 0), [
    true,
    false,
    false,
    false,
  ]);
  await assertEachFitMatches(scene, view, { settings: { thrift: 0.4 } });
});

Deno.test("culling and instancing change the draws, and not the image", async () => {
  const crowd = Array.from(
    { length: 60 },
    (_, i) => [CUBE, [i % 10 * 7 - 33, 0, 12 * Math.floor(i / 10) - 30], [1, 2, 1], i],
  );
  const scene = sceneOf([ground(), ...crowd]);
  const sum = (stats, key) => stats.reduce((total, cascade) => total + cascade[key], 0);
  for (const fit of FITS) {
    const draw = async (settings) => {
      using renderer = await rendererOf(scene, { fit, ...settings });
      return { ...await renderer.picture(viewFrom()), stats: await renderer.shadows.readStats() };
    };
    const [usual, unculled, single] = [await draw({}), await draw({ cull: "off" }), await draw({ instancing: "off" })];
    assert.equal(differing(unculled.rgba, usual.rgba) + differing(single.rgba, usual.rgba), 0, fit);
    assert.equal(sum(unculled.stats, "triangles"), 4 * 60 * 12);
    assert.ok(sum(usual.stats, "triangles") < sum(unculled.stats, "triangles") / 2);
    assert.ok(usual.stats.every(({ draws }) => draws <= 1));
    assert.equal(sum(single.stats, "draws"), sum(usual.stats, "triangles") / 12);
  }
});

Deno.test("shadows fade out toward a shadow distance that cuts the view short", async () => {
  // All the ground is under a roof. Looking level from a height of 2, a pixel's depth follows from its row.
  const scene = sceneOf([ground(), [CUBE, [0, 9, 0], [200, 1, 200]]]);
  const view = viewFrom({ eye: [0, 2, 30], target: [0, 2, 0], fov: 40 });
  for (const settings of [...FITS.map((fit) => ({ fit })), { filter: "exact" }]) {
    const mask = await maskOf(scene, view, { ...settings, shadowDistance: 20, fade: 0.5 });
    for (let y = 72; y < SIZE[1]; y++) {
      const depth = -2 / rayThrough(view.camera, SIZE, 0, y).direction[1];
      const expected = Math.min(Math.max((depth - 10) / 10, 0), 1);
      assert.ok(
        Math.abs(mask[y * SIZE[0] + 90] / 255 - expected) < 0.01,
        `${JSON.stringify(settings)} at depth ${depth}`,
      );
    }
  }
});
