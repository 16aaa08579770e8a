import assert from "node:assert/strict";
import { decode } from "fast-png";
import { SETTING_NAMES } from "../../src/settings/settings.ts";
import { build } from "../gltf/builder.ts";
import { workspace } from "../support/cli.ts";
import { CUBE } from "../support/scenes.ts";

const CUBE_FILE = build((file) => file.shape({ positions: [...CUBE.positions], indices: [...CUBE.indices] })).glb();

Deno.test("render draws a file by its relative path, and prints one line of JSON with every setting", async () => {
  using here = workspace();
  here.write("cubé.GLB", CUBE_FILE);
  const view = "--eye 0,5,0 --target=0,0,0 --ortho 4 --sun -1,-1,0 --size 64x48";
  const { code, stdout, stderr } = await here.run(
    `render cubé.GLB --ground ${view} --preset textbook --map-size 512 --frames 2 --json --out new/a.png --mask m.png`,
  );
  assert.deepEqual([code, stderr], [0, "Wrote new/a.png\nWrote m.png\n"]);
  assert.equal(stdout.trimEnd().split("\n").length, 1);
  const { frameMs, triangles, shadowBytes, adapter, settings, samples } = JSON.parse(stdout);
  assert.ok(frameMs > 0 && adapter.name && settings.shadowDistance > 5);
  assert.deepEqual([triangles, shadowBytes, samples.length, Object.keys(settings)], [
    14,
    3 * 4 * 512 ** 2,
    2,
    SETTING_NAMES,
  ]);
  const lit = decode(here.read("new/a.png"));
  const mask = decode(here.read("m.png"));
  assert.deepEqual([lit.width, lit.height, mask.channels, mask.depth], [64, 48, 1, 8]);
  // Twelve pixels a unit: the shadow runs from x = -1.5 to -0.5.
  assert.deepEqual([10, 20, 32, 44].map((x) => mask.data[24 * 64 + x]), [255, 0, 255, 255]);
});

Deno.test("render --reference, --debug and --time each change the image", async () => {
  using here = workspace();
  const images = new Set();
  for (const flags of ["--map-size 64", "--reference", "--debug maps", "--map-size 64 --time 9"]) {
    assert.equal((await here.run(`render yard --size 96x54 ${flags}`)).code, 0);
    images.add(here.read("render.png").join());
  }
  assert.equal(images.size, 4);
});

Deno.test("compare writes a sheet and a GIF, and skips what the adapter cannot hold", async () => {
  using here = workspace();
  const { code, stdout } = await here.run(
    "compare yard --size 160x90 --vary map-size=32,512,60000 --crop 10,10,40,30 --json",
  );
  const [coarse, fine, huge] = JSON.parse(stdout).rows;
  assert.ok(code === 0 && fine.wrong < coarse.wrong && /limit/.test(huge.skipped));
  assert.ok(decode(here.read("sheet.png")).width > 4 * 160);
  assert.equal(
    (await here.run("compare yard --size 160x90 --vary fit=tight,stable --frames 2 --out film.gif")).code,
    0,
  );
  assert.equal(new TextDecoder().decode(here.read("film.gif").subarray(0, 6)), "GIF89a");
});

Deno.test("tune keeps to its pins and budget, and render reads its file back, as any editor saves it", async () => {
  using here = workspace();
  const { code, stdout } = await here.run(
    "tune yard --size 160x90 --views 1 --budget-mb 1 --fit stable --filter pcf3 --trials 4",
  );
  assert.equal(code, 0);
  assert.match(stdout, /on other views[^]*Runner-up[^]*Splits, in world units: 0\.1[^]*Against textbook/);
  const { version, ...saved } = here.json("settings.json");
  assert.deepEqual([version, saved.fit, saved.filter], [1, "stable", "pcf3"]);
  const edited = "\ufeff// mine\r\n" +
    JSON.stringify(here.json("settings.json"), null, 2).replace(/\n}/, ",\n}").replaceAll("\n", "\r\n");
  here.write("edited.json", new Uint8Array(Uint16Array.from(edited, (letter) => letter.charCodeAt(0)).buffer));
  const drawn = JSON.parse(
    (await here.run("render yard --size 32x32 --settings edited.json --blend 0.1 --json")).stdout,
  );
  assert.deepEqual({ ...drawn.settings, shadowDistance: "auto" }, { ...saved, blend: 0.1 });
  assert.ok(drawn.shadowBytes <= 2 ** 20);
});

Deno.test("tune gives the closest result and exit 1 for a budget that nothing meets", async () => {
  using here = workspace();
  const { code, stdout } = await here.run(
    "tune yard --size 64x36 --views 1 --budget-mb 0.01 --vary map-size=256,512 --cascades 1",
  );
  assert.equal(code, 1);
  assert.match(stdout, /Closest +1×256/);
});

Deno.test("once set up, the script prints nothing of its own", async () => {
  using here = workspace();
  const { code, stdout, stderr } = await here.run("render --help");
  assert.deepEqual([code, stderr], [0, ""]);
  assert.match(stdout, /^Usage: sundial render[^]*--map-size/);
});
