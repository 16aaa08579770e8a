// Chromium's compiler and validation hold to the WebGPU specification, where Deno's let things pass.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { SETTINGS } from "../../src/settings/settings.ts";
import { SHADERS } from "../../src/study/shaders.ts";
import { CLEAN } from "../engines/clean.ts";
import { launch } from "../support/browser.ts";
import { courtyard, medley, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";
import { allVariants } from "./variants.ts";

const SIZE = [192, 128];
/** For rays, as a percentage. SwiftShader moves triangles' edges by up to 1/32 of a pixel, and the CPU does not. */
const RAYS = { wrong: 0.4, reach: 2, stray: 0 };
/** For maps, as on any other stack. */
const MAPS = { ...RAYS, wrong: 1 };
const LIMITS = {
  "exact": RAYS,
  // Back faces let a few pixels of light in where things touch.
  "textbook": { ...MAPS, stray: 0.05 },
  // Eight bits of depth detach shadows.
  "packed-channels": { ...MAPS, wrong: 2, reach: 5 },
};
/** Shaders sent to the page at once. */
const BATCH = 100;

async function bundle() {
  const entry = fileURLToPath(new URL("page.ts", import.meta.url));
  const args = ["bundle", "--quiet", "--platform", "browser", entry];
  const { success, stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  assert.ok(success, "the page could not be bundled");
  return stdout;
}

function assertMatches(visibility, truth, { wrong, reach, stray } = MAPS) {
  const score = judge(visibility, truth, reach);
  assert.ok(score.shadow > 2 && score.wrong <= wrong && score.stray <= stray, JSON.stringify(score));
}

Deno.test("in Chromium", async (t) => {
  const script = await bundle();
  // WebGPU needs a secure context, which a page from this address is.
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) =>
      url.endsWith(".js")
        ? new Response(script, { headers: { "content-type": "text/javascript" } })
        : new Response('<script type="module" src="page.js"></script>', { headers: { "content-type": "text/html" } }),
  );
  await using browser = await launch({ webGpu: true });
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  assert.deepEqual(errors, []);
  const call = (name, ...args) => page.evaluate(([name, args]) => globalThis.sundial[name](...args), [name, args]);
  assert.match((await call("adapter")).name, /swiftshader/i);

  await t.step("the compiler refuses what Deno's lets pass", async () => {
    const [messages] = await call("compile", ["fn f(a: u32) -> u32 { return a | a << 1u; }"]);
    assert.match(messages[0], /parenthes/);
  });

  const { variants, unreached } = allVariants();
  await t.step(`all ${variants.length} variants of the shaders compile, with no warning`, async () => {
    assert.deepEqual(unreached, []);
    for (let first = 0; first < variants.length; first += BATCH) {
      const batch = variants.slice(first, first + BATCH);
      const messages = await call("compile", batch.map(({ root, variant }) => SHADERS.link(root, variant)));
      batch.forEach((which, i) => assert.deepEqual(messages[i], [], `${messages[i]} in ${JSON.stringify(which)}`));
    }
  });

  const truth = traceOnCpu(medley(), viewFrom(), SIZE);
  const reference = await call("trace", SIZE);
  await t.step("the reference matches the CPU's trace", () => assertMatches(reference.visibility, truth, RAYS));

  for (const preset of SETTINGS.preset.choices) {
    await t.step(`the ${preset} preset draws the shadows that the CPU traces`, async () => {
      const debugViews = ["balanced", "exact"].includes(preset) ? ["cascades", "maps", "texels"] : [];
      const { visibility, rgba, reprojected } = await call("draw", { preset }, SIZE, debugViews);
      assertMatches(visibility, truth, LIMITS[preset]);
      const alike = (i) => visibility[i >> 2] === reference.visibility[i >> 2];
      assert.ok(rgba.every((value, i) => !alike(i) || Math.abs(value - reference.rgba[i]) <= 2), "the lit frame");
      assert.ok(new Set(rgba).size > 50, "the lit frame has tones");
      assert.ok(reprojected.scored.includes(1));
      assert.ok(
        reprojected.scored.every((scored, i) => !scored || Math.abs(reprojected.visibility[i] - visibility[i]) <= 1),
      );
    });
  }

  for (const [engine, set] of Object.entries(CLEAN)) {
    await t.step(`the model of ${engine} draws them too`, async () => {
      assertMatches((await call("draw", { engine, set }, SIZE)).visibility, truth, {
        wrong: 1.5,
        reach: 3,
        stray: 0.1,
      });
    });
  }

  await t.step("random changes leave exact true, and other presets as a new pass has them", async () => {
    const { faults, made, shadow } = await call("changes", [201, 204, 207], 16);
    assert.deepEqual(faults, []);
    assert.ok(shadow > 3 && Object.keys(made).length >= 12, JSON.stringify({ shadow, made }));
  });

  const plainTruth = traceOnCpu(courtyard(), viewFrom(), SIZE);
  const embedded = [
    ...SETTINGS.preset.choices.map((preset) => ({ preset })),
    { filter: "pcss", blend: 0.1, sunAngle: 0.53 },
    { filter: "exact", sunAngle: 0.53 },
    {
      filter: "evsm",
    },
  ];
  for (const settings of embedded) {
    await t.step(`the embedding example draws them with ${JSON.stringify(settings)}`, async () => {
      assertMatches(await call("embed", settings, SIZE), plainTruth, LIMITS[settings.preset]);
    });
  }
  assert.deepEqual(errors, []);
});
