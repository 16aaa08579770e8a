import assert from "node:assert/strict";
import { ENGINE_NAMES, ENGINES } from "../../../src/engines/engines.ts";
import { along, anyOf } from "../../../src/engines/model/knobs.ts";
import { mapBytesOf } from "../../../src/engines/model/memory.ts";
import { isSmooth } from "../../../src/study/results/costs.ts";
import { Study } from "../../../src/study/study.ts";
import { Descent } from "../../../src/study/tune/descent.ts";
import { Space } from "../../../src/study/tune/engine/space.ts";
import { engineJob, tuneEngineOn } from "../../../src/study/tune/engine/tuner.ts";
import { tuningViews } from "../../../src/views/tuning/tuning_views.ts";
import { gpu } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";

const MIB = 2 ** 20;
const SHOTS = { main: [(frame) => viewFrom({ eye: [0.3, 4 + frame / 20, 11 - frame / 20] })], spare: [] };
const SUN = viewFrom().sun;

const EXTENT = {
  reach: 90,
  bounds: { min: [-40, 0, -40], max: [40, 10, 40] },
  diagonal: 120,
  seen: [3, 9, 27, 81].map((distance) => ({ point: [distance / 3, 0, 40 - distance], distance })),
  hasNormals: true,
  closed: true,
};

const spaceOf = (engine, pinned = {}, extent = {}) =>
  new Space({ engine, pinned, axes: [], extent: { ...EXTENT, ...extent }, widest: 8192 });

/** A study of the courtyard under its usual sun, with the views to tune it on. */
async function staged(size, options = {}, shots = SHOTS) {
  const views = tuningViews(courtyard(), { sun: SUN, size, figure: false, ...options }, 1, shots);
  const study = await Study.open(gpu, views.scene, size);
  return {
    tune: (job) => tuneEngineOn(study, views, { pinned: {}, ...job }),
    [Symbol.dispose]: () => study[Symbol.dispose](),
  };
}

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
      .flatMap(([name, { values }]) => values.map((_, rung) => ({ ...space.starts()[0], [name]: rung })));
    for (const point of [...space.starts(), ...space.starts("smooth"), ...turned]) {
      const settings = space.at(point, 20 * MIB);
      assert.ok(settings, `${engine} ${JSON.stringify(point)}`);
      // Godot's and Bevy's next size would take four times as much.
      const least = /godot|bevy/.test(engine) ? 5 : 18;
      assert.ok(mapBytesOf(settings) > least * MIB && mapBytesOf(settings) <= 20 * MIB, JSON.stringify(settings));
    }
  }
});

Deno.test("a pinned parameter stays, and those that follow from it suit it", () => {
  const at = (engine, pinned) => spaceOf(engine, pinned).at(spaceOf(engine).starts()[0], 16 * MIB).set;
  assert.equal(at("three-directional", {}).mapSize, 2048);
  assert.ok(at("babylon", { mapSize: 512 }).bias > 1.8 * at("babylon", { mapSize: 1024 }).bias);
  assert.deepEqual(at("three-csm", { cascades: 2 }).breaks.length, 1);
  assert.equal(at("three-csm", { mode: "practical" }).mode, "practical");
  assert.equal(at("bevy", { num_cascades: 2, bounds: [] }).bounds.length, 2);
  const godot = at("godot", { directional_shadow_split_1: 0.12 });
  assert.ok(godot.directional_shadow_split_1 === 0.12 && godot.directional_shadow_split_2 > 0.12);
});

Deno.test("tuning cures Babylon.js's acne, and keeps a stable fit still unless flicker is allowed", async () => {
  using yard = await staged([96, 64]);
  const job = { engine: "babylon", budget: { budgetMb: 0.25 }, trials: 30 };
  const pinned = { stabilizeCascades: true, mapSize: 128, shadowMaxZ: 100 };
  const axes = [["autoCalcDepthBounds", [false, true]], ["bias", [0.02, 0.04]]].map(([name, values]) => ({
    name,
    values,
  }));
  const still = await yard.tune({ ...job, pinned, axes, maxFlicker: 0.02 });
  const free = await yard.tune({ ...job, pinned, axes, maxFlicker: 100 });
  assert.deepEqual([still, free].map(({ winner }) => winner.settings.set.autoCalcDepthBounds), [false, true]);
  assert.ok(still.winner.flicker < free.winner.flicker / 3 && free.winner.flip < still.winner.flip);

  const { winner, defaults, check, withinBudget, trials } = await yard.tune({ ...job, pinned: {} });
  assert.ok(withinBudget && winner.shadowBytes <= MIB / 4 && trials <= 30);
  assert.ok(defaults.wrong > 20 && winner.wrong < 3 && check.flip < check.defaults.flip / 3);
});

Deno.test("a limit on error is met if it can be, and otherwise the closest is given", async () => {
  using yard = await staged([96, 64]);
  const tuned = (maxWrong) => yard.tune({ engine: "bevy", pinned: {}, budget: { maxWrong, budgetMb: 4 }, trials: 4 });
  const [tight, impossible] = [await tuned(1), await tuned(0)];
  assert.ok(tight.withinBudget && tight.winner.wrong <= 1 && tight.winner.shadowBytes <= 4 * MIB);
  assert.ok(!impossible.withinBudget && impossible.winner.wrong <= tight.winner.wrong);
});

