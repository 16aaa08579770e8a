import assert from "node:assert/strict";
import { decode, encode } from "fast-png";
import { workspace } from "../support/cli.ts";

const UNCHECKED = /read from source and not checked against the engine/;
const OUR_TIMES = /Times are those of Sundial/;

Deno.test("tune --engine ends with lines to paste, and render reads its file back", async () => {
  using here = workspace();
  const { code, stdout } = await here.run(
    "tune yard --size 96x54 --views 1 --engine godot --budget-mb 0.5 --trials 6 --set shadow_blur=0.7",
  );
  assert.deepEqual([code, here.list()], [0, ["settings-sheet.png", "settings.json"]]);
  const { version, engine, set } = here.json("settings.json");
  assert.deepEqual([version, engine, set.size, set.shadow_blur], [1, "godot", 512, 0.7]);
  for (const words of [/Defaults[^]*on other views[^]*Winner/, /\nsize +4096 +512 +512\n/, UNCHECKED, OUR_TIMES]) {
    assert.match(stdout, words);
  }
  assert.ok(stdout.includes(`\tshadow_bias = ${set.shadow_bias}\n`));
  assert.match(stdout, /soft_shadow_filter_quality=\d\n$/);
  const drawn = JSON.parse(
    (await here.run("render yard --size 32x32 --settings settings.json --set size=256 --json")).stdout,
  );
  assert.deepEqual([drawn.settings, drawn.shadowBytes], [{ engine, set: { ...set, size: 256 } }, 2 * 256 ** 2]);
  assert.match(drawn.model.note, UNCHECKED);
});

Deno.test("tune --from takes its engine from the file, under each sun given and a soft truth, and prints its views", async () => {
  using here = workspace();
  here.write("mine.json", JSON.stringify({ engine: "three-directional", set: { mapSize: 64, renderer: "webgpu" } }));
  const { code, stdout } = await here.run(
    "tune yard --size 96x54 --views 1 --from mine.json --budget-mb 0.5 --trials 6 --sun=-1,-1,0 --sun=0,-1,2 " +
      "--sun-angle 1 --look sharp",
  );
  assert.equal(code, 0);
  assert.match(stdout, /Aliasing %[^]*Your settings[^]*Winner, sharp[^]*Smooth look[^]*Against your settings/);
  assert.match(stdout, /Tuned on these views:\n +--eye=.* --sun=-1,-1,0 .*\n +--eye=.* --sun=0,-1,2 /);
  assert.match(stdout, /JavaScript for three[^]*under WebGPURenderer[^]*JSX for three[^]*<directionalLight/);
  assert.equal(here.json("settings.json").sunAngle, 1);
  const { stderr } = await here.run("tune yard --engine three --budget-mb 1");
  assert.match(stderr, /^error: .*\n( +three-\S+ +.*Renderer.*\n){4}$/);
});

Deno.test("compare shows engines at their defaults", async () => {
  using here = workspace();
  const { code, stdout } = await here.run("compare yard --size 96x54 --vary engine=three-csm,playcanvas --json");
  const rows = JSON.parse(stdout).rows.map((
    { name, shadowBytes, model },
  ) => [name, shadowBytes / 2 ** 20, model.checked]);
  assert.deepEqual([code, rows, here.list()], [0, [["three-csm", 3, true], ["playcanvas", 4, true]], ["sheet.png"]]);
});

Deno.test("bench --engine sweeps the engine's parameters, says whose figures they are, and track guards them", async () => {
  using here = workspace();
  const { code, stdout } = await here.run(
    "bench yard --quick --size 96x54 --views 1 --samples 2 --engine bevy --set size=128",
  );
  assert.equal(code, 0);
  assert.match(stdout, /With Bevy.*first bound[^]*defaults of Bevy[^]*More cascades[^]*--engine bevy --set\s+size=128/);
  for (
    const text of [
      stdout,
      ...["results.json", "results.md", "results.csv", "report.html", "action-benchmark.json"].map((name) =>
        new TextDecoder().decode(here.read(`out/${name}`))
      ),
    ]
  ) {
    for (const words of [UNCHECKED, OUR_TIMES]) assert.match(text.replace(/\s+/g, " "), words);
  }
  const results = here.json("out/results.json");
  assert.deepEqual([results.rows.length, results.rows[0].name], [7, "bevy 3 cascades, first bound 5"]);
  results.rows[0].flip /= 2;
  results.rows[0].settings.set.shadow_depth_bias = 1;
  here.write("base.json", JSON.stringify(results));
  const tracked = await here.run("track base.json out/results.json");
  assert.equal(tracked.code, 1);
  assert.match(tracked.stdout, /not checked[^]*3 cascades, first bound 5 \| FLIP[^]*shadow\\_depth\\_bias/);
});

Deno.test("render --score-mask scores a mask of any depth and channels, and notices one that is upside down", async () => {
  using here = workspace();
  const own = JSON.parse(
    (await here.run("render yard --size 96x54 --map-size 64 --score --json --mask grey.png")).stdout,
  );
  const { data } = decode(here.read("grey.png"));
  const wide = Uint16Array.from({ length: 3 * data.length }, (_, i) => 257 * data[Math.floor(i / 3)]);
  here.write("wide.png", encode({ width: 96, height: 54, channels: 3, depth: 16, data: wide }));
  const turned = data.map((_, i) => data[(53 - Math.floor(i / 96)) * 96 + i % 96]);
  here.write("turned.png", encode({ width: 96, height: 54, channels: 1, data: turned }));

  const { stdout, stderr } = await here.run("render yard --score-mask wide.png --json");
  const { size, wrong, meanError, flip } = JSON.parse(stdout);
  assert.deepEqual([stderr, size, wrong, meanError], ["", [96, 54], own.wrong, own.meanError]);
  assert.ok(own.wrong > 1 && Math.abs(flip / own.flip - 1) < 0.05);
  assert.match((await here.run("render yard --score-mask turned.png")).stderr, /turned\.png seems to be upside down/);
  const resized = await here.run("render yard --score-mask grey.png --size 64x64");
  assert.deepEqual([resized.code, resized.stderr], [
    2,
    "error: grey.png is 96x54, and --size is 64x64. Leave --size out.\n",
  ]);
});
