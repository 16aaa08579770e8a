// The viewer in Firefox, whose WebGPU runs on the machine's own Vulkan driver.
import assert from "node:assert/strict";
import { decode } from "fast-png";
import puppeteer from "puppeteer-core";
import { findBrowser } from "../support/browser.ts";
import { workspace } from "../support/cli.ts";
import { assertChanged, assertSame, level, serving, VIEW } from "./chromium/support.ts";

Deno.test("in Firefox the viewer draws what the command does, scores it and follows a key, with no error", async () => {
  using here = workspace();
  here.write("level.glb", level().glb());
  await using server = await serving(here, "level.glb", ...VIEW, "--preset", "exact");
  await using browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox-esr", "firefox"]),
    extraPrefsFirefox: { "dom.webgpu.enabled": true, "gfx.webgpu.ignore-blocklist": true },
  });
  const page = await browser.newPage();
  const problems = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  const atRest = async () => {
    await page.waitForSelector("body:is([data-status=resting], [data-status=failed])");
    assert.ok(await page.$eval("#failure", ({ hidden }) => hidden), await page.$eval("#failure", (e) => e.textContent));
    assert.deepEqual(problems, []);
    return decode(Uint8Array.fromBase64((await page.$eval("#left", (canvas) => canvas.toDataURL())).split(",")[1]));
  };
  await page.goto(server.url);
  const first = await atRest();
  assert.match(await page.$eval("#figures", ({ textContent }) => textContent), /\d ms.* MiB0/);
  assert.equal((await here.run("render level.glb --preset exact", { more: VIEW })).code, 0);
  assertSame(first, decode(here.read("render.png")));

  await page.keyboard.down("d");
  await page.waitForSelector("body[data-status=moving]");
  await new Promise((resolve) => setTimeout(resolve, 500));
  await page.keyboard.up("d");
  assertChanged(first, await atRest());
});
