// Whole searches of engines, which take too long for `./task test`.
import assert from "node:assert/strict";
import { isSmooth } from "../../../src/study/results/costs.ts";
import { Study } from "../../../src/study/study.ts";
import { engineJob, tuneEngineOn } from "../../../src/study/tune/engine/tuner.ts";
import { tuningViews } from "../../../src/views/tuning/tuning_views.ts";
import { gpu } from "../../support/gpu.ts";
import { courtyard, viewFrom } from "../../support/scenes.ts";

const MIB = 2 ** 20;
const SHOTS = { main: [(frame) => viewFrom({ eye: [0.3, 4 + frame / 20, 11 - frame / 20] })], spare: [] };
const SUN = viewFrom().sun;

/** A study of the courtyard under its usual sun, with the views to tune it on. */
async function staged(size, options = {}, shots = SHOTS) {
  const views = tuningViews(courtyard(), { sun: SUN, size, figure: false, ...options }, 1, shots);
  const study = await Study.open(gpu, views.scene, size);
  return {
    tune: (job) => tuneEngineOn(study, views, { pinned: {}, ...job }),
    [Symbol.dispose]: () => study[Symbol.dispose](),
  };
}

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
