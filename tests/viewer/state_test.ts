import assert from "node:assert/strict";
import * as fc from "fast-check";
import { isEngine, resolveConfig } from "../../src/engines/config.ts";
import { ENGINES } from "../../src/engines/engines.ts";
import { InputError, nameOptionsAsFlags } from "../../src/errors.ts";
import { SETTINGS } from "../../src/settings/settings.ts";
import { commandsFor } from "../../src/viewer/state/command.ts";
import { edited, overrideFor, titleOf } from "../../src/viewer/state/configs.ts";
import { DEFAULTS } from "../../src/viewer/state/state.ts";
import { hashOf, stateOf } from "../../src/viewer/state/url.ts";

nameOptionsAsFlags();

const FROZEN = { eye: [1, 2, 3], target: [0, 0, 0], up: [0, 1, 0], fov: 50, ortho: undefined, near: 1, far: Infinity };

Deno.test("a state comes back from its URL, whatever its names hold", () => {
  const name = fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom("a&b=c", "#", "100%", "a+b c", "b.set", "\n"));
  fc.assert(
    fc.property(
      name,
      fc.array(name, { minLength: 1 }),
      fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
      (scene, hide, x) => {
        const state = {
          ...DEFAULTS,
          ...{
            scene,
            hide,
            ground: true,
            eye: [x, -x, 0],
            far: Infinity,
            size: [64, 48],
            show: "texels",
            frozen: FROZEN,
          },
          ...{ wipe: "b", wipeAt: 0.25, a: { preset: "fast", splits: ["20%", "50%"] } },
          b: { engine: "babylon", set: { lambda: 0.25 } },
        };
        assert.deepEqual(stateOf(new URL(`http://127.0.0.1/#${hashOf(state)}`).hash, "street"), state);
      },
    ),
    { seed: 1 },
  );
});

Deno.test("a bad URL is refused with its cause", () => {
  const cases = {
    "eye=1,2": /eye is "1,2", and must be three numbers/,
    "show=all": /one of lit, errors/,
    "size=0x9": /--size 0x9 is out of range/,
    "wipe-at=7": /from 0 to 1/,
    "frozen=1": /must be a camera/,
    "b.map-size=3": /--map-size 3 is out of range/,
    "cascade=2": /not a setting.*cascades/,
    "engine=babylon&set=lamda=1": /lambda/,
    "engine=babylon&set=lambda": /lambda/,
  };
  for (const [hash, message] of Object.entries(cases)) {
    assert.throws(() => stateOf(hash, "street"), { name: "InputError", message }, hash);
  }
});

Deno.test("the latest change to a setting takes effect, whatever came before it", () => {
  const after = (...edits) => resolveConfig(edits.reduce((given, [name, value]) => edited(given, name, value), {}));
  assert.equal(after(["split", "log"], ["lambda", 0.3]).split, "blend");
  assert.equal(after(["lambda", 0.3], ["split", "log"]).split, "log");
  assert.equal(after(["cascades", 2], ["splits", "5,10,20"]).cascades, 4);
  assert.equal(after(["split", "manual"], ["cascades", 2]).cascades, 2);
  assert.deepEqual(after(["cascades", 3], ["split", "manual"]).splits, ["25%", "50%"]);
  assert.equal(after(["splits", "5,10"], ["splits", ""]).split, "adaptive");
  assert.equal(after(["biasMode", "auto"], ["depthBias", 3]).biasMode, "manual");
  assert.equal(after(["fit", "stable"], ["fit", "samples"]).split, "adaptive");
  assert.deepEqual(after(["mapSize", 64], ["preset", "textbook"]), resolveConfig({ preset: "textbook" }));
  assert.throws(() => after(["mapSize", "big"]), /--map-size big is out of range/);
  assert.deepEqual([titleOf(after()), titleOf(after(["blend", 0.5]))], [
    "Sundial, balanced",
    "Sundial, balanced, changed",
  ]);
});

