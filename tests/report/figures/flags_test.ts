import assert from "node:assert/strict";
import * as fc from "fast-check";
import { flagsFor } from "../../../src/report/figures/flags.ts";
import { PRESETS } from "../../../src/settings/presets.ts";
import { parseSettings, resolveSettings } from "../../../src/settings/resolve.ts";

Deno.test("flags name the preset and only what differs from it", () => {
  assert.equal(flagsFor(resolveSettings({ preset: "few-large" })), "--preset few-large");
  assert.equal(flagsFor(resolveSettings({ preset: "textbook", mapSize: 500 })), "--preset textbook --map-size 500");
});

Deno.test("flags read back as the very settings that they were made from", async () => {
  const overrides = fc.record({
    preset: fc.constantFrom(...Object.keys(PRESETS)),
    split: fc.constantFrom("uniform", "log", "blend", "adaptive"),
    lambda: fc.constantFrom(0.3, 0.5, 0.8),
    fit: fc.constantFrom("tight", "stable", "samples"),
    biasMode: fc.constantFrom("auto", "manual"),
    depthBias: fc.constantFrom(-1, 1),
    storage: fc.constant("depth16"),
  }, { requiredKeys: ["storage"] });
  const counts = fc.constantFrom({}, { cascades: 2 }, { splits: "10%,40%" }, { splits: "7" });
  await fc.assert(fc.property(overrides, counts, (override, count) => {
    const settings = resolveSettings(parseSettings(override), parseSettings(count));
    const pairs = [...flagsFor(settings).matchAll(/--(\S+) (\S+)/g)].map(([, flag, value]) => [flag, value]);
    assert.deepEqual(resolveSettings(parseSettings(Object.fromEntries(pairs))), settings);
  }));
});

Deno.test("a value that this version does not know is quoted for the shell", () => {
  assert.ok(flagsFor({ ...resolveSettings(), filter: "a; b'c" as "hard" }).includes(`--filter 'a; b'\\''c'`));
});
