import assert from "node:assert/strict";
import * as fc from "fast-check";
import MarkdownIt from "markdown-it";
import { trackMarkdown } from "../../../src/report/text/track_markdown.ts";
import { estimateMean, interval } from "../../../src/study/statistics.ts";
import { compareResults } from "../../../src/study/track/track.ts";
import { HOSTILE, oldRow, results, row, skipped } from "../../report/fixtures.ts";

const words = await fc.sample(fc.noBias(fc.nat(2 ** 20)), { seed: 5, numRuns: 20_011 });
let next = 0;
const random = () => words[next++ % words.length] / 2 ** 20;

/** Twelve rows on a machine whose speed swings by 2× from moment to moment, with ±15% of noise on each time. */
function run(slowdown = () => 1, figures = {}) {
  return results(Array.from({ length: 12 }, (_, i) => {
    const speeds = Array.from({ length: 6 }, () => 1 + random());
    const noisy = (ms) => speeds.map((speed) => ms * speed * (0.85 + 0.3 * random()));
    return row(`row ${i}`, {
      samples: noisy((10 + i) * slowdown(i)),
      calibrationMs: noisy(5),
      flip: 0.01,
      wrong: 1,
      aliasing: 0.5,
      shadowBytes: 2 ** 24,
      ...figures,
    });
  }));
}
const alarms = (slowdown) =>
  Array.from({ length: 100 }, () => compareResults(run(), run(slowdown))).filter(({ regressed }) => regressed).length;

Deno.test("an interval matches the table of Student's t", () => {
  // The mean is 3 with a standard error of √0.5, and t at 97.5% with 4 degrees of freedom is 2.776.
  const [low, high] = interval(estimateMean([1, 2, 3, 4, 5]), 0.95);
  assert.ok(Math.abs(high - 3 - 2.776 * Math.sqrt(0.5)) < 1e-3 && Math.abs(low + high - 6) < 1e-9);
});

Deno.test("a noisy machine raises no alarm, and a slowdown of 30% in all rows or 2.5× in one is caught", () => {
  assert.equal(alarms(() => 1), 0);
  assert.equal(alarms(() => 0.7), 0);
  assert.ok(alarms(() => 1.3) >= 95);
  assert.ok(alarms((i) => i === 4 ? 2.5 : 1) >= 95);
});

Deno.test("runs that took turns catch a slowdown of 10%, and raise no alarm, under a load that swings threefold", () => {
  const alarms = (slowdown) =>
    Array.from({ length: 100 }, () => {
      const speeds = Array.from({ length: 18 }, () => Array.from({ length: 4 }, () => 1 + 2 * random()));
      const side = (factor) =>
        results(
          speeds.map((loads, i) => {
            const stalls = loads.map(() => random() < 0.03 ? 3 : 1);
            const samples = loads.map((_, k) => (10 + i) * factor * stalls[k] * (0.92 + 0.16 * random()));
            return row(`row ${i}`, { samples, loads, calibrationMs: loads.map(() => 5 + 5 * random()) });
          }),
          { turns: "a pair" },
        );
      return compareResults(side(1), side(slowdown));
    }).filter(({ regressed, paired }) => regressed && paired).length;
  assert.equal(alarms(1), 0);
  assert.ok(alarms(1.1) >= 90);
  assert.ok(!compareResults({ ...run(), turns: "one pair" }, { ...run(), turns: "another" }).paired);
});

Deno.test("a base without flip is compared on the figures that it has", () => {
  const against = (figures) => compareResults(results([oldRow("a")]), results([row("a", figures)])).regressed;
  assert.deepEqual([against({ flip: 0.9 }), against({ wrong: 2 })], [false, true]);
});

Deno.test("a few percent more error, memory, draws or triangles is a regression, and less is not", () => {
  const cascade = (draws, triangles) => ({ cascades: [{ near: 0, far: 1, draws, triangles, pixelsPerTexel: 1 }] });
  const base = run(undefined, cascade(40, 1000));
  const cases = {
    flip: { flip: 0.0104 },
    wrong: { wrong: 1.04 },
    aliasing: { aliasing: 0.54 },
    shadowBytes: { shadowBytes: 1.01 * 2 ** 24 },
    draws: cascade(41, 1000),
    triangles: cascade(40, 1020),
  };
  for (const [figure, change] of Object.entries(cases)) {
    const changed = run(undefined, { ...cascade(40, 1000), ...change });
    const { regressed, figures } = compareResults(base, changed);
    assert.ok(regressed && figures.every((each) => each.figure === figure), figure);
    assert.ok(!compareResults(changed, base).regressed);
  }
});

Deno.test("across adapters times are not compared, and the rest is", () => {
  const elsewhere = (figures) => ({
    ...run(() => 9, figures),
    adapter: { name: "other", software: false, timestamps: true },
  });
  const comparison = compareResults(run(), elsewhere());
  assert.ok(!comparison.regressed && comparison.times.length === 0);
  assert.match(trackMarkdown(run(), elsewhere(), comparison), /Times are not compared, because the adapters differ/);
  assert.ok(compareResults(run(), elsewhere({ wrong: 1.5 })).regressed);
  assert.ok(!compareResults(run(), run(() => 9), false).regressed);
});

Deno.test("rows that were added, removed, newly skipped or drawn from another scene are listed", () => {
  const base = results([row("kept"), row("gone"), row("lost")]);
  const names = (rows) => rows.map(({ name }) => name);
  const later = results([row("kept"), row("new"), skipped("lost", "too large")]);
  const comparison = compareResults(base, later);
  assert.deepEqual([comparison.added, comparison.removed, comparison.lost].map(names), [["new"], ["gone"], ["lost"]]);
  assert.ok(comparison.regressed);
  const moved = { ...base, scenes: base.scenes.map((scene) => ({ ...scene, fingerprint: "changed" })) };
  assert.deepEqual(names(compareResults(base, moved).incomparable), ["kept", "gone", "lost"]);
});

Deno.test("names stay text in the Markdown", () => {
  const base = results([row(HOSTILE, { scene: HOSTILE, wrong: 1 }), row(`${HOSTILE} 2`, { scene: HOSTILE })]);
  const later = results([row(HOSTILE, { scene: HOSTILE, wrong: 2 })]);
  const html = new MarkdownIt({ html: true }).render(trackMarkdown(base, later, compareResults(base, later)));
  assert.match(html, /<td[^>]*>&lt;\/script&gt;/);
  assert.doesNotMatch(html, /<img|<\/script|<a |<em>|<h1/);
});
