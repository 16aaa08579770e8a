import assert from "node:assert/strict";
import { resolveConfig } from "../../../src/engines/config.ts";
import { Renderer } from "../../../src/render/renderer.ts";
import { isSmooth } from "../../../src/study/results/costs.ts";
import { Study } from "../../../src/study/study.ts";
import { FITS, gpu } from "../../support/gpu.ts";
import { courtyard, CUBE, ground, sceneOf, viewFrom } from "../../support/scenes.ts";

async function aliasingOf(study, view, settings) {
  using renderer = await Renderer.create(study.stage, resolveConfig(settings));
  return await study.aliasing(renderer, [() => view]);
}

Deno.test("an unfiltered edge along the grid moves by half a texel, and a tent of five changes by under a quarter", async () => {
  // Straight down on a slab's edge. The view is 8 units wide in 160 pixels, and a texel is 0.5 units, or 10 pixels.
  using study = await Study.open(gpu, sceneOf([ground(), [CUBE, [-10.1, 20, 0], [20, 1, 40]]]), [160, 160]);
  const view = viewFrom({ eye: [0, 1, 0], target: [0, 0, 0], ortho: 8, near: 0, far: 2 }, [0, -1, 0]);
  const set = { mapSize: 32, left: -8, right: 8, bottom: -8, top: 8, distance: 30, shadowSide: "double", bias: -0.001 };
  const basic = await aliasingOf(study, view, { engine: "three-directional", set: { ...set, type: "basic" } });
  assert.equal(basic.aliasing, 100 * 5 / 160);
  // Two ramps that are a texel long and half a texel apart differ by over a quarter for one texel.
  assert.ok(Math.abs(basic.sharpAliasing - 100 * 10 / 160) < 0.7, `${basic.sharpAliasing}`);
  const wide = await aliasingOf(study, view, { engine: "bevy", set: { size: 32, bounds: [2], minimum_distance: 0 } });
  assert.ok(wide.aliasing === 0 && wide.sharpAliasing > 3 && isSmooth(wide), JSON.stringify(wide));
});

Deno.test("under each fit, aliasing falls as the filter widens, and the exact filter has none", async () => {
  using study = await Study.open(gpu, courtyard(), [160, 100]);
  for (const fit of FITS) {
    const found = [];
    for (const filter of ["pcf2", "pcf3", "pcf7", "exact"]) {
      found.push(await aliasingOf(study, viewFrom(), { fit, filter, mapSize: 128 }));
    }
    const [bilinear, tent, wide, exact] = found;
    assert.ok(bilinear.aliasing > 0.5 && bilinear.aliasing === bilinear.sharpAliasing, JSON.stringify(found));
    assert.ok(tent.aliasing < bilinear.aliasing / 3 && wide.aliasing <= tent.aliasing, JSON.stringify(found));
    assert.deepEqual([isSmooth(bilinear), isSmooth(wide), exact], [false, true, { aliasing: 0, sharpAliasing: null }]);
  }
});

Deno.test("measuring aliasing leaves nothing in the cache that the next frame would show", async () => {
  using study = await Study.open(gpu, courtyard(), [96, 64]);
  for (const fit of FITS) {
    using renderer = await Renderer.create(study.stage, resolveConfig({ fit, mapSize: 64, cache: "on" }));
    const first = await renderer.mask(viewFrom());
    assert.notDeepEqual(await renderer.slidMask(viewFrom(), 0.5), first);
    assert.deepEqual(await renderer.mask(viewFrom()), first);
  }
});
