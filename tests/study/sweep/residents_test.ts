import assert from "node:assert/strict";
import { Stage } from "../../../src/render/stage.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { Residents } from "../../../src/study/sweep/residents.ts";
import { gpu, maskOf, SIZE } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";

Deno.test("rows that share a texture draw what they would alone, even with the cache on", async () => {
  const all = [{ cascades: 2, fit: "stable" }, { cascades: 4, fit: "stable", split: "uniform" }, { cascades: 1 }]
    .map((settings) => ({ ...settings, mapSize: 128 }));
  const resolved = all.map((settings) => resolveSettings(settings));
  using stage = new Stage(gpu, courtyard(), SIZE);
  using residents = new Residents(stage, resolved);
  for (const i of [0, 1, 2, 0, 2, 1]) {
    const { visibility } = await (await residents.take(resolved[i])).mask(viewFrom());
    assert.deepEqual(visibility, await maskOf(courtyard(), viewFrom(), all[i]));
  }
});

Deno.test("a row that the adapter cannot hold is refused, and the others stay", async () => {
  const [small, huge] = [128, 16384].map((mapSize) => resolveSettings({ mapSize }));
  using stage = new Stage(gpu, courtyard(), SIZE);
  using residents = new Residents(stage, [small, huge]);
  const first = await residents.take(small);
  await assert.rejects(residents.take(huge), /mapSize 16384/);
  assert.equal(await residents.take(small), first);
});
