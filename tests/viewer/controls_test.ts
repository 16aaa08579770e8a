import assert from "node:assert/strict";
import { resolveConfig } from "../../src/engines/config.ts";
import { ENGINES } from "../../src/engines/engines.ts";
import { parseValue } from "../../src/engines/parameters.ts";
import { SETTINGS } from "../../src/settings/settings.ts";
import { nearestStop, scaleOf } from "../../src/viewer/panel/scales.ts";
import { isPath, overrideInFile } from "../../src/viewer/state/files.ts";

const released = (name) => JSON.parse(Deno.readTextFileSync(`${import.meta.dirname}/../released/second/${name}`));
const DECLARED = [SETTINGS, ...Object.values(ENGINES).map(({ parameters }) => parameters)].flatMap(Object.entries);

function assertNear(scale, value, name) {
  const stop = scale[nearestStop(scale, `${value}`)];
  assert.ok(stop === value || Math.abs(stop / value - 1) < 0.1, `${name} stops at ${stop}, not ${value}`);
}

Deno.test("every number has a slider whose stops are valid, rise, and reach its default, in a scene of any size", () => {
  const numbers = DECLARED.filter(([, { type }]) => ["number", "integer", "distance"].includes(type));
  for (const extent of [1, 500, 1e5]) {
    for (const [name, declared] of numbers) {
      const scale = scaleOf(name, declared, extent);
      for (const stop of scale) assert.equal(parseValue(name, declared, stop), stop);
      assert.ok(scale.every((stop, i) => !(stop <= scale[i - 1])), name);
      assertNear(scale, declared.default, name);
    }
  }
});

Deno.test("sliders stop close to the values that a search has chosen", () => {
  const { engine, set } = released("engine_settings_v1.json");
  for (const [name, value] of [...Object.entries(set), ["bias", -0.00011], ["bias", 0.00002]]) {
    if (typeof value === "number") assertNear(scaleOf(name, ENGINES[engine].parameters[name], 500), value, name);
  }
});

Deno.test("the files that tune writes open with every value, with an engine or without", () => {
  for (const name of ["settings_v1.json", "engine_settings_v1.json"]) {
    const { version: _, ...saved } = released(name);
    for (const json of [released(name), { scene: "yard", winner: { settings: saved } }]) {
      assert.equal(isPath(json), false);
      const opened = resolveConfig(overrideInFile(json, name));
      assert.deepEqual(opened, { ...opened, ...saved });
    }
  }
  assert.ok([released("path.json"), [{ eye: [0, 1, 2] }], { key: [], fov: 50 }].every(isPath));
});

Deno.test("a file that holds no settings is refused by its name", () => {
  for (
    const json of [null, 3, { version: 2 }, { split: "manual" }, { set: { bias: 1 } }, released("results_v1.json")]
  ) {
    assert.throws(() => overrideInFile(json, "x.json"), { name: "InputError", message: /^x\.json/ });
  }
});
