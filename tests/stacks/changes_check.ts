// Random changes to a pass, on whichever adapter Deno is given. `chromium_check.ts` runs others.
import assert from "node:assert/strict";
import { randomChanges } from "../shadows/changes/random_changes.ts";
import { gpu } from "../support/gpu.ts";

Deno.test("after each of many random changes, exact matches the CPU's trace, and other presets a new pass", async () => {
  // Each seed takes the next of the other presets. SwiftShader is slower, so it takes every third.
  const stride = /swiftshader/i.test(gpu.adapter.name) ? 3 : 1;
  const seeds = Array.from({ length: Math.ceil(11 / stride) }, (_, i) => 100 + stride * i);
  const { faults, made, shadow } = await randomChanges(gpu, seeds, 16);
  assert.deepEqual(faults, []);
  assert.ok(shadow > 3 && Object.keys(made).length >= 14, JSON.stringify({ shadow, made }));
});
