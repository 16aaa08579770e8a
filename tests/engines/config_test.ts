import assert from "node:assert/strict";
import { parametersPage } from "../../docs/write_settings.ts";
import { caveatsFor } from "../../src/engines/caveats.ts";
import { defaultsOf, parseOverride, resolveConfig } from "../../src/engines/config.ts";
import { ENGINE_NAMES, ENGINES } from "../../src/engines/engines.ts";
import { castsExpression, stagingOf } from "../../src/engines/model/snippets.ts";
import { InputError } from "../../src/errors.ts";
import { flagsFor } from "../../src/report/figures/flags.ts";
import { settingsJson } from "../../src/study/results/settings_json.ts";
import { gridOf } from "../../src/study/sweep/sweep.ts";
import { casesFor } from "../../bench/engines/cases.ts";

const CASES = casesFor({ far: 200, target: [0, 1, -2] });
const STAGING = { sun: [0, -1, 1], nonCasters: [] };

const setOf = (engine, ...sets) => resolveConfig({ engine }, ...sets.map((set) => ({ set }))).set;

Deno.test("values may be text, in the engine's own spellings, under dotted names", () => {
  assert.deepEqual(
    setOf("babylon", {
      "shadows.lambda": "0.8",
      "depthClamp": "off",
      "filteringQuality": "ShadowGenerator.QUALITY_LOW",
    }),
    { ...defaultsOf("babylon"), lambda: 0.8, depthClamp: false, filteringQuality: "low" },
  );
  assert.equal(setOf("three-sun", { shadowSide: "THREE.DoubleSide" }).shadowSide, "double");
  assert.equal(setOf("playcanvas", { shadowType: "SHADOW_PCF5_32F" }).shadowType, "pcf5");
  assert.equal(setOf("godot", { "rendering/lights_and_shadows/directional_shadow/size": "2048" }).size, 2048);
});

Deno.test("a list of splits sets the count, and gives way to what is set after it", () => {
  const { mode, cascades, breaks } = setOf("three-csm", { mode: "uniform" }, { breaks: "0.1,0.2,0.5" });
  assert.deepEqual([mode, cascades, breaks], ["custom", 4, [0.1, 0.2, 0.5]]);
  assert.equal(setOf("bevy", { bounds: [5, 50] }).num_cascades, 2);
  assert.deepEqual(setOf("bevy", { bounds: [5, 50] }, { maximum_distance: 30 }).bounds, []);
});

