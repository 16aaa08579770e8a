// The exact filter against the reference, in more random scenes than `./task test` has time for.
import assert from "node:assert/strict";
import { embeddedOver, tracedOver } from "../shadows/exact/random_trials.ts";

Deno.test("exact matches the reference in 200 random scenes, and the maps still decide most pixels", async () => {
  const traced = await tracedOver(200, 1);
  assert.ok(traced > 5 && traced < 45, `${traced}% traced`);
});

Deno.test("exact matches the soft reference in random scenes, under small suns and large", async () => {
  const traced = await tracedOver(24, 2, {
    more: (i) => ({ sunAngle: [0.53, 0.53, 3, 20][i % 4], storage: "depth32" }),
  });
  assert.ok(traced > 5 && traced < 60, `${traced}% traced`);
});

Deno.test("an embedder's mask and lookup match it too", async () => {
  await embeddedOver(100, 4);
});
