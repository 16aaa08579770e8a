import assert from "node:assert/strict";
import { Renderer } from "../../../src/render/renderer.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { ErrorTally } from "../../../src/study/accuracy/metrics.ts";
import { Study } from "../../../src/study/study.ts";
import { tuneOn } from "../../../src/study/tune/tuner.ts";
import { gpu, SIZE } from "../../support/gpu.ts";
import { courtyard, ground, sceneOf, viewFrom } from "../../support/scenes.ts";
import { judge, traceOnCpu } from "../../support/tracer.ts";

const study = await Study.open(gpu, courtyard(), SIZE);
const shot = (frame) => viewFrom({ eye: [0.3 + 0.02 * frame, 4, 11] });

async function assess(settings, on = study, shots = [shot]) {
  using renderer = await Renderer.create(on.stage, resolveSettings({ mapSize: 512, ...settings }));
  return await on.assess(renderer, shots);
}

Deno.test("the figures are what hand counting gives", () => {
  const truth = { visibility: Uint8Array.of(255, 255, 255, 0, 0, 255), scored: Uint8Array.of(1, 1, 1, 1, 1, 0) };
  const { accuracy } = new ErrorTally().add(Uint8Array.of(127, 128, 0, 204, 51, 0), truth);
  assert.deepEqual(accuracy, { wrong: 60, falseShadow: 40, falseLight: 20, meanError: 60 });
  assert.equal(new ErrorTally().accuracy.wrong, 0);
});

Deno.test("the error agrees with a score against the CPU's truth", async () => {
  using renderer = await Renderer.create(study.stage, resolveSettings({ mapSize: 64 }));
  const { wrong, meanError } = await study.score(renderer, [shot]);
  const expected = judge((await renderer.mask(shot(0))).visibility, traceOnCpu(courtyard(), shot(0), SIZE));
  assert.ok(Math.abs(wrong / expected.wrong - 1) < 0.05 && Math.abs(meanError / expected.difference - 1) < 0.05);
});

Deno.test("too much bias raises false light, and none raises false shadow", async () => {
  const usual = await assess({});
  const heavy = await assess({ depthBias: 80 });
  const none = await assess({ depthBias: 0, slopeBias: 0, filter: "hard" });
  assert.ok(heavy.falseLight > 5 * usual.falseLight && heavy.falseShadow <= usual.falseShadow);
  assert.ok(none.falseShadow > 50 * usual.falseShadow && none.falseLight < 2 * usual.falseLight + 0.05);
  for (const faulty of [heavy, none]) {
    assert.ok(faulty.wrong > 3 * usual.wrong && faulty.meanError > 2 * usual.meanError);
  }
});

Deno.test("flip ranks faint acne as worse than shadows that have come loose, though it has fewer wrong pixels", async () => {
  const under = (depthBias) => assess({ fit: "tight", filter: "pcf5", slopeBias: 0, depthBias });
  const [acne, clean] = [await under(1), await under(80)];
  assert.ok(acne.wrong < clean.wrong && acne.flip > 2 * clean.flip, JSON.stringify([acne, clean], ["wrong", "flip"]));
});

Deno.test("flip is a mean over the pixels that show a surface, and the truth's own is zero", async () => {
  const truth = await study.truth(shot, {});
  const { points } = traceOnCpu(courtyard(), shot(0), SIZE);
  assert.ok(
    truth.shownCount < 0.9 * truth.shown.length && Math.abs(truth.shownCount - Object.keys(points).length) < 20,
  );
  const flipOf = async (lit, answer) => (await study.tally().add(truth.mask.visibility, lit, answer)).score.flip;
  const grey = (level) => ({ ...truth.lit, rgba: truth.lit.rgba.map(() => level) });
  assert.equal(await flipOf(truth.lit, truth), 0);
  assert.ok(Math.abs(await flipOf(grey(144), { ...truth, lit: grey(160) }) - 0.203567) < 1e-4);
});

Deno.test("a view with no light or no shadow is known to rank nothing, and tuning refuses it", async () => {
  const night = () => viewFrom({}, [0, 1, 0]);
  const bare = () => viewFrom({ eye: [30, 3, 30], target: [32, 0, 32] });
  assert.deepEqual(await study.blindViews([night, shot, bare], {}), [{ view: 0, reason: "dark" }, {
    view: 2,
    reason: "plain",
  }]);
  const job = { candidates: [resolveSettings({ mapSize: 64 })], budget: { budgetMb: 1 } };
  await assert.rejects(tuneOn(study, { main: [night], spare: [] }, job), /almost no sunlight.*cannot rank.*--sun/);
});

Deno.test("a smaller map raises every error, the flicker and the pixels per texel", async () => {
  const [large, small] = [await assess({ fit: "tight" }), await assess({ fit: "tight", mapSize: 64 })];
  for (const figure of ["wrong", "falseShadow", "falseLight", "meanError"]) {
    assert.ok(small[figure] > 2 * large[figure], figure);
  }
  assert.ok(small.flicker > large.flicker);
  const ratio = small.cascades[2].pixelsPerTexel / large.cascades[2].pixelsPerTexel;
  assert.ok(ratio > 7.5 && ratio < 9.5, `${ratio}`);
});

Deno.test("a mask shifted further is more wrong, in both directions", async () => {
  const { mask } = await study.truth(shot, {});
  const shifted = (by) =>
    new ErrorTally().add(mask.visibility.map((_, i) => mask.visibility[i + by] ?? 255), mask).accuracy;
  assert.equal(shifted(0).wrong, 0);
  for (const figure of ["falseShadow", "falseLight", "meanError"]) {
    assert.ok(shifted(1)[figure] > 0 && shifted(4)[figure] > 2 * shifted(1)[figure], figure);
  }
});

Deno.test("flicker is zero for a camera that stands still, and next to none under rays however it moves", async () => {
  assert.equal((await assess({}, study, [() => shot(0)])).flicker, 0);
  assert.ok((await assess({ filter: "exact" })).flicker < (await assess({})).flicker / 10);
});

Deno.test("a map that covers the view with half as many texels as pixels has two pixels a texel", async () => {
  using flat = await Study.open(gpu, sceneOf([ground()]), [256, 256]);
  const fromAbove = () => viewFrom({ eye: [0, 5, 0], target: [0, 0, 0], ortho: 10 }, [0, -1, 0]);
  const { cascades: [{ pixelsPerTexel }] } = await assess({ cascades: 1, mapSize: 128, filter: "hard" }, flat, [
    fromAbove,
  ]);
  assert.ok(Math.abs(pixelsPerTexel - 2) < 0.1, `${pixelsPerTexel}`);
});
