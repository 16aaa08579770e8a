// The static build under a plain file server: files that are dropped on it, and all that can go wrong.
import assert from "node:assert/strict";
import { build } from "../../gltf/builder.ts";
import { CMYK_JPEG, LEAVES } from "../../gltf/encoded.ts";
import { alphaPng, compressedSquare, glbOf, GREY_JPEG } from "../../gltf/samples.ts";
import { launch } from "../../support/browser.ts";
import { workspace } from "../../support/cli.ts";
import { servingFolder } from "../../support/file_server.ts";
import { assertSame, drawnBy, level, started, VIEW, Viewer } from "./support.ts";

/** A row of triangles, one for each image format. */
const gallery = () =>
  build((b) => {
    const plain = [alphaPng(255, 0), GREY_JPEG, CMYK_JPEG].map((image) => b.texture(image));
    const extended = Object.values(LEAVES).map(([extension, bytes]) =>
      b.add("textures", { extensions: { [extension]: { source: b.add("images", { bufferView: b.view(bytes) }) } } })
    );
    [...plain, ...extended].forEach((index, i) => {
      const node = b.textured({ index }, { alphaMode: "MASK" });
      b.json.nodes[node].translation = [i % 3, Math.floor(i / 3), 0];
    });
  });

function keepDevice() {
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    return globalThis.device = await requestDevice.call(this, descriptor);
  };
}

Deno.test("the command refuses bad input before it serves, and otherwise opens its address", async () => {
  using here = workspace();
  for (
    const [flags, message] of [["nowhere.glb", /does not exist/], ["--camera 9", /not in street/], [
      "--port 1e9",
      /range/,
    ]]
  ) {
    const { code, stdout, stderr } = await here.run(`view ${flags}`);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  }
  for (const opener of ["xdg-open", "open"]) {
    Deno.writeTextFileSync(here.path(opener), '#!/bin/sh\nprintf %s "$1" > opened\n', { mode: 0o755 });
  }
  await new Deno.Command("mkfifo", { args: [here.path("opened")] }).output();
  await using server = await started(
    here.command(["view", "--port", "0"], { PATH: `${here.path(".")}:${Deno.env.get("PATH")}` }),
  );
  assert.equal(await Deno.readTextFile(here.path("opened")), server.url);
});

Deno.test("the static build", async (t) => {
  using here = workspace();
  const model = level((b) => b.textured({ index: b.texture("textures/leaf.png") }));
  Deno.mkdirSync(here.path("textures"));
  const parts = { "level.gltf": model.gltf("level.bin"), "level.bin": model.binary(), "leaf.png": alphaPng(255) };
  for (const [name, data] of Object.entries(parts)) here.write(name.replace("leaf", "textures/leaf"), data);
  const { code, stderr } = await here.run("view level.gltf --map-size 128 --out-dir www/deep", { more: VIEW });
  assert.equal(code, 0, stderr);
  await using server = servingFolder(here.path("www"));
  const url = `${server.url}deep/index.html`;
  await using browser = await launch({ webGpu: true });
  await using viewer = await Viewer.open(browser, url, { before: keepDevice, viewport: { width: 380, height: 700 } });
  const { page } = viewer;
  const hasNotes = () => page.locator("#notes").isVisible();

  await t.step("it draws a model of several files from a folder of any server, in a narrow window", async () => {
    await viewer.tab("Scene");
    await viewer.control("Score at rest").uncheck();
    await viewer.rest();
    assert.match(await viewer.text("#about"), /level.gltf · 7 triangles/);
    assert.equal(await hasNotes(), false);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
  });

  await t.step("a bad file is refused with its cause, and the scene stays", async () => {
    await viewer.drop({ "cut.glb": level().glb().subarray(0, 100) });
    await viewer.shows("#message", /Cannot read cut.glb: .*cut off/);
    await viewer.drop({ "alone.gltf": parts["level.gltf"] });
    await viewer.shows("#message", /"level.bin".*not dropped with it/);
    await viewer.drop({ "tour.json": '{"keys": [{"eye": [1, 2]}]}' });
    await viewer.shows("#message", /Cannot follow tour.json: keys\[0\].eye/);
    assert.equal((await viewer.rest()).get("scene"), "level.gltf");
  });

  await t.step("every image format is decoded as the commands decode it", async () => {
    here.write("gallery.glb", gallery().glb());
    await viewer.drop({ "gallery.glb": gallery().glb() });
    await viewer.shows("#about", "gallery.glb");
    await viewer.rest();
    assert.equal(await hasNotes(), false);
    const line = (await viewer.copied("Copy the command")).replace(
      /^sundial/,
      `"${import.meta.dirname}/../../../task"`,
    );
    assertSame(await drawnBy(here, line), await viewer.picture());
  });

  await t.step("compressed meshes open, and so does a model that is dropped with its files", async () => {
    for (const method of ["meshopt", "edgebreaker"]) {
      await viewer.drop({ [`${method}.glb`]: glbOf(await compressedSquare(method))["model.glb"] });
      await viewer.shows("#about", `${method}.glb · 2 triangles`);
    }
    await viewer.drop({
      "other.gltf": parts["level.gltf"],
      "level.bin": parts["level.bin"],
      "leaf.png": parts["leaf.png"],
    });
    await viewer.shows("#about", "other.gltf · 7 triangles");
    await viewer.rest();
    assert.equal(await hasNotes(), false);
  });

  await t.step("after a reload it asks for the dropped file, and then goes on with the same view", async () => {
    const eye = (await viewer.drag([0.3, 0.9], [0.5, 0.9])).get("eye");
    await page.reload();
    await viewer.shows("#failure", /"other.gltf".*Drop the file here/);
    await viewer.drop({ "other.gltf": level().gltf() });
    await viewer.shows("#about", "other.gltf");
    assert.equal((await viewer.rest()).get("eye"), eye);
  });

  await t.step("a lost device is told, and a reload mends it", async () => {
    await viewer.tab("Scene");
    await viewer.choose("Scene", "level.gltf");
    await page.evaluate(() => globalThis.device.destroy());
    await viewer.shows("#failure", "The GPU device was lost");
    await Promise.all([page.waitForEvent("load"), page.getByRole("link", { name: "Reload the page" }).click()]);
    await viewer.rest();
  });

  await t.step("loading shows its progress, and a bad address falls back on the flags", async () => {
    const release = server.hold("scene-0.bin");
    await using other = await Viewer.open(browser, `${url}#eye=up`);
    await other.shows("#progress", "Reading level.gltf").finally(release);
    await other.shows("#figures", "240×160");
    assert.match(await other.text("#message"), /eye is "up", and must be three numbers/);
  });

  await t.step("a browser with no WebGPU, or with no adapter, is told so", async () => {
    const cases = [
      [() => delete Navigator.prototype.gpu, "This browser has no WebGPU"],
      [() => GPU.prototype.requestAdapter = () => Promise.resolve(null), "No WebGPU adapter was found"],
    ];
    for (const [before, message] of cases) {
      await using other = await Viewer.open(browser, url, { before });
      await other.shows("#failure", message);
      assert.deepEqual(other.problems, []);
    }
  });
});
