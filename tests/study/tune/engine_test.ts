import assert from "node:assert/strict";
import { ENGINE_NAMES } from "../../../src/engines/engines.ts";
import { along, anyOf } from "../../../src/engines/model/knobs.ts";
import { mapBytesOf } from "../../../src/engines/model/memory.ts";
import { Study } from "../../../src/study/study.ts";
import { Descent } from "../../../src/study/tune/descent.ts";
import { Space } from "../../../src/study/tune/engine/space.ts";
import { tuneEngineOn } from "../../../src/study/tune/engine/tuner.ts";
import { gpu } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";

const MIB = 2 ** 20;
const SHOTS = { main: [(frame) => viewFrom({ eye: [0.3, 4 + frame / 20, 11 - frame / 20] })], spare: [] };
const spaceOf = (engine, pinned = {}) =>
  new Space({ engine, pinned, axes: [], extent: { reach: 90, diagonal: 120 }, widest: 8192 });

Deno.test("the descent finds the bottom of a bowl, and a start that needs two knobs to move together", async () => {
  const rungs = Array.from({ length: 60 }, (_, i) => i);
  const knobs = { a: along(rungs, 5, "bias"), b: along(rungs, 50), side: anyOf(["front", "back"]) };
  const cost = ({ a, b, side }) => (side ? 10 + 9 * Math.abs(a - 31) : 12 + Math.abs(a - 7)) + Math.abs(b - 13);
  const descent = new Descent(knobs, (point) => Promise.resolve(cost(point)));
  const first = { a: 5, b: 50, side: 0 };
  assert.deepEqual(await descent.from([first]), { a: 7, b: 13, side: 0 });
  assert.deepEqual(await descent.from([first, { a: 31, b: 50, side: 1 }]), { a: 31, b: 13, side: 1 });
});

Deno.test("every rung of every knob is a valid configuration that fills the budget", () => {
  for (const engine of ENGINE_NAMES) {
    const space = spaceOf(engine);
    const turned = Object.entries(space.knobs)
      .flatMap(([name, { values }]) => values.map((_, rung) => ({ ...space.starts[0], [name]: rung })));
    for (const point of [...space.starts, ...turned]) {
      const settings = space.at(point, 20 * MIB);
      assert.ok(settings, `${engine} ${JSON.stringify(point)}`);
      // Godot's and Bevy's next size would take four times as much.
      const least = /godot|bevy/.test(engine) ? 5 : 19;
      assert.ok(mapBytesOf(settings) > least * MIB && mapBytesOf(settings) <= 20 * MIB, JSON.stringify(settings));
    }
  }
});

Deno.test("a pinned parameter stays, and those that follow from it suit it", () => {
  const at = (engine, pinned) => spaceOf(engine, pinned).at(spaceOf(engine).starts[0], 16 * MIB).set;
  assert.equal(at("three-sun", {}).mapSize, 1448);
  assert.ok(at("babylon", { mapSize: 512 }).bias > 1.8 * at("babylon", { mapSize: 1024 }).bias);
  assert.deepEqual(at("three-csm", { cascades: 2 }).breaks.length, 1);
  assert.equal(at("three-csm", { mode: "practical" }).mode, "practical");
  assert.equal(at("bevy", { num_cascades: 2, bounds: [] }).bounds.length, 2);
  const godot = at("godot", { directional_shadow_split_1: 0.12 });
  assert.ok(godot.directional_shadow_split_1 === 0.12 && godot.directional_shadow_split_2 > 0.12);
});

Deno.test("tuning cures Babylon.js's acne, and keeps a stable fit still unless flicker is allowed", async () => {
  using study = await Study.open(gpu, courtyard(), [96, 64]);
  const job = { engine: "babylon", budget: { budgetMb: 0.25 }, trials: 30 };
  const pinned = { stabilizeCascades: true, mapSize: 128, shadowMaxZ: 100 };
  const axes = [["autoCalcDepthBounds", [false, true]], ["bias", [0.02, 0.04]]].map(([name, values]) => ({
    name,
    values,
  }));
  const still = await tuneEngineOn(study, SHOTS, { ...job, pinned, axes, maxFlicker: 0.02 });
  const free = await tuneEngineOn(study, SHOTS, { ...job, pinned, axes, maxFlicker: 100 });
  assert.deepEqual([still, free].map(({ winner }) => winner.settings.set.autoCalcDepthBounds), [false, true]);
  assert.ok(still.winner.flicker < free.winner.flicker / 3 && free.winner.flip < still.winner.flip);

  const { winner, defaults, check, withinBudget, trials } = await tuneEngineOn(study, SHOTS, { ...job, pinned: {} });
  assert.ok(withinBudget && winner.shadowBytes <= MIB / 4 && trials <= 30);
  assert.ok(defaults.wrong > 20 && winner.wrong < 3 && check.flip < check.defaults.flip / 3);
});

Deno.test("a limit on error is met if it can be, and otherwise the closest is given", async () => {
  using study = await Study.open(gpu, courtyard(), [96, 64]);
  const tuned = (maxWrong) =>
    tuneEngineOn(study, SHOTS, { engine: "bevy", pinned: {}, budget: { maxWrong, budgetMb: 4 }, trials: 4 });
  const [tight, impossible] = [await tuned(1), await tuned(0)];
  assert.ok(tight.withinBudget && tight.winner.wrong <= 1 && tight.winner.shadowBytes <= 4 * MIB);
  assert.ok(!impossible.withinBudget && impossible.winner.wrong <= tight.winner.wrong);
});
