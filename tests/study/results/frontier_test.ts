import assert from "node:assert/strict";
import * as fc from "fast-check";
import { closeCalls, frontier, recommend, timeErrorFrontier } from "../../../src/study/results/frontier.ts";
import { oldRow, row, skipped } from "../../report/fixtures.ts";

const costing = (name: string, frameMs: number, wrong: number, shadowBytes = 8, scene = "town") =>
  row(name, { frameMs, wrong, shadowBytes, scene });
const names = (rows: { name: string }[]) => rows.map(({ name }) => name);
const best = (...rows: ReturnType<typeof row>[]) => recommend(rows)[0].best.row.name;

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
  assert.deepEqual(names(timeErrorFrontier(rows.slice(0, 5))), ["quick", "right"]);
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

Deno.test("negligible error is not worth any time, and ties go to less memory", () => {
  assert.equal(best(costing("perfect", 101, 0), costing("nearly", 100, 0.0009)), "nearly");
  assert.equal(best(costing("large", 100, 0, 9), costing("small", 100, 0.0005, 2)), "small");
});

Deno.test("the recommendation names the extremes, and does not depend on the adapter's speed", async () => {
  await fc.assert(fc.property(anyRows, (rows) => {
    const [{ best, fastest, mostAccurate }] = recommend(rows);
    assert.equal(fastest.row.frameMs, Math.min(...rows.map((r) => r.frameMs)));
    assert.equal(mostAccurate.row.wrong, Math.min(...rows.map((r) => r.wrong)));
    assert.equal(
      recommend(
        rows.map((r) => ({ ...r, frameMs: r.frameMs / 128, intervalMs: [r.frameMs / 128, r.frameMs / 128] })),
      )[0].best.row.name,
      best.row.name,
    );
  }));
});

Deno.test("each scene with a measured row gets its own recommendation", () => {
  const rows = [costing("a", 1, 1), costing("b", 2, 2, 8, "forest"), skipped("c", "Too large.", "yard")];
  assert.deepEqual(recommend(rows).map(({ scene, best }) => [scene, best.row.name]), [["town", "a"], ["forest", "b"]]);
});

const within = (name, frameMs, doubt, rest) =>
  row(name, { frameMs, intervalMs: [frameMs - doubt, frameMs + doubt], ...rest });

Deno.test("a time that seems less is the fastest, but wins no star and no trade-off unless the intervals part", () => {
  const rows = (doubt) => [within("lucky", 10, doubt, { flip: 0.011 }), within("finer", 11, doubt, { flip: 0.01 })];
  assert.deepEqual(names(frontier(rows(0.4))), ["lucky", "finer"]);
  assert.deepEqual(names(frontier(rows(0.6))), ["finer"]);
  assert.deepEqual(names(frontier([within("a", 10, 0.6), within("b", 11, 0.6)])), ["a", "b"]);
  const picks = (doubt) =>
    ["best", "fastest"].map((pick) => recommend(rows(doubt))[0][pick]).map(({ row, ties }) => names([row, ...ties]));
  assert.deepEqual(picks(0.1), [["lucky"], ["lucky"]]);
  assert.deepEqual(picks(0.6), [["finer", "lucky"], ["lucky", "finer"]]);
});

Deno.test("the close calls are the rows that tie for a trade-off, and no others", () => {
  const rows = [within("a", 10, 1), within("b", 11, 1), within("slow", 30, 1), within("slow too", 31, 1)];
  assert.deepEqual(names(closeCalls(rows)), ["a", "b"]);
  assert.deepEqual(closeCalls([rows[0], { ...rows[0], name: "twin", sameAs: "a" }, rows[2]]), []);
});

Deno.test("flip ranks the rows, and wrong does only if a row lacks it", () => {
  const acne = { wrong: 1, flip: 0.2 };
  const clean = { wrong: 1.3, flip: 0.02 };
  assert.equal(best(row("acne", acne), row("clean", clean)), "clean");
  assert.equal(best(oldRow("acne", acne), row("clean", clean)), "acne");
});

Deno.test("when rays win, the best row without any is named too", () => {
  const maps = [costing("coarse", 9, 4), costing("fine", 10, 1)];
  const [{ best, plain }] = recommend([...maps, row("rays", { frameMs: 20, wrong: 0, traced: 5 })]);
  assert.deepEqual([best.row.name, plain.row.name, recommend(maps)[0].plain], ["rays", "fine", undefined]);
});

Deno.test("the best plain map is the best of those that hide their texels, or come nearest to it", () => {
  const stepped = row("stepped", { frameMs: 10, wrong: 1, aliasing: 1.2, sharpAliasing: 1.2 });
  const smooth = row("smooth", { frameMs: 12, wrong: 1.5, aliasing: 0.19, sharpAliasing: 1.2 });
  const [{ best, plain }] = recommend([stepped, smooth]);
  assert.deepEqual([best.row.name, plain.row.name], ["stepped", "smooth"]);
  const plainWith = (aliasing) => recommend([stepped, { ...smooth, aliasing }])[0].plain?.row.name;
  assert.deepEqual([0.3, 0.7].map(plainWith), ["smooth", undefined]);
});
