import assert from "node:assert/strict";
import { DEPTHS, planBench } from "../../../src/study/sweep/bench_plan.ts";
import { axesFrom, parseAxis } from "../../../src/study/sweep/axes.ts";

Deno.test("the default bench covers three splits, five counts and four sizes, a classic grid, and the presets", () => {
  const { configurations, sheets } = planBench(DEPTHS.standard, []);
  const names = configurations.map(({ name }) => name);
  assert.equal(new Set(names).size, 3 * 5 * 4 + 12 + 9);
  for (const name of ["uniform 1×512", "log 8×4096", "blend 3×2048", "classic log 4×2048", "packed-channels"]) {
    assert.ok(names.includes(name), name);
  }
  assert.deepEqual(sheets[0].rows, ["uniform 4×1024", "log 4×1024", "blend 4×1024"]);
  assert.ok(planBench(DEPTHS.quick, [{ cascades: 3 }]).configurations.every(({ settings }) => settings.cascades === 3));
});

Deno.test("the classic grid has a classic fit and bias, unless the user has chosen either", () => {
  const classic = (fixed) =>
    planBench(DEPTHS.quick, [fixed]).configurations.filter(({ name }) => name.startsWith("classic"));
  const kinds = classic({ filter: "hard" }).map(({ settings: { fit, biasMode, filter } }) =>
    `${fit} ${biasMode} ${filter}`
  );
  assert.deepEqual([...new Set(kinds)], ["stable manual hard"]);
  assert.deepEqual([classic({ fit: "tight" }), classic({ depthBias: 2 })], [[], []]);
});

Deno.test("configurations are marked as the same only where the setting that differs is not read", () => {
  const repeats = (fixed, ...axes) =>
    planBench(DEPTHS.quick, [fixed], axesFrom(axes.map(parseAxis))).configurations.filter(({ sameAs }) => sameAs).map((
      { name, sameAs },
    ) => `${name} = ${sameAs}`);
  assert.deepEqual(repeats({}, "split=uniform,log,adaptive", "cascades=1,2"), ["log 1 cascade = uniform 1 cascade"]);
  assert.deepEqual(repeats({ lambda: 1 }, "split=uniform,log,blend"), ["blend = log"]);
  assert.deepEqual(repeats({ biasMode: "auto" }, "depth-bias=1,2"), ["depth-bias 2 = depth-bias 1"]);
  assert.deepEqual(repeats({ filter: "evsm" }, "depth-bias=1,2", "bleed-reduction=0,0.5", "thrift=0,0.5"), []);
});
