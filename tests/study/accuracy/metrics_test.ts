import assert from "node:assert/strict";
import { Renderer } from "../../../src/render/renderer.ts";
import { resolveSettings } from "../../../src/settings/resolve.ts";
import { ErrorTally } from "../../../src/study/accuracy/metrics.ts";
import { Study } from "../../../src/study/study.ts";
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
  const { mask } = await study.truth(shot, 0);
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
