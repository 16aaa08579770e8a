// The npm package, as someone uses it who has Node and nothing else, outside the checkout.
import assert from "node:assert/strict";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { compressedSquare, glbOf } from "../gltf/samples.ts";
import { launch } from "../support/browser.ts";
import { ROOT, workspace } from "../support/cli.ts";
import { servingFolder } from "../support/file_server.ts";
import { colourAt, started, Viewer } from "../viewer/chromium/support.ts";

const textOf = (bytes) => new TextDecoder().decode(bytes);
const pathOf = async (name) =>
  textOf((await new Deno.Command("sh", { args: ["-c", `command -v ${name}`] }).output()).stdout).trim();

Deno.test("the npm package", async (t) => {
  using here = workspace();
  const packed = await here.run("pack --out sundial.tgz");
  assert.equal(packed.code, 0, packed.stderr);
  const app = here.path("app");
  cpSync(join(ROOT, "examples/vite"), app, {
    recursive: true,
    filter: (path) => !/node_modules|dist$|lock/.test(path.slice(ROOT.length)),
  });

  // No Deno is on the path, and Deno's cache is empty.
  Deno.mkdirSync(here.path("bin"));
  for (const name of ["node", "npm", "npx", "sh"]) symlinkSync(await pathOf(name), here.path(`bin/${name}`));
  const env = { PATH: here.path("bin"), DENO_DIR: here.path("cache") };
  const command = (program, ...args) =>
    new Deno.Command(here.path(`bin/${program}`), {
      args,
      cwd: app,
      env,
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
    });
  const run = async (...line) => {
    const { success, stdout, stderr } = await command(...line).output();
    assert.ok(success, `${line.join(" ")}\n${textOf(stdout)}${textOf(stderr)}`);
    return textOf(stdout);
  };
  // Without --no, a missing command would be looked for in the registry.
  const sundial = (line) => run("npx", "--no", "--", "sundial", ...line.split(" "));
  // With --engine-strict, a dependency that asks for a later Node than this one is an error.
  await run("npm", "install", "--engine-strict", "--no-audit", "--no-fund", "--ignore-scripts", "../sundial.tgz");
  await using browser = await launch({ webGpu: true, canvas: true });

  await t.step("its dependencies are pinned as the checkout's are", () => {
    const { deno, ...others } = here.json("app/node_modules/@sundial/sundial/package.json").dependencies;
    const { imports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
    assert.match(deno, /^\d+\.\d+\.\d+$/);
    assert.ok("wesl" in others);
    for (const [name, version] of Object.entries(others)) assert.equal(`npm:${name}@${version}`, imports[name]);
  });

  await t.step("npx sundial bench runs, whatever Deno settings the project has, and downloads nothing", async () => {
    here.write("app/deno.json", '{"imports": {"zod": "./missing.js"}}');
    const { rows } = JSON.parse(
      await sundial("bench --size 160x90 --vary map-size=64,512 --views 1 --samples 2 --json"),
    );
    assert.ok(rows[0].flip > rows[1].flip);
    assert.ok(here.list("app/out").includes("report.html"));
    assert.deepEqual([here.list("cache/npm"), here.list("app").includes("deno.lock")], [[], false]);
    await assert.rejects(sundial("render nowhere.glb"), /Cannot read nowhere.glb: it does not exist/);
  });

  await t.step("sundial view serves a page that draws, and stops when it is told to", async () => {
    here.write("app/model.glb", glbOf(await compressedSquare("edgebreaker"))["model.glb"]);
    const line = "view model.glb --ground --size 96x64 --map-size 64 --no-open --port 0".split(" ");
    await using server = await started(command("node", "node_modules/.bin/sundial", ...line));
    await using viewer = await Viewer.open(browser, server.url);
    await viewer.rest();
    assert.match(await viewer.text("#figures .flip"), /^0/);
    assert.match(await viewer.copied("Copy the command"), /^npx sundial render model.glb --ground/);
  });

  await t.step("the shadow pass imports in Node", async () => {
    const script = `import { placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
      console.log(ShadowPass.name, placeMeshes([{ mesh: {} }]).transforms.length);`;
    assert.equal(await run("node", "--input-type=module", "--eval", script), "ShadowPass 12\n");
  });

  await t.step("the Vite example passes its type check, builds, and draws a shadow", async () => {
    await run("npm", "run", "build");
    await using server = servingFolder(join(app, "dist"));
    await using viewer = await Viewer.open(browser, `${server.url}index.html`, {
      before: () => {
        const { onSubmittedWorkDone } = GPUQueue.prototype;
        // The example asks after each frame, in the task that drew it.
        GPUQueue.prototype.onSubmittedWorkDone = function () {
          globalThis.drawn ??= document.querySelector("canvas").toDataURL();
          return onSubmittedWorkDone.call(this);
        };
      },
    });
    const url = await (await viewer.page.waitForFunction(() => globalThis.drawn)).jsonValue();
    const picture = decode(Uint8Array.fromBase64(url.split(",")[1]));
    // The roof's shadow is centred two units to the right of the middle of the floor.
    const [lit, shadowed] = [-71, 71].map((x) => colourAt(picture, 180 * 640 + 320 + x)[2]);
    assert.ok(Math.abs(lit - 230) <= 2 && Math.abs(shadowed - 69) <= 2, `${lit} and ${shadowed}`);
    assert.deepEqual(viewer.problems, []);
  });

  await t.step("its types catch a wrong setting", async () => {
    here.write("app/main.ts", textOf(here.read("app/main.ts")).replace('"stable"', '"steady"'));
    await assert.rejects(run("npm", "run", "build"), /'"steady"' is not assignable/);
  });
});
