// The masks in `masks/` were drawn by the engines themselves. This renews them:
// ./task check-engines GODOT --scene yard --size 160x90 --masks tests/engines/masks
import assert from "node:assert/strict";
import { decode } from "fast-png";
import { casesFor } from "../../bench/engines/cases.ts";
import { compareMasks } from "../../bench/engines/compare.ts";
import { checkedScene } from "../../bench/engines/level.ts";
import { takeOf } from "../../bench/engines/take.ts";
import { resolveEngine } from "../../src/engines/config.ts";
import { ENGINE_NAMES, ENGINES } from "../../src/engines/engines.ts";
import { loadScene } from "../../src/load/load.ts";
import { ErrorTally } from "../../src/study/accuracy/metrics.ts";
import { Study } from "../../src/study/study.ts";
import { shotOf } from "../../src/views/shots.ts";
import { gpu } from "../support/gpu.ts";

/** The most that a model's mask may differ from its engine's, as a share of how far that is from the truth. */
const DRIFT = 0.15;

Deno.test("each model draws what its engine drew", async (t) => {
  const yard = await loadScene("yard");
  using study = await Study.open(gpu, checkedScene(yard, 0, assert.fail), [160, 90]);
  const { take, shot } = takeOf(study.stage, shotOf(yard, {}));
  const { scored } = (await study.truth(shot, {})).mask;
  const cases = casesFor(take.camera);
  assert.deepEqual(Object.keys(cases), ENGINE_NAMES.filter((engine) => ENGINES[engine].checked));
  for (const [engine, sets] of Object.entries(cases)) {
    for (const [i, set] of sets.entries()) {
      await t.step(`${engine} ${JSON.stringify(set)}`, async () => {
        const { data } = decode(await Deno.readFile(new URL(`masks/yard-${engine}-${i}.png`, import.meta.url)));
        const kept = () => Promise.resolve(data);
        const { masks, ...figures } = await compareMasks(study, shot, kept, resolveEngine(engine, { set }));
        const drift = new ErrorTally().add(masks.model, { visibility: data, scored }).accuracy.meanError;
        assert.ok(figures.passed && drift <= DRIFT * figures.real.meanError, JSON.stringify({ ...figures, drift }));
      });
    }
  }
});
