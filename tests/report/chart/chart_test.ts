import assert from "node:assert/strict";
import * as fc from "fast-check";
import { drawChart } from "../../../src/report/chart/chart.ts";
import { errorAxis, timeAxis } from "../../../src/report/chart/axes.ts";
import { placeLabels } from "../../../src/report/chart/labels.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { HOSTILE, results, row, skipped, sweep } from "../fixtures.ts";
import { isGreen, isOrange, pixelsWhere } from "../pixels.ts";

Deno.test("each tenfold error is one equal step up, and zero lies beneath them all", () => {
  const { place, ticks } = errorAxis([0, 0.001, 10], 600, 0, "%");
  assert.ok(Math.abs(place(0.001) - place(0.01) - (place(1) - place(10))) < 1e-9);
  assert.ok(0 < place(10) && place(10) < place(0.001) && place(0.001) < place(0) && place(0) < 600);
  assert.deepEqual(ticks.filter(({ value }) => value === 0 || value === 0.01).map(({ label }) => label), [
    "0",
    "0.01%",
  ]);
});

Deno.test("a few rows far beneath the rest leave the scale to the others", () => {
  const { place, ticks, breakAt } = errorAxis([0.00004, 0.02, 0.03, 0.05, 0.1], 600, 0, "");
  assert.ok(place(0.02) - place(0.1) > 300 && place(0.00004) > place(0.02));
  assert.equal(ticks[0].label, "<0.0001");
  assert.ok(place(0.02) < breakAt && breakAt < place(0.00004));
  assert.equal(errorAxis([0.02, 0.1], 600, 0, "").breakAt, undefined);
});

Deno.test("every time falls inside its axis, which has labels to read it by", async () => {
  await fc.assert(fc.property(fc.array(fc.double({ min: 0.05, max: 5000, noNaN: true }), { minLength: 1 }), (times) => {
    const { place, ticks } = timeAxis(times, 0, 1000);
    assert.ok(times.every((ms) => place(ms) >= 0 && place(ms) <= 1000));
    assert.ok(new Set(ticks.map(({ label }) => label).filter((label) => label)).size >= 2);
  }));
});

Deno.test("labels of crowded points all find room, and cover no point and no other label", () => {
  const dots = Array.from({ length: 12 }, (_, i) => ({ x: 400 + 4 * i, y: 280 + 6 * i }));
  const labels = dots.map((point) => ({ point, size: { width: 90, height: 18 } }));
  const places = placeLabels(labels, dots, { x: 0, y: 0, width: 900, height: 700 }).filter((place) => !!place);
  assert.equal(places.length, 12);
  for (const a of places) {
    assert.ok(!dots.some(({ x, y }) => x >= a.x && x <= a.x + 90 && y >= a.y && y <= a.y + 18));
    assert.ok(places.every((b) => a === b || Math.abs(a.x - b.x) >= 90 || Math.abs(a.y - b.y) >= 18));
  }
});

Deno.test("a slower, flawless winner is drawn right of and below a quick, poor row", async () => {
  const rows = [
    row("quick", { wrong: 5, settings: resolveSettings({ split: "uniform" }) }),
    row("flawless", { frameMs: 12, wrong: 0 }),
    row("other", { scene: "yard" }),
  ];
  const png = await drawChart(results(rows), "town");
  const [best] = pixelsWhere(png, isGreen).filter(({ y }) => y > 150);
  const [quick] = pixelsWhere(png, isOrange).filter(({ y }) => y > 150);
  assert.ok(best.x > quick.x + 300 && best.y > quick.y + 300);
});

Deno.test("a full sweep, a lone flawless row and a scene with nothing measured all draw", async () => {
  for (const rows of [sweep(), [row(HOSTILE, { wrong: 0 })], [skipped("huge", "Too large.")]]) {
    const marks = pixelsWhere(await drawChart(results(rows), "town"), isGreen).filter(({ y }) => y > 150);
    assert.equal(marks.length > 0, "frameMs" in rows[0]);
  }
});
