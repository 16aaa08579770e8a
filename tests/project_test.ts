import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { settingsPage } from "../docs/write_settings.ts";
import { VERSION } from "../src/version.ts";
import { ROOT } from "./support/cli.ts";

const text = (path) => Deno.readTextFileSync(join(ROOT, path));

Deno.test("the settings page is up to date; `./task docs` writes it", () => {
  assert.equal(text("docs/settings.md"), settingsPage());
});

Deno.test("the version in the code is the package's", () => {
  assert.equal(VERSION, JSON.parse(text("deno.json")).version);
});

Deno.test("imports point only to earlier layers, and only the commands print or exit", () => {
  const library = ["cascades", "settings", "geometry", "gpu", "rays", "shadows", "three"];
  const bench = ["scene", "gltf", "demos", "views", "load", "engines", "render", "study", "report", "viewer", "cli"];
  const layers = [...library, ...bench];
  const layerOf = (path) => layers.indexOf(relative("src", path).split(/[/\\]/)[0]);
  const files = globSync("src/*/**/*.ts", { cwd: ROOT });
  assert.ok(files.length > 50);
  for (const file of files) {
    assert.ok(layerOf(file) >= 0, `${file} is in no layer`);
    for (const [, target] of text(file).matchAll(/from "(\.[^"]*)"/g)) {
      const [from, to] = [layerOf(file), layerOf(join(dirname(file), target))];
      assert.ok(to === from || to < from && layers[to] !== "three", `${file} imports ${target}`);
    }
    // The engines' models hold such imports as text, in their snippets.
    if (!/three|engines/.test(layers[layerOf(file)])) assert.doesNotMatch(text(file), /from "three/, file);
    if (layers[layerOf(file)] !== "cli") assert.doesNotMatch(text(file), /console\.|Deno\.exit/, file);
  }
});

Deno.test("no file imports itself by way of others, even for a type", () => {
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail, file].join(" → "));
    if (cleared.has(file)) return;
    for (const [, target] of text(file).matchAll(/from "(\.[^"]*\.ts)"/g)) {
      visit(join(dirname(file), target), [...trail, file]);
    }
    cleared.add(file);
  };
  for (const file of globSync("src/**/*.ts", { cwd: ROOT })) visit(file, []);
  assert.ok(cleared.size > 50);
});
