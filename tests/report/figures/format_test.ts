import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatBytes, formatCount, formatMs, formatPercent, timeFigure } from "../../../src/report/figures/format.ts";

Deno.test("times keep three figures from a twentieth of a millisecond to seconds", () => {
  assert.deepEqual(
    [0.05, 1.234, 9.996, 123.4, 999.7, 5000].map(formatMs),
    ["0.050 ms", "1.23 ms", "10.0 ms", "123 ms", "1.00 s", "5.00 s"],
  );
  const times = [[12.34, [12, 12.8]], [250, [243, 258]], [54.2, [54.19, 54.21]], [9, null]];
  assert.deepEqual(times.map(([frameMs, intervalMs]) => timeFigure({ frameMs, intervalMs })), [
    "12.3 ± 0.4",
    "250 ± 8",
    "54.2 ± 0.1",
    "9.00",
  ]);
});

Deno.test("a tiny percentage is never shown as zero", () => {
  assert.deepEqual(
    [0, 0.00001, 0.0001, 0.0432, 0.2114, 50].map(formatPercent),
    ["0%", "<0.0001%", "0.0001%", "0.0432%", "0.211%", "50.0%"],
  );
});

Deno.test("memory is in MiB without needless zeros, and counts are short", () => {
  assert.deepEqual(
    [0, 0.25, 16, 21.333, 100, 2048].map((mib) => formatBytes(mib * 1048576)),
    ["0 MiB", "0.25 MiB", "16 MiB", "21.3 MiB", "100 MiB", "2048 MiB"],
  );
  assert.deepEqual([11.6, 3675, 1200000].map(formatCount), ["12", "3.68K", "1.2M"]);
});

Deno.test("a percentage reads back to within half a percent of itself", async () => {
  await fc.assert(fc.property(fc.double({ min: 0.01, max: 100, noNaN: true }), (percent) => {
    assert.ok(Math.abs(parseFloat(formatPercent(percent)) / percent - 1) <= 0.00501);
  }));
});
