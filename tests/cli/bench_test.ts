import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DEPTHS, planBench } from "../../src/study/sweep/bench_plan.ts";
import { ROOT, workspace } from "../support/cli.ts";

const SMALL = "bench --scene yard --size 96x54 --views 1 --samples 2";

Deno.test("the default bench covers three splits, five counts and four sizes, and the presets", () => {
  const { configurations, sheets } = planBench(DEPTHS.standard, []);
  const names = configurations.map(({ name }) => name);
  assert.equal(new Set(names).size, 3 * 5 * 4 + 9);
  for (const name of ["uniform 1×512", "log 8×4096", "blend 3×2048", "packed-channels"]) {
    assert.ok(names.includes(name), name);
  }
  assert.deepEqual(sheets[0].rows, ["uniform 4×1024", "log 4×1024", "blend 4×1024"]);
  assert.ok(planBench(DEPTHS.quick, [{ cascades: 3 }]).configurations.every(({ settings }) => settings.cascades === 3));
});

Deno.test("a bench writes every file, skips what the adapter cannot hold, and feeds track and report", async () => {
  using here = workspace();
  const { code, stdout, stderr } = await here.run(`${SMALL} --vary map-size=32,256,60000 --no-optional-features`);
  assert.equal(code, 0, stderr);
  assert.match(stdout, /time\/iter[^]*yard, 256² \(\d+ frames?\)[^]*no timestamp queries/);
  assert.match(stderr, /\[3\/3\]/);
  const files = [
    "action-benchmark.json",
    "bencher.json",
    "images",
    "report.html",
    "results.csv",
    "results.json",
    "results.md",
  ];
  assert.deepEqual(here.list("out"), [...files, "yard-chart.png", "yard-map-size.png"]);
  const { version, adapter, rows: [coarse, fine, huge] } = here.json("out/results.json");
  assert.ok(version === 1 && stdout.includes(adapter.name) && /limit/.test(huge.skipped));
  assert.ok(fine.wrong < coarse.wrong && fine.passMs === null && existsSync(here.path(`out/${fine.image}`)));
  assert.deepEqual([fine.samples.length, fine.calibrationMs.length, fine.cascades.length], [2, 2, 4]);

  assert.equal((await here.run("track out/results.json out/results.json")).code, 0);
  await here.run(`${SMALL} --vary map-size=32,256,60000 --depth-bias 40 --out-dir faulty`);
  const tracked = await here.run("track out/results.json faulty/results.json --deterministic");
  assert.equal(tracked.code, 1);
  assert.match(tracked.stdout, /regression[^]*256² +\| wrong[^]*depth-bias/);
  here.write("fewer.json", JSON.stringify({ ...here.json("out/results.json"), rows: [coarse] }));
  assert.equal((await here.run("track out/results.json fewer.json")).code, 0);
  assert.equal((await here.run("track out/results.json fewer.json --strict")).code, 1);
  assert.equal((await here.run("report out/results.json faulty/results.json")).code, 0);
  assert.deepEqual(here.list(), ["faulty", "fewer.json", "out", "report.html"]);
});

Deno.test("a bench that is killed keeps its rows and the earlier results, and resumes to a complete result", async () => {
  using here = workspace();
  Deno.mkdirSync(here.path("out"));
  here.write("out/results.json", "earlier");
  const args = [
    "run",
    "-A",
    "--config",
    join(ROOT, "deno.json"),
    join(ROOT, "src/cli/main.ts"),
    ...`${SMALL} --vary cascades=1,2,3,4,5,6`.split(" "),
  ];
  const child = new Deno.Command(Deno.execPath(), { args, cwd: here.path("."), stdout: "null", stderr: "piped" })
    .spawn();
  let progress = "", killed = false;
  // The stream ends only when the suite, which shares it, has also stopped.
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    progress += text;
    if (!killed && (killed = progress.includes("[2/6]"))) child.kill("SIGKILL");
  }
  await child.status;
  const { rows: kept } = here.json("out/unfinished/results.json");
  assert.ok(kept.length >= 2 && kept.length < 6);
  assert.equal(new TextDecoder().decode(here.read("out/results.json")), "earlier");

  const refused = await here.run(`${SMALL} --resume --vary cascades=7,8`);
  assert.ok(refused.code === 2 && /another grid of settings/.test(refused.stderr));
  assert.equal((await here.run("bench --resume")).code, 0);
  const { rows } = here.json("out/results.json");
  assert.deepEqual(rows.map(({ settings }) => settings.cascades), [1, 2, 3, 4, 5, 6]);
  assert.deepEqual(rows.slice(0, kept.length), kept);
  assert.ok(
    rows.every(({ image }) => existsSync(here.path(`out/${image}`))) && !here.list("out").includes("unfinished"),
  );
});
