import assert from "node:assert/strict";
import { answersFor } from "../../../src/report/figures/answers.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { row, sweep } from "../fixtures.ts";

/** A row for each split, from its error and its time. */
const splits = (costs, fixed = { fit: "stable" }, rest = {}) =>
  Object.entries(costs).map(([split, [flip, frameMs = 10]]) =>
    row(`${split} ${JSON.stringify(fixed)}`, { settings: resolveSettings({ split, ...fixed }), flip, frameMs, ...rest })
  );
const answerTo = (...rows) =>
  answersFor(rows.flat()).headline[0].replace(/^With a classic fit, as most engines have, /, "");

Deno.test("the answer says which split wins, by how much, and what that costs in time", () => {
  assert.equal(
    answerTo(splits({ uniform: [0.3], log: [0.125], blend: [0.1] })),
    "blend is the best split: log has 25% more error and uniform has 3.0 times the error; none is measurably faster.",
  );
  assert.equal(
    answerTo(splits({ uniform: [0.15, 8], log: [0.1] })),
    "log is the best split: uniform has 50% more error in 20% less time.",
  );
  assert.equal(
    answerTo(splits({ uniform: [0.15], log: [0.1], blend: [0.101] })),
    "log and blend tie for the least error: uniform has 50% more error; none is measurably faster.",
  );
  assert.match(answerTo(splits({ uniform: [0.101], log: [0.1] })), /^the splits have about the same error; none/);
});

Deno.test("a split that wins only on average is not called the best outright", () => {
  const at = (mapSize, log) => splits({ uniform: [0.2], log: [log] }, { fit: "stable", mapSize });
  assert.match(answerTo(at(512, 0.05), at(1024, 0.21)), /^log is the best split on average/);
});

Deno.test("the answer claims nothing of times that cannot rank the rows", () => {
  const rows = splits({ uniform: [0.15, 8], log: [0.1] }, undefined, { bound: "cpu", gpuMs: null });
  assert.doesNotMatch(answersFor(rows).headline.join(" "), /time|ms|fast/);
});

Deno.test("two grids are named by what differs between them", () => {
  const titles = (...fixed) =>
    answersFor(fixed.flatMap((each) => splits({ uniform: [0.2], log: [0.1] }, each))).grids.map(({ title }) => title);
  assert.deepEqual(titles({}, { fit: "tight" }), ["Classic fit", "Samples fit (SDSM)"]);
  assert.deepEqual(titles({ fit: "stable" }, { fit: "tight" }), ["The stable fit", "The tight fit"]);
  assert.deepEqual(titles({ filter: "hard" }, { filter: "pcf5" }), ["filter hard", "filter pcf5"]);
});

Deno.test("each row is once among the times and once among the errors, under its own headings", () => {
  const rows = [...sweep(), row("stray", { settings: resolveSettings({ filter: "hard" }) })];
  const { time, error } = answersFor(rows);
  for (const [section, key] of [[time, "frameMs"], [error, "flip"]]) {
    const cells = section.groups.flatMap(({ tables }) => tables).flatMap(({ caption, columns, lines }) =>
      lines.flatMap(({ title, cells }) =>
        cells.map((cell, i) => ({ ...cell, place: `${caption} ${title} ${columns[i + 1]}` }))
      )
    ).filter(({ row }) => row);
    assert.deepEqual(cells.map(({ row }) => row.name).sort(), rows.map(({ name }) => name).sort());
    assert.ok(cells.every(({ text, row }) => Math.abs(Number(text) - row[key]) <= 0.005 * row[key] + 0.000005));
    const placeOf = (name) => cells.find(({ row }) => row.name === name).place.trim();
    assert.deepEqual(["log 3×512", "classic blend 2×2048"].map(placeOf), ["log split 3 cascades 512", "blend 2×2048"]);
  }
});

Deno.test("times that hardly differ are hardly shaded, and equal ratios are equal steps", () => {
  const shades = (...times) =>
    answersFor(times.map((frameMs, i) => row(`${i}`, { frameMs, settings: resolveSettings({ depthBias: i }) })))
      .time.groups[0].tables[0].lines.map(({ cells }) => Number(cells[0].shade.toFixed(2)));
  assert.deepEqual(shades(10, 10.1), [0, 0.01]);
  assert.deepEqual(shades(10, 30, 90), [0, 0.5, 1]);
});
