// The commands on a simulated GPU whose frames take 0.05 to 2 ms, behind a CPU that takes 3 ms for each.
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT, workspace } from "../support/cli.ts";
import simulated from "../support/simulated_gpu.cjs";

const { plantedMs } = simulated;
const VIEW = "yard --size 96x54 --views 1";
const BENCH = `bench ${VIEW} --samples 4 --vary cascades=2,4 --vary map-size=32,64,128,256`;

function on(here, options, line) {
  const module = JSON.stringify(join(ROOT, "tests/support/simulated_gpu.cjs"));
  here.write("gpu.cjs", `require(${module}).simulate(${JSON.stringify(options)});`);
  return here.run(line, { env: { NODE_OPTIONS: `--require "${here.path("gpu.cjs")}"` } });
}

function assertNear(value, wanted, name) {
  assert.ok(Math.abs(value / wanted - 1) < 0.1, `${name} is ${value}, and ${wanted} was planted`);
}

for (const timestamps of ["good", "absent", "zero", "zeroStart", "zeroStartInMaps", "backward", "stale"]) {
  Deno.test(`a bench finds the planted costs, with timestamps that are ${timestamps}`, async () => {
    using here = workspace();
    const { code, stdout, stderr } = await on(here, { timestamps }, BENCH);
    assert.equal(code, 0, stderr);
    const { rows } = here.json("out/results.json");
    assert.equal(rows.length, 8);
    const misses = [];
    for (const { name, settings: { cascades, mapSize }, ...row } of rows) {
      const planted = plantedMs(cascades, mapSize);
      assertNear(row.gpuMs, planted, name);
      // The smallest shadows are the difference of two close times, and then the interval must admit to that.
      const [shadows, [low, high]] = [planted - plantedMs(0, 0), row.shadowGpuIntervalMs];
      if ((shadows < low || shadows > high) && Math.abs(row.shadowGpuMs / shadows - 1) >= 0.1) {
        misses.push(`${name}: ${low} to ${high}, and ${shadows} was planted`);
        assert.ok(Math.abs(row.shadowGpuMs - shadows) < high - low, misses.at(-1));
      }
      assert.ok(row.gpuIntervalMs[0] < row.gpuMs && row.gpuMs < row.gpuIntervalMs[1]);
      assert.ok(row.shadowGpuIntervalMs[0] < row.shadowGpuMs && row.shadowGpuMs < row.shadowGpuIntervalMs[1]);
      assert.ok(row.bound === "cpu" && row.frameMs > 3);
      assert.equal(row.passMs !== null, timestamps === "good");
    }
    // One 95% interval in twenty is expected to miss, though not by much.
    assert.ok(misses.length <= 1, misses.join("; "));
    assert.match(
      stdout,
      /GPU time, in ms per frame[^]*Fastest: 2×32 \([^(]* ms GPU \(3\.\d+ ms CPU\)[^]*The CPU holds these frames back/,
    );
    const planted = Math.sqrt(plantedMs(2, 256) / plantedMs(2, 128) * plantedMs(4, 256) / plantedMs(4, 128));
    assertNear(
      1 + /128→256:\s+\S+\s+error,\s+\+(\d+)%/.exec(stdout)[1] / 100,
      planted,
      "the verdict on doubling the maps",
    );
    assert.match(new TextDecoder().decode(here.read("out/report.html")), /"timeTitle":"GPU time in ms"/);
  });
}

Deno.test("with no timestamps, and a wait too coarse to stand in for them, the bench says that it cannot rank", async () => {
  using here = workspace();
  const line = `bench ${VIEW} --samples 2 --vary map-size=32,128`;
  const { code, stdout, stderr } = await on(here, { timestamps: "absent", blocks: false }, line);
  assert.equal(code, 0, stderr);
  for (const row of here.json("out/results.json").rows) {
    assert.deepEqual([row.gpuMs, row.shadowGpuMs, row.bound], [null, null, "cpu"]);
  }
  assert.match(stdout, /times\s+cannot\s+rank\s+the\s+rows/);
});

Deno.test("track sees slower maps that the frame's time hides, and allows for a slower machine", async () => {
  using here = workspace();
  const line = `bench ${VIEW} --samples 8 --vary map-size=64,128 --out-dir`;
  for (const [folder, options] of Object.entries({ base: {}, slower: { mapCost: 1.6 }, busy: { speed: 0.6 } })) {
    assert.equal((await on(here, options, `${line} ${folder}`)).code, 0);
  }
  const slower = await here.run("track base/results.json slower/results.json");
  assert.equal(slower.code, 1);
  assert.match(slower.stdout, /GPU's own time[^]*128² \| GPU time \| 0\.5\d+ ms \(CPU 3\.\d+ ms\)/);
  assert.equal((await here.run("track base/results.json busy/results.json")).code, 0);
});

Deno.test("tune keeps within a budget for the shadows, and finds the least time by the GPU's", async () => {
  using here = workspace();
  const line = `tune ${VIEW} --vary map-size=32,64,128,256 --trials 4 --json`;
  const { winner, withinBudget } = JSON.parse((await on(here, {}, `${line} --budget-shadow-ms 0.8`)).stdout);
  assert.deepEqual([winner.settings.mapSize, withinBudget], [128, true]);
  assertNear(winner.shadowGpuMs, plantedMs(4, 128) - plantedMs(0, 0), "the winner's shadows");
  assert.equal(JSON.parse((await on(here, {}, `${line} --max-flip 1`)).stdout).winner.settings.mapSize, 32);
  // This budget is still for the whole frame, which the CPU makes too long.
  assert.equal((await on(here, {}, `${line} --budget-ms 1`)).code, 1);
});
