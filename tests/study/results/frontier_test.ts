import assert from "node:assert/strict";
import * as fc from "fast-check";
import { errorSteps, frontier, recommend } from "../../../src/study/results/frontier.ts";
import { row, skipped } from "../../report/fixtures.ts";

const costing = (name: string, frameMs: number, wrong: number, shadowBytes = 8, scene = "town") =>
  row(name, { frameMs, wrong, shadowBytes, scene });
const names = (rows: { name: string }[]) => rows.map(({ name }) => name);
const best = (...rows: ReturnType<typeof row>[]) => recommend(rows)[0].best.name;

const small = fc.integer({ min: 1, max: 5 });
const anyRows = fc.array(fc.tuple(small, small, small), { minLength: 1, maxLength: 12 })
  .map((costs) => costs.map(([ms, wrong, bytes], i) => costing(`${i}`, ms, wrong - 1, bytes)));

Deno.test("a row stays on the frontier by being best at any one cost, or by a tie", () => {
  const rows = [
    costing("quick", 1, 5),
    costing("twin", 1, 5),
    costing("right", 9, 1),
    costing("lean", 10, 6, 1),
    costing("beaten", 2, 5),
    costing("elsewhere", 99, 99, 99, "forest"),
    skipped("huge", "Too large."),
  ];
  assert.deepEqual(names(frontier(rows)), ["quick", "twin", "right", "lean", "elsewhere"]);
  assert.deepEqual(names(errorSteps(rows.slice(0, 5))), ["quick", "right"]);
});

Deno.test("the frontier holds the cheapest row under any positive weighting of the costs", async () => {
  await fc.assert(fc.property(anyRows, small, small, small, (rows, a, b, c) => {
    const cheapest = (among: typeof rows) =>
      Math.min(...among.map((r) => a * r.frameMs + b * r.wrong + c * r.shadowBytes));
    assert.equal(cheapest(frontier(rows)), cheapest(rows));
  }));
});

Deno.test("half the error is worth 24% more time but not 26%", () => {
  assert.equal(best(costing("base", 100, 1), costing("finer", 124, 0.5)), "finer");
  assert.equal(best(costing("base", 100, 1), costing("finer", 126, 0.5)), "base");
});

Deno.test("error below a thousandth of a percent is not worth any time, and ties go to less memory", () => {
  assert.equal(best(costing("perfect", 101, 0), costing("nearly", 100, 0.0009)), "nearly");
  assert.equal(best(costing("large", 100, 0, 9), costing("small", 100, 0.0005, 2)), "small");
});

Deno.test("the recommendation names the extremes, and does not depend on the adapter's speed", async () => {
  await fc.assert(fc.property(anyRows, (rows) => {
    const [{ best, fastest, mostAccurate }] = recommend(rows);
    assert.equal(fastest.frameMs, Math.min(...rows.map((r) => r.frameMs)));
    assert.equal(mostAccurate.wrong, Math.min(...rows.map((r) => r.wrong)));
    assert.equal(recommend(rows.map((r) => ({ ...r, frameMs: r.frameMs / 128 })))[0].best.name, best.name);
  }));
});

Deno.test("each scene with a measured row gets its own recommendation", () => {
  const rows = [costing("a", 1, 1), costing("b", 2, 2, 8, "forest"), skipped("c", "Too large.", "yard")];
  assert.deepEqual(recommend(rows).map(({ scene, best }) => [scene, best.name]), [["town", "a"], ["forest", "b"]]);
});
