import assert from "node:assert/strict";
import { Renderer } from "../../../src/render/renderer.ts";
import { mapBytes } from "../../../src/shadows/maps/storage.ts";
import { Study } from "../../../src/study/study.ts";
import { axesFrom, parseAxis } from "../../../src/study/sweep/axes.ts";
import { candidatesFor } from "../../../src/study/tune/candidates.ts";
import { excess, search } from "../../../src/study/tune/search.ts";
import { gpu } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";

// Every configuration's real error. Time is a made-up function of the settings, so that the test is not a timed one.
const candidates = candidatesFor(
  [{ fit: "tight" }],
  axesFrom(["split=uniform,log,blend", "cascades=2,3,4,6", "map-size=48,64,96,128,192"].map(parseAxis)),
);
const table = new Map();
{
  using study = await Study.open(gpu, courtyard(), [320, 200]);
  const shots = [() => viewFrom(), () => viewFrom({ eye: [9, 2, 6] })];
  for (const settings of candidates) {
    using renderer = await Renderer.create(study.stage, settings);
    const frameMs = 1 + 0.1 * settings.cascades + settings.cascades * settings.mapSize ** 2 / 50_000;
    table.set(settings, {
      settings,
      frameMs,
      shadowBytes: mapBytes(settings),
      ...await study.score(renderer, shots),
    });
  }
}

async function searchWithin(budget) {
  const measure = (settings) => Promise.resolve(table.get(settings));
  const trials = await search({
    candidates,
    budget,
    trials: candidates.length / 4,
    pixels: 64_000,
    bytesOf: mapBytes,
    measure,
  });
  assert.ok(trials.length <= candidates.length / 4);
  return { found: trials[0], allowed: [...table.values()].filter((trial) => excess(trial, budget) === 0) };
}

Deno.test("in a quarter of the trials, the search comes within 10% of the least error under a budget", async () => {
  for (
    const budget of [{ budgetMs: 1.7 }, { budgetMs: 2.2 }, { budgetMs: 3.5 }, { budgetMb: 0.1 }, {
      budgetMb: 0.3,
      budgetMs: 2.6,
    }]
  ) {
    const { found, allowed } = await searchWithin(budget);
    const least = Math.min(...allowed.map(({ flip }) => flip));
    assert.ok(
      allowed.includes(found) && found.flip <= 1.1 * least,
      `${JSON.stringify(budget)}: ${found.flip} against ${least}`,
    );
  }
});

Deno.test("it comes within 10% of the least time under a limit on error", async () => {
  const nth = (key, n) => [...table.values()].map((trial) => trial[key]).sort((a, b) => a - b)[n];
  for (const budget of [5, 20, 40].flatMap((n) => [{ maxWrong: nth("wrong", n) }, { maxFlip: nth("flip", n) }])) {
    const { found, allowed } = await searchWithin(budget);
    assert.ok(
      allowed.includes(found) && found.frameMs <= 1.1 * Math.min(...allowed.map(({ frameMs }) => frameMs)),
      JSON.stringify(budget),
    );
  }
});

Deno.test("a budget that nothing meets gives the closest", async () => {
  for (const budget of [{ budgetMs: 0.5 }, { budgetMb: 0.001 }]) {
    const { found: { settings } } = await searchWithin(budget);
    assert.deepEqual([settings.cascades, settings.mapSize], [2, 48]);
  }
});

Deno.test("pinned settings hold in every candidate, and no two candidates are the same", () => {
  for (
    const pinned of [{}, { fit: "stable", filter: "pcf3" }, { splits: [5, 20] }, { lambda: 0.6, casterFaces: "back" }]
  ) {
    const all = candidatesFor([pinned]);
    assert.ok(all.length > 50 && new Set(all.map((settings) => JSON.stringify(settings))).size === all.length);
    for (const settings of all) assert.deepEqual(settings, { ...settings, ...pinned });
  }
});
