// Settings that each work alone have crashed a driver together.
import assert from "node:assert/strict";
import { InputError, nameOptionsAsFlags } from "../../src/errors.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { Study } from "../../src/study/study.ts";
import { gpu } from "../support/gpu.ts";
import { medley, viewFrom } from "../support/scenes.ts";
import { coveringRows, PAIRS, pairsIn } from "./pairs.ts";

const SIZE = [48, 32];
const shot = (frame) => viewFrom({ eye: [0.3 + frame / 100, 4, 11] });

/** Whether nothing in the settings is meant to show a fault: acne, a leak, or texels coarser than the pixels. */
function isSound({ filter, biasMode, casterFaces, storage }, cascades) {
  const fine = cascades.every(({ pixelsPerTexel }) => pixelsPerTexel <= 1);
  return storage !== "packed-rgba8" && (filter === "exact" || fine && biasMode === "auto" && casterFaces !== "back");
}

Deno.test("every pair of setting values gives a scored image or a clear refusal", async () => {
  nameOptionsAsFlags();
  const rows = await coveringRows(12, gpu.device.limits);
  assert.equal(new Set(rows.flatMap(pairsIn)).size, PAIRS.length);
  using study = await Study.open(gpu, medley(), SIZE);
  const { visibility, scored } = (await study.truth(shot, {})).mask;
  const shadow = 100 * scored.filter((counts, i) => counts && visibility[i] === 0).length /
    scored.filter(Boolean).length;
  const counts = { refused: 0, sound: 0 };
  for (const row of rows) {
    // Said first, since a driver that crashes leaves no other trace of which it was.
    console.log(Object.values(row).join(" "));
    try {
      using renderer = await Renderer.create(study.stage, resolveSettings(row));
      const { picture, wrong, meanError, flicker, flip, cascades } = await study.assess(renderer, [shot]);
      const figures = [wrong, meanError, flicker, flip, ...cascades.flatMap(({ near, far }) => [near, far])];
      assert.ok(figures.every(Number.isFinite), `${figures}`);
      assert.ok(new Set(picture.rgba).size > 50, "the image has tones");
      if (!isSound(renderer.settings, cascades)) continue;
      counts.sound++;
      assert.ok(wrong < shadow / 2, `${wrong}% wrong, where drawing no shadows would be ${shadow}%`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      assert.match(error.message, /^[^]*--[a-z]+[^]*\. (Add|Leave|Use) /, "a refusal names a flag and a fix");
      counts.refused++;
    }
  }
  console.log(`${PAIRS.length} pairs in ${rows.length} configurations: ${JSON.stringify(counts)}`);
  assert.ok(counts.refused < rows.length / 10 && counts.sound > rows.length / 10);
});
