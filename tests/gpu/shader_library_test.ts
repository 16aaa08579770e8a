import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { ShaderLibrary } from "../../src/gpu/shader_library.ts";
import { SHADERS as THREE_SHADERS } from "../../src/three/shaders.ts";
import { SHADERS } from "../../src/viewer/shaders.ts";
import { ROOT } from "../support/cli.ts";

const SOURCES = { ...SHADERS.sources, ...THREE_SHADERS.sources };

const library = new ShaderLibrary({
  "main": "import chosen::part::value; import constants::SCALE; fn main() -> f32 { return value() * SCALE; }",
  "parts/one": "const ONE = 1e0;\nfn value() -> f32 { return ONE; }\nfn unused() {}",
  "parts/careless": "fn value() -> f32 { return ONE; }",
}, { SCALE: 0.5 });

Deno.test("a shader is linked with what it uses, under a prefix, and with nothing else", () => {
  const code = library.link("main", { chosen: { part: "parts/one" }, prefix: "x_" });
  assert.match(code, /fn main\(\)[^]*x_value\(\) \* x_SCALE/);
  assert.match(code, /const x_SCALE = 5e-1;/);
  assert.doesNotMatch(code, /unused/);
});

Deno.test("a name that a module does not import, or a role that is not filled, stops the link", () => {
  assert.throws(() => library.link("main", { chosen: { part: "parts/careless" } }), /ONE/);
  assert.throws(() => library.link("main"), /chosen::part|value/);
});

Deno.test("a constant is read from its module, and one that is not there is an error", () => {
  assert.equal(library.constant("parts/one", "ONE"), 1);
  assert.throws(() => library.constant("parts/one", "TWO"), /declares no number TWO/);
});

Deno.test("every file in wgsl/ is a module under its own path, and uses all that it imports", () => {
  const files = globSync("**/*.*", { cwd: `${ROOT}/wgsl` }).map((file) => file.replaceAll("\\", "/"));
  assert.deepEqual(Object.keys(SOURCES).map((module) => `${module}.wesl`).sort(), files.sort());
  for (const [module, source] of Object.entries(SOURCES)) {
    assert.equal(source, Deno.readTextFileSync(`${ROOT}/wgsl/${module}.wesl`));
    const code = source.replace(/^import [^;]*;|\/\/.*/gm, "");
    for (const [, names] of source.matchAll(/^import [\w:]*::(\w+|\{[^}]*\});/gm)) {
      for (const name of names.match(/\w+/g)) assert.match(code, new RegExp(`\\b${name}\\b`), `${module}: ${name}`);
    }
  }
});

Deno.test("no shader writes a vector's or a matrix's part by an index, which Direct3D's older compiler refuses", () => {
  const code = Object.values(SOURCES).join("\n").replace(/\/\/.*/g, "");
  const arrays = new Set([...code.matchAll(/(\w+)(?:: array<| = array\()/g)].map(([, name]) => name));
  const indexedWrites = (
    text,
  ) => [...text.matchAll(/(\w+)((?:\[(?:[^[\]]|\[[^\]]*\])*\])+) (?:[-+*/|&^]?= |\+\+|--)/g)];
  const isArrayWrite = ([, name, indices]) => arrays.has(name) && !indices.includes("][");
  assert.equal(
    indexedWrites("binSides[last][side] = 0.0; across[i] += 1.0;").filter((write) => !isArrayWrite(write)).length,
    2,
  );
  assert.ok(indexedWrites(code).length > 10);
  for (const write of indexedWrites(code)) assert.ok(isArrayWrite(write), write[0]);
});
