// The three.js shadow node as its users get it: from the npm package, built by Vite, in Chromium.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { launch } from "../support/browser.ts";
import { ROOT, workspace } from "../support/cli.ts";
import { servingFolder } from "../support/file_server.ts";

/** Only a hang takes this long. */
const PATIENCE_MS = 240_000;

const textOf = (bytes) => new TextDecoder().decode(bytes);

/** Opens a folder's page for `use`, and fails if the page throws or logs an error. */
async function visit(browser, folder, use, before = () => {}) {
  await using server = servingFolder(folder);
  await using context = await browser.newContext({ viewport: { width: 320, height: 240 } });
  const page = await context.newPage();
  const problems = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "console",
    (message) => /^error|Sundial/.test(message.type() + message.text()) && problems.push(message.text()),
  );
  await page.addInitScript(before);
  await page.goto(`${server.url}index.html`);
  await use(page);
  assert.deepEqual(problems, []);
}

/**
 * In a page: animation frames come only when `step` is called, which gives the canvas as they leave it.
 * `isTraced` says whether the node has encoded a mask.
 */
function stepped() {
  const { createCommandEncoder } = GPUDevice.prototype;
  GPUDevice.prototype.createCommandEncoder = function (descriptor) {
    globalThis.isTraced ||= descriptor?.label === "Sundial";
    return createCommandEncoder.call(this, descriptor);
  };
  let waiting = [];
  globalThis.requestAnimationFrame = (callback) => waiting.push(callback);
  globalThis.step = () => {
    const callbacks = waiting;
    waiting = [];
    for (const callback of callbacks) callback(performance.now());
    return document.querySelector("canvas")?.toDataURL();
  };
}

/** Each pixel's red and green, once the page has drawn something. */
async function nextPicture(page) {
  for (let tries = 0; tries < 500; tries++) {
    const url = await page.evaluate(() => globalThis.step());
    const { data = [], channels } = url?.includes("png") ? decode(Uint8Array.fromBase64(url.split(",")[1])) : {};
    const [reds, greens] = [0, 1].map((channel) => [...data].filter((_, i) => i % channels === channel));
    if (new Set(greens).size > 20) return { reds, greens };
    await page.waitForTimeout(200);
  }
  assert.fail("The page drew nothing.");
}

Deno.test("the shadow node in the npm package", async (t) => {
  using here = workspace();
  const packed = await here.run("pack --out sundial.tgz");
  assert.equal(packed.code, 0, packed.stderr);
  const app = here.path("app");
  const filter = (path) => !/node_modules|dist$|lock/.test(path.slice(ROOT.length));
  cpSync(join(ROOT, "examples/three"), app, { recursive: true, filter });
  cpSync(join(ROOT, "tests/three/cases"), join(app, "cases"), { recursive: true });
  const run = async (program, ...args) => {
    const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd: app, stdin: "null" }).output();
    assert.ok(success, `${program} ${args.join(" ")}\n${textOf(stdout)}${textOf(stderr)}`);
  };
  const install = (name) =>
    run("npm", "install", "--no-audit", "--no-fund", "--ignore-scripts", "--prefer-offline", name);
  await install("../sundial.tgz");
  const manifest = here.json("app/node_modules/@sundial/sundial/package.json");
  const [, oldest, beyond] = /^>=0\.(\d+)\.0 <0\.(\d+)\.0$/.exec(manifest.peerDependencies.three);
  await using browser = await launch({ webGpu: true, canvas: true });

  await t.step("three.js is an optional peer", () => {
    assert.deepEqual([manifest.dependencies.three, manifest.peerDependenciesMeta.three], [undefined, {
      optional: true,
    }]);
  });

  await t.step("the example passes its type check, and its two shadows agree but for their edges", async () => {
    await run("npm", "run", "build");
    await visit(browser, join(app, "dist"), async (page) => {
      const set = (id, values) =>
        page.evaluate(
          ([id, values]) => Object.assign(document.getElementById(id), values).dispatchEvent(new Event("input")),
          [id, values],
        );
      await set("moving", { checked: false });
      const pictures = [];
      for (const value of [0, 0, 1]) {
        await set("wipe", { value });
        pictures.push((await nextPicture(page)).greens);
      }
      const [, ours, theirs] = pictures;
      const share = (least) => ours.filter((value, i) => Math.abs(value - theirs[i]) > least).length / ours.length;
      assert.ok(share(8) > 0.05 && share(70) < 0.01, `${share(8)} of the pixels differ, and ${share(70)} by much`);
    }, stepped);
  });

  await t.step("the react-three-fiber example draws a shadow", async () => {
    await run("npm", "run", "build:fiber");
    await visit(browser, join(app, "fiber/dist"), async (page) => {
      // The floor is grey, and the knot is not. By hand, its shadow is centred 5 pixels right of the middle.
      const { reds, greens } = await nextPicture(page);
      const shadowed = [...greens.keys()].filter((i) => i > 80 * 320 && greens[i] < 130 && reds[i] - greens[i] < 3);
      const middle = shadowed.reduce((sum, i) => sum + i % 320, 0) / shadowed.length;
      assert.ok(shadowed.length > 1000 && Math.abs(middle - 165) < 15, `${shadowed.length} pixels, about ${middle}`);
      assert.ok(await page.evaluate(() => globalThis.isTraced), "the shadow is three.js's own");
    }, stepped);
  });

  await t.step("its types catch a wrong setting", async () => {
    here.write("app/main.ts", textOf(here.read("app/main.ts")).replace("Node(sun)", 'Node(sun, { antialias: "yes" })'));
    await assert.rejects(run("npm", "run", "build"), /'"yes"' is not assignable/);
  });

  for (const revision of [beyond - 1, Number(oldest)]) {
    await t.step(`three.js r${revision}`, async (t) => {
      await install(`three@0.${revision}.0`);
      await run("npx", "--no", "--", "vite", "build", "cases", "--minify", "false");
      await visit(browser, join(app, "cases/dist"), async (page) => {
        const found = await page.evaluate(() => ({ ...globalThis.cases, run: undefined }));
        assert.equal(Number(found.revision), revision);
        for (const name of found.names) {
          await t.step(name, () => page.evaluate((name) => globalThis.cases.run(name), name));
        }
      });
    });
  }
});
