// The files that the second release wrote, which every later one must open.
import assert from "node:assert/strict";
import { join } from "node:path";
import { loadScene } from "@sundial/sundial";
import { resolveConfig } from "../../../src/engines/config.ts";
import { readResults } from "../../../src/study/results/results_file.ts";
import { readSettingsFile } from "../../../src/study/results/settings_file.ts";
import { viewOf } from "../../../src/views/views.ts";
import { jsonAt } from "../command_lines.ts";
import { withLaterSettings } from "../later_settings.ts";

const kept = (name) => join(import.meta.dirname, name);

Deno.test("the second release's results, settings and camera path files open whole", async () => {
  for (const name of ["results_v1.json", "engine_results_v1.json"]) {
    assert.deepEqual(await readResults(kept(name)), withLaterSettings(jsonAt(kept(name))));
  }
  for (const name of ["settings_v1.json", "engine_settings_v1.json"]) {
    const { version: _, ...saved } = jsonAt(kept(name));
    const opened = resolveConfig(await readSettingsFile(kept(name)));
    assert.deepEqual(opened, { ...opened, ...saved, ...saved.set && { set: { ...opened.set, ...saved.set } } });
  }
  const scene = await loadScene("yard", { path: kept("path.json") });
  const views = [0, 1, 4].map((time) => viewOf(scene, { time }));
  assert.deepEqual(views.map(({ camera }) => camera.eye), [[3, 4, 10], [5, 4, 9], [8, 3, 6]]);
  const [{ camera: { fov, near, far }, sun }] = views;
  assert.deepEqual([fov, near, far, sun], [55, 0.1, Infinity, [-1, -2, -1]]);
});