Deno.test("a search is never offered what the engine cannot do, or what would lose shadows out of view", () => {
  const offered = (engine, knob, extent) => spaceOf(engine, {}, extent).knobs[knob].values;
  assert.deepEqual(offered("playcanvas", "numCascades", { orthographic: true }), [1]);
  assert.deepEqual(offered("three-sun", "shadowSide", { closed: false }), ["double"]);
  assert.deepEqual(offered("three-sun", "shadowSide", { closed: false, doubleSided: true }), ["auto"]);
  assert.deepEqual(offered("godot", "shadow_reverse_cull_face", { closed: false }), [false]);
  const offsets = ["webgl", "webgpu"].map((renderer) => spaceOf("three-sun", { renderer }, { hasNormals: false }))
    .map((space) => space.at(space.starts()[0], MIB).set.normalBias > 0);
  assert.deepEqual(offsets, [false, true]);
});

Deno.test("a directional light's box holds all that is seen, under the one sun or under any", () => {
  const frustum = { near: 0.1, far: 100 };
  for (const [known, suns] of [[SUN, [SUN]], [undefined, [SUN, [0, -1, 0], [1, -0.1, 0]]]]) {
    const space = spaceOf("three-directional", {}, { sun: known });
    const { set } = space.at(space.starts()[0], MIB);
    for (const sun of suns) {
      const { basis, layers: [{ box }] } = ENGINES["three-directional"].fit(set, { frustum, sun });
      for (const { point } of EXTENT.seen) {
        const light = basis.map((axis) => axis.reduce((sum, part, i) => sum + part * point[i], 0));
        assert.ok(light.every((at, axis) => at > box.min[axis] && at < box.max[axis]), `${point} under ${sun}`);
      }
    }
  }
});

Deno.test("the smooth look hides the texels and the sharp one scores better, unless the filter is pinned", async () => {
  using yard = await staged([160, 100]);
  const job = { engine: "playcanvas", budget: { budgetMb: 0.125 }, trials: 24, maxFlicker: 100 };
  const [smooth, sharp] = [await yard.tune(job), await yard.tune({ ...job, look: "sharp" })];
  assert.deepEqual([smooth.look, isSmooth(smooth.winner), isSmooth(smooth.otherLook)], ["smooth", true, false]);
  assert.deepEqual([sharp.look, isSmooth(sharp.winner), isSmooth(sharp.otherLook)], ["sharp", false, true]);
  assert.ok(sharp.winner.flip < smooth.winner.flip);
  const pinned = await yard.tune({ ...job, trials: 2, pinned: { shadowType: "pcf1" } });
  assert.deepEqual([pinned.look, pinned.otherLook, pinned.winner.settings.set.shadowType], [null, null, "pcf1"]);
});

Deno.test("the winner is measured against the user's settings, or else the defaults with only their bias mended", async () => {
  using yard = await staged([96, 64]);
  const job = { budget: { budgetMb: 1 }, trials: 12 };
  const { before, defaults, winner } = await yard.tune(engineJob("babylon", [], job));
  const changed = Object.keys(before.settings.set).filter((name) =>
    before.settings.set[name] !== defaults.settings.set[name]
  );
  assert.deepEqual(changed.filter((name) => name !== "normalBias"), ["mapSize", "bias"]);
  assert.ok(
    !before.given && before.flip < defaults.flip / 3 && Math.abs(before.shadowBytes / winner.shadowBytes - 1) < 0.1,
  );

  const from = { engine: "three-sun", set: { renderer: "webgl", mapSize: 64, bias: -0.01 } };
  const own = await yard.tune(engineJob("three-sun", [], { ...job, trials: 1, from }));
  assert.deepEqual([own.before.given, own.before.settings.set.mapSize], [true, 64]);
  assert.match(own.snippets[0].code, /under WebGLRenderer/);
});

Deno.test("a bias that parts a figure from its shadow is seen as a gap, and loses to one that does not", async () => {
  const shots = { main: [() => viewFrom({ eye: [0.3, 1.6, 14], target: [0, 0.8, 8] })], spare: [] };
  using yard = await staged([240, 160], { figure: true, eyeHeight: 1.65 }, shots);
  const pinned = { size: 1024, maximum_distance: 30, shadow_normal_bias: 0.6, ShadowFilteringMethod: "Hardware2x2" };
  const { winner, before, views } = await yard.tune({
    engine: "bevy",
    budget: { budgetMb: 16 },
    pinned,
    axes: [{ name: "shadow_depth_bias", values: [0.5, 0.01] }],
    from: { ...pinned, shadow_depth_bias: 0.5 },
  });
  assert.ok(views[0].figure && Math.abs(views[0].figure.height - 1.78) < 1e-9);
  assert.ok(before.gap > 60 && winner.gap < 25, `${before.gap} and ${winner.gap}`);
});

Deno.test("a shadow distance is charged for the shadows that only other views along the path would lose", () => {
  const points = (count, distance, more) => Array(count).fill({ point: [0, 0, -distance], distance, ...more });
  const seen = [
    ...points(10, 5, { tuned: true, shaded: true }),
    ...points(5, 200, { shaded: true }),
    ...points(5, 900),
  ];
  const { values, tolls } = spaceOf("three-sun", {}, { seen }).knobs.far;
  assert.equal(values.at(-1), 250);
  assert.deepEqual([1, 50, 220].map((end) => tolls[values.findIndex((value) => value > end)]), [0, 0.6 * 5 / 20, 0]);
});
