// What only the viewer draws: frozen cascades, and frames that stay on the GPU.
import assert from "node:assert/strict";
import { TINTS } from "../../../src/viewer/shaders.ts";
import { launch } from "../../support/browser.ts";
import { workspace } from "../../support/cli.ts";
import { colourAt, level, serving, shareOf, VIEW, Viewer } from "./support.ts";

const isTint = (colour, tint) => colour.every((value, i) => Math.abs(value - 255 * tint[i]) <= 1);
const isGrey = ([red, green, blue]) => Math.max(red, green, blue) - Math.min(red, green, blue) <= 2;

/** The floor's shadow is lit by the sky alone, and so is blue. */
const isShadow = ([red, , blue]) => red < 140 && blue > red + 10;

function assertShadowKept(live, frozen) {
  const both = shareOf(live, (colour, i) => isShadow(colour) && isShadow(colourAt(frozen, i)));
  assert.ok(both > 0.5 && both > 0.7 * shareOf(live, isShadow), `${both}% of ${shareOf(live, isShadow)}%`);
}

/** The page then takes the adapter for hardware, and presents from the GPU. */
function passForHardware() {
  Object.defineProperty(GPUAdapter.prototype, "info", { get: () => ({ description: "A stand-in" }) });
  const { transferToImageBitmap } = OffscreenCanvas.prototype;
  OffscreenCanvas.prototype.transferToImageBitmap = function () {
    globalThis.transferred = true;
    return transferToImageBitmap.call(this);
  };
}

Deno.test("the viewer's own drawing", async (t) => {
  using here = workspace();
  here.write("level.glb", level().glb());
  await using server = await serving(here, "level.glb", ...VIEW);
  await using browser = await launch({ webGpu: true, canvas: true });
  await using viewer = await Viewer.open(browser, `${server.url}#size=64x48&no-score`, { before: passForHardware });
  const { page } = viewer;
  const go = async (hash) => {
    await page.evaluate((hash) => {
      const changed = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
      location.hash = hash;
      return changed;
    }, `size=240x160&no-score&sun=1.5,-1,0.2&fov=50&near=0.1&${hash}`);
    await viewer.rest();
    return await viewer.picture();
  };
  await viewer.rest();

  const CLOSE = "eye=2,5,6&target=2,0,0";
  const OUTSIDE = "eye=14,12,-8&target=2,0,0";
  const CONFIGS = [
    "cascades=2&map-size=128",
    "cascades=2&map-size=128&fit=stable&filter=exact",
    "engine=babylon&set=numCascades=2&set=mapSize=128&set=shadowMaxZ=25&set=bias=0.01",
  ];
  for (const config of CONFIGS) {
    await t.step(
      `frozen cascades keep their shadows, and are drawn as wireframes from outside, with ${config}`,
      async () => {
        const live = await go(`${CLOSE}&${config}`);
        await viewer.control("Freeze cascades").check();
        const frozen = (await viewer.rest()).get("frozen");
        assertShadowKept(live, await viewer.picture());
        assertShadowKept(await go(`${OUTSIDE}&${config}`), await go(`${OUTSIDE}&frozen=${frozen}&${config}`));

        const outside = await go(`${OUTSIDE}&show=cascades&frozen=${frozen}&${config}`);
        for (const tint of TINTS.slice(0, 2)) {
          assert.ok(shareOf(outside, (colour) => isTint(colour, tint)) > 0.1, "lines");
        }
        assert.ok(shareOf(outside, isGrey) > 4, "the floor outside the frozen view");
      },
    );
  }

  await t.step("on hardware, a moving frame reaches the page from the GPU, and is the frame that rests", async () => {
    await go(`${CLOSE}&map-size=128&draft=full`);
    const transferred = await page.evaluate(async () => {
      const canvas = document.querySelector("#left");
      const { drawImage } = CanvasRenderingContext2D.prototype;
      const moving = new Promise((resolve) => {
        CanvasRenderingContext2D.prototype.drawImage = function (...args) {
          drawImage.apply(this, args);
          resolve(canvas.toDataURL());
        };
      });
      globalThis.transferred = false;
      location.hash += "&time=2";
      globalThis.moved = await moving;
      return globalThis.transferred;
    });
    assert.ok(transferred);
    await viewer.rest();
    assert.ok(await page.evaluate(() => document.querySelector("#left").toDataURL() === globalThis.moved));
  });
});