Deno.test("the latest change to an engine's parameter takes effect, with what it implies", () => {
  const after = (engine, ...edits) =>
    resolveConfig(edits.reduce((given, [name, value]) => edited(given, name, value), { engine })).set;
  assert.equal(after("three-csm", ["cascades", 4], ["breaks", "0.2"]).cascades, 2);
  assert.deepEqual(after("three-csm", ["breaks", "0.2"], ["mode", "practical"]).breaks, []);
  assert.equal(after("three-csm", ["breaks", "0.2"], ["cascades", 4]).cascades, 4);
  assert.deepEqual(after("bevy", ["maximum_distance", 50], ["bounds", "5,20"]).bounds, [5, 20]);
  assert.deepEqual(after("bevy", ["bounds", "5,20"], ["maximum_distance", 50]).bounds, []);
});

/** A few values that a control could give. */
function valuesOf({ type, choices, min, max, default: fallback }) {
  if (type === "boolean") return [true, false];
  if (type === "number" || type === "integer") return [min, max, fallback];
  return choices ?? (type === "distance" ? ["auto", "40"] : ["", "0.2,0.5"]);
}

Deno.test("after any changes, the URL and the flags give the configuration that is drawn", () => {
  const starts = [
    [{}, SETTINGS],
    ...Object.entries(ENGINES).map(([engine, { parameters }]) => [{ engine }, parameters]),
  ];
  for (const [start, declared] of starts) {
    const edits = Object.entries(declared).flatMap(([name, each]) => valuesOf(each).map((value) => [name, value]));
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...edits), { minLength: 4, maxLength: 10 }), (chosen) => {
        let given = start;
        for (const [name, value] of chosen) {
          try {
            given = edited(given, name, value);
          } catch (error) {
            assert.ok(error instanceof InputError, error);
          }
        }
        const config = resolveConfig(given);
        assert.equal(isEngine(config), "engine" in start);
        assert.deepEqual(resolveConfig(stateOf(hashOf({ ...DEFAULTS, a: given }), "").a), config);
        assert.deepEqual(resolveConfig(overrideFor(config)), config);
      }),
      { seed: 1, numRuns: 300 },
    );
  }
});

Deno.test("a name reaches a copied command as one word, and never as a control character", async () => {
  const names = ["it's $(echo no) `echo no`; \\", "a\nb\x1b[201~'\\", "*", "", "~", "é 木", "-x", "a=b", "#c", "{a,b}"];
  const [line] = commandsFor("printf '%s\\0'", { ...DEFAULTS, scene: "-my level.glb", hide: names }, [64, 48]);
  assert.doesNotMatch(line, /\p{Cc}/u);
  const { stdout } = await new Deno.Command("bash", { args: ["-c", line] }).output();
  const words = new TextDecoder().decode(stdout).split("\0");
  assert.deepEqual(words.slice(0, 2 + 2 * names.length), [
    "render",
    "./-my level.glb",
    ...names.flatMap((name) => ["--hide", name]),
  ]);
});

Deno.test("each side of a wipe has its command, and frozen cascades give their own view", () => {
  const lines = (change) => commandsFor("sundial", { ...DEFAULTS, scene: "yard", ...change }, [64, 48]);
  const start = "sundial render yard --size 64x48";
  assert.deepEqual(lines({ wipe: "b", b: { engine: "bevy" }, show: "maps" }), [
    `${start} --preset balanced --debug maps --out a.png`,
    `${start} --engine bevy --debug maps --out b.png`,
  ]);
  assert.equal(lines({ wipe: "truth", a: { sunAngle: 2 } })[1], `${start} --reference --sun-angle 2 --out truth.png`);
  assert.match(
    lines({ eye: [9, 9, 9], frozen: FROZEN })[0],
    /yard --eye 1,2,3 --target 0,0,0 --fov 50 --near 1 --far inf --size/,
  );
});
