// What the first release offered, which every later one must: its exports and its files.
import assert from "node:assert/strict";
import { join } from "node:path";
import { readBuffer } from "../../../src/gpu/readback.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { readResults } from "../../../src/study/results/results_file.ts";
import { readSettingsFile } from "../../../src/study/results/settings_file.ts";
import { gpu } from "../../support/gpu.ts";
import { jsonAt } from "../command_lines.ts";
import { useLibrary, useShadowPass } from "./program.ts";
import { withLaterSettings } from "../later_settings.ts";

const RESULTS = join(import.meta.dirname, "results_v1.json");
const SETTINGS = join(import.meta.dirname, "settings_v1.json");

Deno.test("a program written against the first release's library still works", async () => {
  const used = await useLibrary();
  assert.ok(used.cameras.includes("overview") && used.adapter[0] && used.withinBudget && used.samePass);
  assert.deepEqual(used.frame, { width: 32, height: 32, bytes: 4096 });
  // The roof's shadow runs from x = -0.75 to -0.25.
  for (const mask of used.masks) assert.deepEqual([2, 8, 24].map((x) => mask[16 * 32 + x]), [255, 0, 255]);
  assert.equal(new TextDecoder().decode(used.png.subarray(1, 4)), "PNG");
  assert.ok(used.figures.every(Number.isFinite), `${used.figures}`);
  assert.deepEqual(used.settings.map(({ mapSize }) => mapSize), [128, 128]);
  assert.deepEqual(used.errors.map(({ name }) => name), ["InputError", "GpuError"]);
});

Deno.test("a program written against the first release's shadow pass still works", async () => {
  const { buffer, cascades, bytes, mapSize } = await gpu.checked(() => useShadowPass(gpu.device));
  assert.deepEqual([...new Float32Array(await readBuffer(gpu.device, buffer))], [0, 1]);
  assert.deepEqual([cascades.length, bytes, mapSize], [2, 2 * 4 * 128 ** 2, 128]);
  assert.ok(cascades.some(({ redrawn, draws, triangles }) => redrawn && draws > 0 && triangles > 0));
});

Deno.test("results and settings files of format 1 open whole", async () => {
  assert.deepEqual(await readResults(RESULTS), withLaterSettings(jsonAt(RESULTS)));
  const { version: _, ...saved } = jsonAt(SETTINGS);
  const opened = resolveSettings(await readSettingsFile(SETTINGS));
  assert.deepEqual(opened, { ...opened, ...saved });
});
