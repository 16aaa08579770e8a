import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { shuffled } from "../../src/study/timing/order.ts";
import { ROOT, workspace } from "../support/cli.ts";

const SMALL = "bench --scene yard --size 96x54 --views 1 --samples 2";

Deno.test("a bench writes every file, skips what the adapter cannot hold, and feeds track and report", async () => {
  using here = workspace();
  const { code, stdout, stderr } = await here.run(
    `${SMALL} --vary map-size=32,256,60000 --no-optional-features --verbose`,
  );
  assert.equal(code, 0, stderr);
  assert.match(
    stdout,
    /time\/iter[^]*group yard, round 2[^]*yard, 256² \(\d+ frames?\)[^]*summary[^]*no timestamp queries/,
  );
  assert.match(stderr, /\[3\/3\] yard, round 2 of 2/);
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
  assert.ok(fine.flip < coarse.flip && fine.intervalMs[0] < fine.frameMs && fine.frameMs < fine.intervalMs[1]);
  assert.ok(fine.shadowMs >= 0 && fine.shadowMs < fine.frameMs);
  assert.deepEqual([fine.samples.length, fine.calibrationMs.length, fine.cascades.length], [2, 2, 4]);

  assert.equal((await here.run("track out/results.json out/results.json")).code, 0);
  await here.run(`${SMALL} --vary map-size=32,256,60000 --depth-bias 40 --out-dir faulty`);
  const tracked = await here.run("track out/results.json faulty/results.json --deterministic");
  assert.equal(tracked.code, 1);
  assert.match(tracked.stdout, /regression[^]*256² +\| FLIP[^]*depth-bias/);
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
  const firstSample = ({ samples, loads }) => (samples[0] * loads[0]).toPrecision(9);
  for (const row of kept) assert.equal(firstSample(rows.find(({ name }) => name === row.name)), firstSample(row));
  assert.ok(rows.every(({ samples }) => samples.length === 2));
  assert.ok(
    rows.every(({ image }) => existsSync(here.path(`out/${image}`))) && !here.list("out").includes("unfinished"),
  );
});

Deno.test("two benches take turns, measure the same configuration once, and are tracked in pairs", async () => {
  using here = workspace();
  const line = `${SMALL} --map-size 64 --vary split=uniform,log --vary cascades=1,2 --take-turns turns --out-dir`;
  const [first, second] = await Promise.all(["a", "b"].map((folder) => here.run(`${line} ${folder}`)));
  assert.deepEqual([first.code, second.code], [0, 0], first.stderr + second.stderr);
  assert.match(first.stdout, /With the samples fit[^]*in ms per frame[^]*Error, as FLIP[^]*Best trade-off/);
  assert.doesNotMatch(first.stdout, /time\/iter/);
  const [uniform, , log] = here.json("a/results.json").rows;
  assert.deepEqual([log.sameAs, log.samples, log.settings.split], [uniform.name, uniform.samples, "log"]);
  const { paired, compared, times } = JSON.parse((await here.run("track a/results.json b/results.json --json")).stdout);
  assert.deepEqual([paired, compared, times.length], [true, 4, 3]);
  assert.match((await here.run(`${line} c`)).stderr, /^error: --take-turns turns has served two benches already/);
});

Deno.test("if Deno dies under a row, the bench names it, keeps the rest and exits 3; twice, and it is skipped", async () => {
  using here = workspace();
  const sizes = [32, 40, 48, 56];
  const fatal = shuffled(sizes, 0, (size) => `${size}²`).at(-1);
  // A Deno that is told to load this crashes, as a driver would, when the first round's last map is made.
  here.write(
    "crash.cjs",
    `const { createTexture } = GPUDevice.prototype;
    GPUDevice.prototype.createTexture = function (descriptor) {
      if (descriptor.size[0] === ${fatal}) Deno.kill(Deno.pid, "SIGKILL");
      return createTexture.call(this, descriptor);
    };`,
  );
  const env = { NODE_OPTIONS: `--require "${here.path("crash.cjs")}"` };
  const died = await here.run(`${SMALL} --vary map-size=${sizes}`, { env });
  assert.equal(died.code, 3);
  const kept = here.json("out/unfinished/results.json").rows.length;
  assert.match(
    died.stderr,
    new RegExp(`error: The suite stopped with SIGKILL at the row "${fatal}²" of yard\\. ${kept} scored rows`),
  );
  assert.ok(kept > 0);
  assert.match((await here.run("bench --resume", { env })).stderr, new RegExp(`"${fatal}²".*now skipped`));
  assert.equal((await here.run("bench --resume", { env })).code, 0);
  const outcomes = here.json("out/results.json").rows.map((row) => row.skipped ?? row.samples.length);
  assert.deepEqual(outcomes, sizes.map((size) => size === fatal ? "Deno died on it twice, with SIGKILL." : 2));
});
