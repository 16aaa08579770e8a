import assert from "node:assert/strict";
import { actionBenchmarkJson, bencherJson } from "../../src/report/trackers.ts";
import { results, row, skipped } from "./fixtures.ts";

const adapter = { name: "Some GPU", software: false, timestamps: true };
const sample = results([
  row("log 2×512", { frameMs: 1.5, intervalMs: [1, 2], wrong: 0.25 }),
  skipped("huge", "Too large."),
], { adapter });

Deno.test("github-action-benchmark gets a name, unit and value for time, error and memory", () => {
  const extra = "Some GPU, 1280×720";
  assert.deepEqual(JSON.parse(actionBenchmarkJson(sample)), [
    { name: "town / log 2×512 / frame time", unit: "ms", value: 1.5, range: "± 0.500", extra },
    { name: "town / log 2×512 / wrong pixels", unit: "%", value: 0.25, extra },
    { name: "town / log 2×512 / shadow memory", unit: "MiB", value: 16, extra },
    { name: "town / log 2×512 / FLIP", unit: "mean", value: 0.0025, extra },
  ]);
});

Deno.test("a name cannot break out of the action's Markdown table", () => {
  assert.doesNotMatch(JSON.parse(actionBenchmarkJson(results([row("a`|\nb")])))[0].name, /[`|\n]/);
});

Deno.test("Bencher gets latency in nanoseconds, with the interval as its bounds", () => {
  assert.deepEqual(JSON.parse(bencherJson(sample)), {
    "town / log 2×512": {
      "latency": { value: 1_500_000, lower_value: 1_000_000, upper_value: 2_000_000 },
      "flip": { value: 0.0025 },
      "wrong-percent": { value: 0.25 },
      "shadow-bytes": { value: 16_777_216 },
    },
  });
});
