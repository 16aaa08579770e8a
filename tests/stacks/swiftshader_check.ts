// Shows that the tests which run beside this one have SwiftShader's coarse rasteriser under them.
import assert from "node:assert/strict";
import { traceTruth } from "../../src/render/reference.ts";
import { gpu, rendererOf, SIZE, snapStep, untrue } from "../support/gpu.ts";
import { BOXES, ground, sceneOf, viewFrom } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

Deno.test("the adapter is SwiftShader, and its vertices are measured to snap to 1/16 of a pixel", async () => {
  assert.match(gpu.adapter.name, /swiftshader/i);
  assert.equal(await snapStep(), 1 / 16);
});

Deno.test("the reference and the exact filter match the CPU over wide ground, under a high sun and a low one", async () => {
  const scene = sceneOf([ground(900), ...BOXES]);
  using renderer = await rendererOf(scene, { preset: "exact" });
  for (const view of [viewFrom({ far: 2000 }), viewFrom({ eye: [-9, 1.7, 14], far: 2000 }, [0.8, -0.15, -0.6])]) {
    const truth = traceOnCpu(scene, view, SIZE);
    assert.ok(await untrue((await traceTruth(renderer.stage, view)).mask, truth) < 0.03);
    assert.ok(await untrue(await renderer.mask(view), truth) < 0.03);
  }
});
