// Tuning from the page, the files that come of it, and the controls that change a winner by hand.
import assert from "node:assert/strict";
import { launch } from "../../support/browser.ts";
import { workspace } from "../../support/cli.ts";
import { assertChanged, assertSame, difference, drawnBy, level, serving, VIEW, Viewer } from "./support.ts";

const SMALL = [...VIEW.slice(0, -1), "96x64"];
const TOUR = { near: 0.1, keys: [{ eye: [0, 9, 9], target: [0, 2, 0] }, { eye: [6, 7, 6] }] };

Deno.test("tuning in the viewer", async (t) => {
  using here = workspace();
  here.write("level.glb", level().glb());
  await using server = await serving(here, "level.glb", ...SMALL, "--engine", "three-sun", "--set", "mapSize=16");
  await using browser = await launch({ webGpu: true });
  await using viewer = await Viewer.open(browser, server.url, { viewport: { width: 960, height: 600 } });
  const { page } = viewer;
  const flips = async () => (await page.locator("#figures .flip").allInnerTexts()).map(Number);
  const tuned = async (headline) => {
    await viewer.shows("#outcome h2", headline);
    return await viewer.rest();
  };
  await viewer.rest();

  await t.step("an engine's winner lands in B, within its memory and nearer the truth, with its snippet", async () => {
    await viewer.tab("Tune");
    await viewer.type("Memory, MiB", "0.5");
    await viewer.type("Trials", "3");
    await viewer.press("Start tuning");
    const state = await tuned("The winner is in B");
    assert.deepEqual([state.get("wipe"), state.get("b.engine"), state.get("set")], ["b", "three-sun", "mapSize=16"]);
    const [before, after] = await flips();
    assert.ok(after < before / 2, `${after} against ${before}`);

    await viewer.save("Save settings", here);
    const { mapSize } = here.json("settings.json").set;
    // The engine has two square tiles of four bytes a texel.
    assert.ok(mapSize > 128 && 2 * 4 * mapSize ** 2 <= 2 ** 19, `${mapSize}`);
    const snippet = await viewer.copied("Copy the JavaScript");
    assert.match(snippet, new RegExp(`mapSize.*${mapSize}`));
    assert.equal(await page.locator("#outcome pre").first().textContent(), snippet);
  });

  await t.step("the file that it saves opens again in A, and a command draws the same from it", async () => {
    const winner = await viewer.picture("right");
    assertChanged(await viewer.picture(), winner);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), viewer.press("Open a file…")]);
    await chooser.setFiles(here.path("settings.json"));
    await viewer.shows("#message", "Opened settings.json in A");
    await viewer.rest();
    assert.equal(difference(await viewer.picture(), winner), 0);
    const task = `"${import.meta.dirname}/../../../task"`;
    assertSame(await drawnBy(here, `${task} render level.glb --settings settings.json ${SMALL.join(" ")}`), winner);
  });

  await t.step("a small bias is shown in full, and its slider moves it by a tenth", async () => {
    await viewer.tab("Shadows B");
    await viewer.type("bias", "-0.00011");
    await viewer.control("bias slider").press("ArrowLeft");
    assert.ok((await viewer.rest()).getAll("b.set").includes("bias=-0.00012"));
    assert.equal(await viewer.control("bias").inputValue(), "-0.00012");
    await viewer.tab("Tune");
    await viewer.press("Put it back in B");
    assert.ok(!(await tuned("The winner is in B")).getAll("b.set").includes("bias=-0.00012"));
    await viewer.tab("Shadows B");
  });

  await t.step("a bad file changes nothing, and its message goes with the next thing that is done", async () => {
    await page.mouse.move(0, 599);
    const before = `${await viewer.rest()}`;
    await page.clock.install();
    await viewer.drop({ "good.json": '{"preset": "fast"}', "bad.json": '{"mapSize": 3}' });
    await viewer.shows("#message", /bad.json: --map-size 3 is out of range/);
    assert.equal(`${await viewer.rest()}`, before);
    await viewer.control("radius slider").press("ArrowRight");
    await page.clock.fastForward(2000);
    assert.ok(await page.locator("#message").isHidden());
    await viewer.rest();
  });

  await t.step("Sundial's own settings are tuned along a path, keeping what is set in A", async () => {
    const own = { fit: "stable", cascades: 1, filter: "pcf5" };
    await viewer.tab("Tune");
    await viewer.drop({ "tour.json": JSON.stringify(TOUR), "own.json": JSON.stringify(own) });
    await viewer.shows("#message", "Opened own.json in A");
    await viewer.choose("For", "tour.json");
    await viewer.control("Keep A's changes").check();
    await viewer.type("Trials", "1");
    await viewer.press("Start tuning");
    await viewer.shows("#outcome", /on other views.*1 configuration on 3 views/);
    const state = await tuned("The winner is in B");
    assert.deepEqual(["fit", "cascades", "filter", "map-size"].map((flag) => state.get(`b.${flag}`)), [
      "stable",
      "1",
      "pcf5",
      // No larger map fits in half a mebibyte.
      "256",
    ]);
  });

  await t.step("a search shows its progress, and stopping it keeps the best so far", async () => {
    await viewer.choose("Settings of", "Babylon.js");
    await viewer.type("Trials", "500");
    await viewer.press("Start tuning");
    await viewer.shows("#tuning", /Trial \d+ of at most 500. Stop keeps/);
    await viewer.press("Stop");
    assert.equal((await tuned("The search was stopped")).get("b.engine"), "babylon");
    assert.ok(await page.locator("#tuning").isHidden());
  });

  await t.step("the shadows' controls and both sides' figures are in view, and nothing scrolls sideways", async () => {
    await viewer.tab("Shadows A");
    for (const [width, height] of [[1280, 720], [960, 600], [375, 667]]) {
      await page.setViewportSize({ width, height });
      const wanted = [viewer.control("Figures of B"), viewer.control("Drawn as")];
      if (width > 375) wanted.push(viewer.control("filter"), page.locator("#details .cascades").last());
      for (const locator of wanted) {
        const box = await locator.boundingBox();
        assert.ok(box.x + box.width <= width && box.y + box.height <= height, `${locator} at ${width}×${height}`);
      }
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
    await viewer.control("cache").scrollIntoViewIfNeeded();
    assert.equal((await page.locator("#room").boundingBox()).y, 0, "a phone keeps the picture above the controls");
  });
});