Deno.test("what an engine lacks is refused, with the nearest that it has", () => {
  const refusals = [
    [[{ engine: "godott" }], /Did you mean "godot"/],
    [[{ engine: "three" }], /several kinds of sun.*three-directional, three-csm-webgl, three-csm, three-sun/],
    [[{ engine: "three-directional", set: { left: 7 } }], /left=7 must be less than right=5/],
    [[{ engine: "three-directional", set: { target: "1,2" } }], /target=1,2 is out of range\. Give x,y,z/],
    [[{ engine: "three-csm", set: { renderer: "webgl" } }], /"renderer" is not a parameter/],
    [[{ engine: "babylon", set: { lamda: 1 } }], /"lamda" is not a parameter of Babylon\.js\. Did you mean "lambda"/],
    [[{ engine: "godot", set: { max_distance: 1 } }], /Did you mean "directional_shadow_max_distance"/],
    [[{ engine: "babylon", set: { cascades: 2 } }], /Sundial's own setting.*Did you mean "numCascades"/],
    [[{ engine: "babylon", set: { constructor: 2 } }], /not a parameter/],
    [[{ engine: "babylon", set: { numCascades: 1 } }], /numCascades=1 is out of range.*the nearest is 2/],
    [[{ engine: "godot", set: { size: 3000 } }], /a power of two.*the nearest is 4096/],
    [[{ engine: "babylon", set: { filteringQuality: "medum" } }], /Did you mean "medium"/],
    [[{ engine: "babylon", set: { bias: "" } }], /Give a number/],
    [[{ engine: "playcanvas", set: { shadowType: "SHADOW_VSM_16F" } }], /is not modelled/],
    [[{ engine: "godot", set: { light_angular_distance: 1 } }], /is not modelled/],
    [[{ engine: "godot", set: { directional_shadow_split_2: 0.05 } }], /split_2=0\.05 leaves a cascade empty/],
    [[{ engine: "bevy", set: { maximum_distance: 5 } }], /Make minimum_distance.* rise/],
    [[{ engine: "three-csm", set: { mode: "custom" } }], /need 2 breaks/],
    [[{ engine: "three-csm", set: { breaks: "0.5,0.2" } }], /rising numbers/],
    [[{ engine: "babylon", cascades: 2 }], /--cascades is Sundial's own setting.*nearest are numCascades/],
    [[{ preset: "fast" }, { engine: "bevy" }], /--preset is Sundial's own setting/],
    [[{ engine: "bevy", set: { size: 512 } }, { engine: "godot" }], /are for --engine bevy, not godot/],
    [[{ set: { mapSize: 512 } }], /Add --engine.*or give Sundial's own as --map-size/],
  ];
  for (const [overrides, message] of refusals) {
    assert.throws(
      () => resolveConfig(...overrides),
      (error) => error instanceof InputError && message.test(error.message),
      message,
    );
  }
});

Deno.test("flags and a settings file give back the configuration that they were made from", () => {
  const cases = {
    ...CASES,
    godot: CASES["godot-compat"].slice(0, 3),
    bevy: [{}, { bounds: [3, 9.5] }],
  };
  for (const engine of ENGINE_NAMES) {
    for (const set of cases[engine]) {
      const config = resolveConfig({ engine, set });
      const pairs = [...flagsFor(config).matchAll(/--set (\w+)=(\S+)/g)].map(([, name, value]) => [name, value]);
      assert.deepEqual(resolveConfig({ engine, set: Object.fromEntries(pairs) }), config);
      const { version: _, ...saved } = JSON.parse(settingsJson(config));
      assert.deepEqual(resolveConfig(parseOverride(saved)), config);
    }
  }
});

Deno.test("the snippets of the engines that cannot be run hold the values, as their languages write them", () => {
  const [rust] = ENGINES.bevy.snippets(
    setOf("bevy", { num_cascades: 3, maximum_distance: 160, shadow_normal_bias: 2 }),
  );
  assert.match(rust.code, /light\.shadow_normal_bias = 2\.0;[^]*bounds: vec!\[10\.0, 40\.0, 160\.0\],/);
  const [script, project] = ENGINES.godot.snippets(setOf("godot", { directional_shadow_mode: 2, size: 1024 }));
  assert.match(script.code, /\n\tdirectional_shadow_mode = SHADOW_PARALLEL_2_SPLITS\n/);
  assert.match(project.code, /\nlights_and_shadows\/directional_shadow\/size=1024\n/);
});

Deno.test("every snippet names what it is for, and one for three.js refuses the other renderer", () => {
  for (const engine of ENGINE_NAMES) {
    const [{ code }] = ENGINES[engine].snippets(setOf(engine), STAGING);
    assert.match(code, /^(\/\/|#) For [A-Za-z.]+ \d/, engine);
    if (!engine.startsWith("three-")) continue;
    const [, renderer] = /under (\w+)/.exec(code);
    const other = renderer === "WebGLRenderer" ? { isWebGPURenderer: true } : { isWebGLRenderer: true };
    assert.throws(() => new Function("renderer", code.replace(/^import .*/gm, ""))(other), new RegExp(renderer));
  }
});

Deno.test("a snippet keeps a sky from casting, whatever its material is named", () => {
  const name = '</script>"]);throw 1//\u2028\u202e';
  const meshes = [{ casts: false, material: { name } }, { material: { name: "wall" } }, {
    casts: false,
    material: { name: "wall" },
  }];
  const expression = castsExpression(stagingOf({ meshes }, STAGING.sun), "name");
  assert.deepEqual([name, "wall"].map(new Function("name", `return ${expression}`)), [false, true]);
  assert.doesNotMatch(expression, /[<\u202e]/);
});

Deno.test("the sun may have a size beside an engine, which flags and files keep", () => {
  const config = resolveConfig({ sunAngle: 0.53 }, { engine: "babylon" });
  assert.deepEqual([config.sunAngle, flagsFor(config)], [0.53, "--engine babylon --sun-angle 0.53"]);
  const { version: _, ...saved } = JSON.parse(settingsJson(config));
  assert.deepEqual(resolveConfig(parseOverride(saved)), config);
  assert.deepEqual(resolveConfig(config, { sunAngle: 0 }), resolveConfig({ engine: "babylon" }));
});

Deno.test("every model's times are called Sundial's, and two are called unchecked", () => {
  const saying = (words) => ENGINE_NAMES.filter((engine) => words.test(caveatsFor([resolveConfig({ engine })]).join()));
  assert.deepEqual(saying(/Times are those of Sundial/), ENGINE_NAMES);
  assert.deepEqual(saying(/read from source and not checked against the engine/), ["godot", "bevy"]);
  assert.deepEqual(caveatsFor([resolveConfig()]), []);
});

Deno.test("the page of parameters is up to date; `./task docs` writes it", async () => {
  assert.equal(await Deno.readTextFile(new URL("../../docs/parameters.md", import.meta.url)), parametersPage());
});

Deno.test("a row's name starts with its maps, and tells an atlas from a map for each cascade", () => {
  const nameOf = (engine, varied) => {
    const axes = Object.entries(varied).map(([name, value]) => ({ name, values: [value], parameter: true }));
    return gridOf([{ engine }], axes)[0].name;
  };
  assert.equal(nameOf("babylon", { lambda: 0.8, numCascades: 3, mapSize: 512 }), "babylon 3×512, lambda 0.8");
  assert.equal(nameOf("godot", { directional_shadow_mode: "parallel_4_splits", size: 2048 }), "godot 4 in 2048");
  assert.equal(nameOf("bevy", {}), "bevy");
});
