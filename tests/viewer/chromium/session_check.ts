// One sitting at the viewer. Each step starts from where the last left off.
import assert from "node:assert/strict";
import { decode } from "fast-png";
import { TIME_CAVEAT, UNCHECKED } from "../../../src/engines/caveats.ts";
import { ENGINES } from "../../../src/engines/engines.ts";
import { flagOf } from "../../../src/errors.ts";
import { SETTING_NAMES } from "../../../src/settings/settings.ts";
import { launch } from "../../support/browser.ts";
import { workspace } from "../../support/cli.ts";
import {
  assertChanged,
  assertSame,
  difference,
  drawnBy,
  level,
  ODD_NAME,
  serving,
  shareOf,
  VIEW,
  Viewer,
} from "./support.ts";

const vectorIn = (state, name) => state.get(name).split(",").map(Number);

function countSubmissions() {
  const { submit } = GPUQueue.prototype;
  globalThis.submissions = 0;
  GPUQueue.prototype.submit = function (buffers) {
    globalThis.submissions++;
    submit.call(this, buffers);
  };
}

Deno.test("a sitting at the viewer", async (t) => {
  using here = workspace();
  here.write("my level.glb", level().glb());
  await using server = await serving(
    here,
    "my level.glb",
    ...VIEW,
    "--fit",
    "stable",
    "--cascades",
    "2",
    "--map-size",
    "256",
  );
  await using browser = await launch({ webGpu: true });
  await using viewer = await Viewer.open(browser, server.url, { before: countSubmissions });
  const { page } = viewer;
  const submissions = () => page.evaluate(() => globalThis.submissions);
  const wrong = async () => parseFloat(await viewer.text("#figures .wrong"));

  await t.step("it starts from the flags, with a control for every setting, and its figures", async () => {
    assert.equal((await viewer.rest()).get("eye"), "0,9,9");
    for (const name of SETTING_NAMES) assert.ok(await viewer.control(flagOf(name)).isVisible(), name);
    assert.equal(await viewer.control("map-size").inputValue(), "256");
    assert.match(await viewer.text("footer"), /Drawn at 240×160.*\d ms\s+0.5 MiB\s+0\.\d.*geometry.*maps.*lighting/s);
  });

  await t.step("a coarser map changes the picture and raises the error; a bad value is refused", async () => {
    const [before, fine] = [await viewer.picture(), await wrong()];
    await viewer.type("map-size", "32");
    assertChanged(await viewer.picture(), before);
    assert.ok(await wrong() > 2 * fine);
    assert.equal((await viewer.type("map-size", "3")).get("map-size"), "32");
    assert.match(await viewer.text("#message"), /--map-size 3 is out of range/);
    assert.equal((await viewer.type("map-size", "65536")).get("map-size"), "32");
    assert.match(await viewer.text("#message"), /adapter/);
    assert.equal(await viewer.control("map-size").inputValue(), "32");
  });

  await t.step("a click names a mesh as text, and stops it casting or hides it", async () => {
    const before = await viewer.picture();
    await viewer.tab("Scene");
    for (const [button, flag] of [["Stop it casting", "skip-caster"], ["Hide", "hide"]]) {
      const last = await viewer.picture();
      await page.mouse.click(...await viewer.at(0.5, 0.5));
      await viewer.shows("#selection", ODD_NAME);
      await viewer.press(button);
      assert.equal((await viewer.rest()).get(flag), ODD_NAME);
      assertChanged(await viewer.picture(), last);
    }
    assertSame(await drawnBy(here, await viewer.copied("Copy the command")), await viewer.picture());
    assert.deepEqual([await page.locator("img").count(), here.list().includes("no")], [0, false]);
    for (const flag of ["hide", "skip-caster"]) await viewer.press(`Undo --${flag} ${ODD_NAME}`);
    await viewer.rest();
    assert.equal(difference(await viewer.picture(), before), 0);
    await page.locator("#message").evaluate((card) => card.hidden = true);
  });

  await t.step("it flies in smaller frames, orbits and moves the sun, and saves a path that bench runs", async () => {
    await viewer.press("Record a path");
    await viewer.type("Flying speed", "0.1");
    assert.ok(await viewer.fly("s") < 240);
    const flown = vectorIn(await viewer.rest(), "eye");
    assert.ok(flown[0] === 0 && flown[1] > 9 && flown[2] > 9, `${flown}`);
    const orbited = vectorIn(await viewer.drag([0.3, 0.8], [0.4, 0.8]), "eye");
    assert.ok(orbited[0] < -1, `${orbited}`);
    assert.equal(vectorIn(await viewer.type("Sun's height", "30"), "sun")[1], -0.5);

    await viewer.save("Stop, and save the path", here);
    const { keys } = here.json("path.json");
    assert.deepEqual([keys[0].eye, keys.at(-1).eye], [[0, 9, 9], orbited]);
    const line = "bench --path path.json --size 96x64 --vary map-size=32,256 --views 2 --samples 2 --json";
    const { code, stdout, stderr } = await here.run(line, { more: ["my level.glb"] });
    assert.equal(code, 0, stderr);
    const [coarse, fine] = JSON.parse(stdout).rows;
    assert.ok(coarse.flip > fine.flip);
    // How far the camera flew depends on the machine's speed. The path starts from a known place.
    await viewer.choose("Camera", "path.json (file)");
  });

  await t.step("it plays the path, and draws nothing once it is paused", async () => {
    await viewer.press("Play");
    await page.waitForFunction(() => new URLSearchParams(location.hash).get("time") > 0);
    await viewer.press("Pause");
    await viewer.rest();
    const count = await submissions();
    await page.mouse.move(...await viewer.at(0.2, 0.2));
    await page.waitForTimeout(1000);
    assert.equal(await submissions(), count);
    await viewer.type("Time", "0");
  });

  await t.step("the wipe shows an engine, and the copied commands draw both its sides", async () => {
    await viewer.tab("Shadows B");
    await viewer.choose("Drawn as", ENGINES.babylon.title);
    for (const name of Object.keys(ENGINES.babylon.parameters)) assert.ok(await viewer.control(name).isVisible(), name);
    assert.equal((await viewer.type("lambda", "0.25")).get("b.set"), "lambda=0.25");
    await viewer.type("bias", "0.01");
    assert.match(await viewer.copied("Copy the JavaScript"), /lambda = 0\.25/);
    assert.ok((await viewer.text("#caveats")).includes(TIME_CAVEAT));
    const [left, right] = [await viewer.picture(), await viewer.picture("right")];
    assertChanged(left, right);
    assertSame(await drawnBy(here, await viewer.copied("Copy the command"), "a.png"), left);
    assertSame(decode(here.read("b.png")), right);
    await viewer.choose("Drawn as", ENGINES.bevy.title);
    assert.ok((await viewer.text("#caveats")).includes(UNCHECKED));
  });

  await t.step("the wipe's handle uncovers the truth, without drawing again", async () => {
    await viewer.choose("Wipe against", "The truth");
    assertSame(
      await drawnBy(here, (await viewer.copied("Copy the command")).split("\n")[1], "truth.png"),
      await viewer.picture("right"),
    );
    await page.locator("#message").evaluate((card) => card.hidden = true);
    const count = await submissions();
    const seen = async () => decode(await page.locator("#picture").screenshot());
    await viewer.drag([0.5, 0.3], [0.02, 0.3]);
    const truth = await seen();
    await viewer.drag([0.02, 0.3], [0.98, 0.3]);
    // The roof's shadow is in the middle half, clear of the handle.
    const ours = await seen();
    const middle = (i) => Math.abs(i % ours.width / ours.width - 0.5) < 0.4;
    assert.ok(shareOf(ours, ([red], i) => middle(i) && Math.abs(red - truth.data[truth.channels * i]) > 8) > 0.5);
    assert.equal(await submissions(), count);
    await page.waitForFunction(() => /wipe-at=0\.9/.test(location.hash));
  });

  await t.step("a reload brings the same picture back from the address", async () => {
    const before = await viewer.picture();
    await page.reload();
    assert.equal((await viewer.rest()).get("path"), "path.json");
    assert.equal(difference(await viewer.picture(), before), 0);
  });

  await t.step("the error map marks what the figures count, and the debug views are those of render", async () => {
    await viewer.choose("Wipe against", "Nothing");
    await viewer.choose("Show", "Errors");
    const marked = shareOf(await viewer.picture(), ([red, , blue]) => Math.abs(red - blue) > 75);
    assert.ok(marked > await wrong() / 4 && marked < await wrong() * 2, `${marked}% against ${await wrong()}%`);
    for (const view of ["Cascades", "The maps", "Texels"]) {
      const last = await viewer.picture();
      await viewer.choose("Show", view);
      assertChanged(await viewer.picture(), last);
    }
    assertSame(await drawnBy(here, await viewer.copied("Copy the command")), await viewer.picture());
  });
});
