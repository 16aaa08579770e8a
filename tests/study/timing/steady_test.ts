// The estimates are tested on simulated machines, whose true times are known.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { shuffled } from "../../../src/study/timing/order.ts";
import { timingsOf } from "../../../src/study/timing/timing.ts";

const words = await fc.sample(fc.noBias(fc.nat(2 ** 20)), { seed: 7, numRuns: 50_021 });
let next = 0;
const random = () => (words[next++ % words.length] + 0.5) / (2 ** 20 + 1);
const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

const trueMs = (rival) => 10 + 3 * rival;

/** `machine` gives the load and the noise at each share of the way through the run. */
function run(rivals, rounds, machine) {
  const order = Array.from({ length: rounds }, (_, round) => shuffled([...Array(rivals).keys()], round, String)).flat();
  return timingsOf(order.map((rival, i) => {
    const [load, noise] = machine(i / order.length);
    return {
      rival,
      frameMs: trueMs(rival) * load * Math.exp(noise * normal()),
      encodeMs: 1,
      passMs: { all: trueMs(rival) * load },
    };
  }));
}

const MACHINES = {
  "quiet": () => [1, 0.06],
  "busy from halfway": (at) => at < 0.5 ? [1, 0.06] : [3, 0.2],
  "slowly heating": (at) => [1 + at, 0.06],
  "now and then stalled": () => [random() < 0.04 ? 3 : 1, 0.06],
};

for (const [name, machine] of Object.entries(MACHINES)) {
  Deno.test(`on a machine that is ${name}, times keep their ratios, and about 95% of intervals hold them`, () => {
    let held = 0;
    let width = 0;
    for (let i = 0; i < 25; i++) {
      const timings = [...run(20, 8, machine)];
      const usual = timings.map(([rival, { frameMs }]) => frameMs / trueMs(rival)).sort()[10];
      for (const [rival, { frameMs, intervalMs: [low, high] }] of timings) {
        assert.ok(Math.abs(Math.log(frameMs / usual / trueMs(rival))) < 0.2);
        held += low <= usual * trueMs(rival) && usual * trueMs(rival) <= high;
        width += Math.log(high / low) / 500;
      }
    }
    assert.ok(held >= 0.9 * 500 && width < 0.25, `${held} of 500, ${width} wide`);
  });
}

Deno.test("times are given at the calm speed, and samples times loads are what was measured", () => {
  for (const [rival, { frameMs, samples, loads, passMs }] of run(12, 6, (at) => [at < 0.4 ? 1 : 3, 0])) {
    assert.ok(Math.abs(frameMs / trueMs(rival) - 1) < 0.01 && Math.abs(passMs.all / trueMs(rival) - 1) < 0.01);
    const measured = samples.map((ms, i) => Math.round(ms * loads[i] / trueMs(rival) * 1000) / 1000);
    assert.deepEqual([measured[0], measured.at(-1)], [1, 3]);
  }
});

Deno.test("times are given at the calm speed when a load is longer and steadier than the calm", () => {
  const ratios = [...run(20, 8, (at) => at < 0.3 ? [1, 0.1] : [1.8, 0.04])]
    .map(([rival, { frameMs }]) => frameMs / trueMs(rival));
  assert.ok(Math.abs(ratios.sort()[10] - 1) < 0.08, `${ratios[10]}`);
});

Deno.test("two rivals alone are compared fairly, and one sample alone has no interval", () => {
  const pair = run(2, 20, (at) => [1 + at, 0.01]);
  assert.ok(Math.abs(pair.get(1).frameMs / pair.get(0).frameMs / 1.3 - 1) < 0.03);
  const { frameMs, intervalMs } = run(1, 1, () => [1, 0]).get(0);
  assert.ok(Math.abs(frameMs - 10) < 1e-9 && intervalMs === null);
});

Deno.test("each round has its own order, which a further row does not disturb", () => {
  const names = [..."abcdefgh"];
  assert.equal(new Set([0, 1, 2, 3].map((round) => shuffled(names, round, String).join())).size, 4);
  assert.deepEqual(shuffled([...names, "z"], 1, String).filter((name) => name !== "z"), shuffled(names, 1, String));
});
