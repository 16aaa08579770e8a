// Shows that the tests which run beside this one have SwiftShader's coarse rasteriser under them.
import assert from "node:assert/strict";
import { traceTruth } from "../../src/render/reference.ts";
import { gpu, rendererOf, SIZE, snapStep } from "../support/gpu.ts";
import { BOXES, ground, sceneOf, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

/** As a percentage, the same as in Chromium. */
const EDGE_PIXELS_WRONG = 0.4;

Deno.test("the adapter is SwiftShader, and its vertices are measured to snap to 1/16 of a pixel", async () => {
  assert.match(gpu.adapter.name, /swiftshader/i);
  assert.equal(await snapStep(), 1 / 16);
});

Deno.test("the reference and the exact filter match the CPU over wide ground, under a high sun and a low one", async () => {
  const scene = sceneOf([ground(900), ...BOXES]);
  using renderer = await rendererOf(scene, { preset: "exact" });
  for (const view of [viewFrom({ far: 2000 }), viewFrom({ eye: [-9, 1.7, 14], far: 2000 }, [0.8, -0.15, -0.6])]) {
    const truth = traceOnCpu(scene, view, SIZE);
    for (const { visibility } of [(await traceTruth(renderer.stage, view)).mask, await renderer.mask(view)]) {
      // SwiftShader tilts the depths of ground this wide, which moves the line where a box stands on it. So any pixel
      // that two triangles share may show either, and every other pixel must be right.
      const wrong = [...visibility.keys()].filter((i) => visibility[i] !== truth.visibility[i]);
      assert.deepEqual(wrong.filter((i) => !truth.isOnEdge(i, 0.5)), []);
      assert.ok(judge(visibility, truth).wrong < EDGE_PIXELS_WRONG);
    }
  }
});
