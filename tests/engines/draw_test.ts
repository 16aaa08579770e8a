import assert from "node:assert/strict";
import { resolveConfig } from "../../src/engines/config.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { Stage } from "../../src/render/stage.ts";
import { gpu, SIZE } from "../support/gpu.ts";
import { CUBE, cutOut, ground, medley, sceneOf, square, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";
import { CLEAN } from "./clean.ts";

/** Seen so, PlayCanvas uses only its first cascade, and Babylon.js's depth bounds round the farthest row of pixels away. */
const ORTHOGRAPHIC = { playcanvas: { numCascades: 1 }, babylon: { autoCalcDepthBounds: false } };

async function maskOf(stage, view, engine, set) {
  using renderer = await Renderer.create(stage, resolveConfig({ engine, set: { ...CLEAN[engine], ...set } }));
  return (await renderer.mask(view)).visibility;
}

Deno.test("with suitable biases each model draws the shadows that the CPU traces, through any lens", async () => {
  using stage = new Stage(gpu, medley(), SIZE);
  for (const lens of [{ far: Infinity }, { ortho: 14, far: 60 }]) {
    const truth = traceOnCpu(medley(), viewFrom(lens), SIZE);
    for (const engine of Object.keys(CLEAN)) {
      const set = lens.ortho ? ORTHOGRAPHIC[engine] : {};
      const score = judge(await maskOf(stage, viewFrom(lens), engine, set), truth, 3);
      assert.ok(
        score.shadow > 2 && score.wrong < 1.5 && score.stray < 0.1,
        `${engine} ${JSON.stringify([lens, score])}`,
      );
    }
  }
});

Deno.test("a caster far toward the sun is flattened, clamped or clipped, as each engine does it", async () => {
  const scene = sceneOf([ground(), [CUBE, [0, 400, 2], [4, 1, 4]]]);
  const view = viewFrom({}, [0, -1, 0]);
  const truth = traceOnCpu(scene, view, SIZE);
  using stage = new Stage(gpu, scene, SIZE);
  const casts = async (engine, set) => {
    const { wrong, shadow } = judge(await maskOf(stage, view, engine, set), truth);
    return wrong < shadow / 4;
  };
  assert.deepEqual(
    [
      await casts("bevy"),
      await casts("babylon"),
      await casts("godot"),
      await casts("godot", { directional_shadow_pancake_size: 0 }),
      await casts("godot-compat"),
      await casts("godot-compat", { directional_shadow_pancake_size: 450 }),
    ],
    [true, true, true, false, false, true],
  );
});

Deno.test("under Godot's Compatibility renderer, a double-sided roof's back casts only if it is a cut-out", async () => {
  const view = viewFrom({}, [0, -1, 0]);
  const found = [];
  for (const material of [{ color: [1, 1, 1, 1] }, cutOut(2, (x) => x > 0)]) {
    const scene = sceneOf([ground(), [square({ ...material, doubleSided: true }, true), [0, 9, 2], [6, 1, 6]]]);
    using stage = new Stage(gpu, scene, SIZE);
    for (const engine of ["godot", "godot-compat"]) {
      found.push((await maskOf(stage, view, engine)).filter((light) => light === 0).length > 200);
    }
  }
  assert.deepEqual(found, [true, false, true, true]);
});

Deno.test("planes so far apart that Babylon.js's own shadows break are refused", async () => {
  using stage = new Stage(gpu, medley(), SIZE);
  await assert.rejects(maskOf(stage, viewFrom({ near: 0.1, far: 1e9 }), "babylon"), /Babylon.*smaller --far/);
  assert.ok((await maskOf(stage, viewFrom({ near: 0.1, far: 1e5 }), "babylon")).includes(0));
});

Deno.test("the filters of the engines that cannot be run soften an edge by their own widths", async () => {
  // Straight down on a slab's edge, with 40 pixels a unit.
  using stage = new Stage(gpu, sceneOf([ground(), [CUBE, [-10, 20, 0], [20, 1, 20]]]), SIZE);
  const view = viewFrom({ eye: [0, 1, 0], target: [0, 0, 0], ortho: 3.2, near: 0, far: 2 }, [0, -1, 0]);
  const softPixels = async (engine, set) => {
    const mask = await maskOf(stage, view, engine, set);
    const columns = new Set([...mask.keys()].filter((i) => mask[i] % 255 > 0).map((i) => i % SIZE[0]));
    return columns.size;
  };
  // The slice's diagonal is 6.1, so Bevy's map is 7 wide, and a texel 4.4 pixels. Temporal reaches 1.15 texels out.
  const bevy = { size: 64, bounds: [2], minimum_distance: 0 };
  // Godot's sphere has a radius of 3.08, so a texel is 0.96 pixels. Ultra reaches 4 texels out, times the blur.
  const godot = { size: 256, directional_shadow_mode: 1, soft_shadow_filter_quality: 5 };
  const widths = [
    [await softPixels("bevy", { ...bevy, ShadowFilteringMethod: "Hardware2x2" }), 4.4],
    [await softPixels("bevy", { ...bevy, ShadowFilteringMethod: "Gaussian" }), 5 * 4.4],
    [await softPixels("bevy", { ...bevy, ShadowFilteringMethod: "Temporal" }), 3.3 * 4.4],
    [await softPixels("godot", { ...godot, shadow_blur: 1 }), 9 * 0.96],
    [await softPixels("godot", { ...godot, shadow_blur: 3 }), 25 * 0.96],
  ];
  assert.ok(widths.every(([found, expected]) => Math.abs(found - expected) <= 2), JSON.stringify(widths));
});

Deno.test("a model has the debug views, and reports its cascades", async () => {
  using stage = new Stage(gpu, medley(), SIZE);
  const set = { directional_shadow_mode: 2, directional_shadow_split_1: 0.5, size: 512 };
  using renderer = await Renderer.create(stage, resolveConfig({ engine: "godot", set }));
  const images = new Set([(await renderer.picture(viewFrom({ near: 2, far: 30 }))).rgba.join()]);
  for (const debug of ["cascades", "maps", "texels"]) images.add((await renderer.relight(debug)).rgba.join());
  const stats = await renderer.shadows.readStats();
  assert.deepEqual([images.size, stats.map(({ near, far }) => [near, far])], [4, [[2, 16], [16, 30]]]);
  assert.ok(stats.every(({ draws, triangles }) => draws > 0 && triangles >= 12));
});
