// The exports that the second release added, which every later one must offer.
import assert from "node:assert/strict";
import { viewOf } from "../../../src/views/views.ts";
import "../../support/gpu.ts";
import { loadWithPath, useLibrary } from "./program.ts";

Deno.test("a program written against the second release's library still works", async () => {
  const used = await useLibrary();
  // One roof's shadow runs from x = -0.75 to -0.25. The other's would run from 0.5 to 1.
  for (const mask of used.masks) assert.deepEqual([8, 28].map((x) => mask[16 * 32 + x] > 127), [false, true]);
  assert.ok(used.figures.every(Number.isFinite), `${used.figures}`);
  assert.deepEqual(used.settings.map(({ engine, set }) => [engine, set.mapSize]), [["three-sun", 128], [
    "three-sun",
    128,
  ]]);
  assert.ok(used.withinBudget.every(Boolean) && used.models.every(({ checked }) => checked));
  assert.match(used.snippets[0].code, /128/);
  assert.deepEqual(viewOf(await loadWithPath(), { time: 1 }).camera.eye, [5, 4, 9]);
});
