import assert from "node:assert/strict";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { gridVerdicts } from "../../../src/study/results/verdict.ts";
import { row } from "../../report/fixtures.ts";

/** Error halves with a doubled map and falls by a fifth with a second cascade, which cost 50% and 2% of the time. */
function grid(errors, fixed = {}) {
  return Object.entries(errors).flatMap(([split, error]) =>
    [[2, 512], [2, 1024], [3, 512], [3, 1024]].map(([cascades, mapSize]) => {
      const frameMs = 10 * (mapSize > 512 ? 1.5 : 1) * (cascades > 2 ? 1.02 : 1);
      return row(`${fixed.fit} ${split} ${cascades} ${mapSize}`, {
        settings: resolveSettings({ split, cascades, mapSize, ...fixed }),
        flip: error * 512 / mapSize * (cascades > 2 ? 0.8 : 1),
        frameMs,
        intervalMs: [frameMs / 1.05, frameMs * 1.05],
      });
    })
  );
}

const rounded = (value) => JSON.parse(JSON.stringify(value, (_, v) => typeof v === "number" ? +v.toFixed(6) : v));

Deno.test("each grid gets its own winner, the classic fit's first, with what a cascade and a doubling buy and cost", () => {
  const preset = row("balanced");
  const rows = [
    ...grid({ uniform: 0.3, log: 0.1, blend: 0.12 }),
    preset,
    ...grid({ log: 0.4, blend: 0.2 }, { fit: "stable" }),
  ];
  const [classic, samples, ...rest] = rounded(gridVerdicts(rows, "flip"));
  assert.deepEqual(samples.splits.map(({ split, error }) => [split, error]), [["log", 1], ["blend", 1.2], [
    "uniform",
    3,
  ]]);
  assert.deepEqual([samples.wins, samples.cells, samples.rows.length, rest], [4, 4, 12, []]);
  assert.deepEqual(samples.cascades, [{ from: 2, to: 3, error: 0.8, time: 1.02, timeTies: true }]);
  assert.deepEqual(samples.mapSizes, [{ from: 512, to: 1024, error: 0.5, time: 1.5, timeTies: false }]);
  assert.deepEqual([classic.settings.fit, classic.splits[0].split], ["stable", "blend"]);
});

Deno.test("a cell that one split lacks is left out of the comparison", () => {
  const [{ splits, cells }] = gridVerdicts(grid({ uniform: 0.11, log: 0.1 }).slice(0, -1), "flip");
  assert.deepEqual([splits[0].split, rounded(splits[1].error), cells], ["log", 1.1, 3]);
});

Deno.test("the typical cell is the one whose splits differ as they do on average", () => {
  const rows = grid({ uniform: 0.1, log: 0.1 });
  [1.1, 8, 2.5, 2].forEach((ratio, i) => rows[i].flip *= ratio);
  assert.deepEqual(gridVerdicts(rows, "flip")[0].typical, [rows[2], rows[6]]);
});

Deno.test("two splits tie in time exactly when their intervals meet", () => {
  const ties = (frameMs) => {
    const [uniform, , , , log] = grid({ uniform: 0.2, log: 0.1 });
    const slower = { ...uniform, frameMs, intervalMs: [frameMs / 1.05, frameMs * 1.05] };
    return gridVerdicts([slower, log], "flip")[0].splits[1].timeTies;
  };
  assert.deepEqual([11, 11.1].map(ties), [true, false]);
});
