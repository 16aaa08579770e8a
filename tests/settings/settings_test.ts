import assert from "node:assert/strict";
import { InputError } from "../../src/errors.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { SETTINGS } from "../../src/settings/settings.ts";

const has = (settings, expected) => assert.deepEqual(settings, { ...settings, ...expected });

Deno.test("the recipes are as they are commonly given", () => {
  const recipes = {
    "textbook": {
      split: "blend",
      lambda: 0.5,
      cascades: 3,
      mapSize: 2048,
      storage: "depth32",
      filter: "pcf3",
      casterFaces: "back",
      select: "radial",
    },
    "fixed-distances": { cascades: 3, splits: [25, 90], filter: "hard" },
    "far-fractions": { cascades: 3, splits: ["5%", "10%"], cache: "on" },
    "few-large": { cascades: 5, mapSize: 4096, splits: ["2%", "4%", "10%", "50%"] },
    "many-small": { cascades: 7, mapSize: 1024, splits: ["1%", "2%", "4%", "10%", "20%", "50%"] },
    "packed-channels": { cascades: 3, mapSize: 4096, storage: "packed-rgba8", splits: ["20%", "50%"], filter: "hard" },
  };
  for (const [preset, expected] of Object.entries(recipes)) {
    has(resolveSettings({ preset }), { fit: "tight", blend: 0, biasMode: "manual", ...expected });
  }
});

Deno.test("later overrides override earlier ones and the preset, and text is read as its value", () => {
  has(resolveSettings({ mapSize: 512, cascades: 2 }, { preset: "textbook", "map-size": "256", cache: true }), {
    mapSize: 256,
    cascades: 2,
    cache: "on",
    lambda: 0.5,
  });
});

Deno.test("a setting that only one mode reads switches that mode on, unless the mode is given too", () => {
  has(resolveSettings({ lambda: 0.3 }), { split: "blend" });
  has(resolveSettings({ lambda: 0.3, split: "log" }), { split: "log" });
  has(resolveSettings({ splits: "10,20,40,80" }), { split: "manual", cascades: 5, splits: [10, 20, 40, 80] });
  has(resolveSettings({ normalBias: 1 }), { biasMode: "manual" });
  has(resolveSettings({ preset: "few-large", cascades: 4 }), { split: "blend", cascades: 4, splits: [] });
  has(resolveSettings({ fit: "tight" }), { split: "blend" });
});

Deno.test("resolved settings resolve to themselves", () => {
  for (const preset of SETTINGS.preset.choices) {
    assert.deepEqual(resolveSettings(resolveSettings({ preset })), resolveSettings({ preset }));
  }
});

Deno.test("bad and contradictory settings are refused", () => {
  const bad = [
    { cascades: 9 },
    { cascades: 2.5 },
    { mapSize: "" },
    { mapSize: null },
    { lambda: NaN },
    { splits: "10,20%" },
    { splits: "120%" },
    { splits: [1, 2, 3, 4, 5, 6, 7, 8] },
    { splits: [25, 90], cascades: 4 },
    { split: "manual" },
    { shadowDistance: 0 },
  ];
  for (const settings of bad) assert.throws(() => resolveSettings(settings), InputError, JSON.stringify(settings));
});
