// A model beside its engine: their masks at given settings, and what a search of each reaches.
import type { EngineSettings } from "../../src/engines/config.ts";
import { type EngineName, ENGINES } from "../../src/engines/engines.ts";
import { MIB } from "../../src/gpu/resources.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { ErrorTally } from "../../src/study/accuracy/metrics.ts";
import type { Accuracy } from "../../src/study/results/results.ts";
import type { Study } from "../../src/study/study.ts";
import { Descent } from "../../src/study/tune/descent.ts";
import { Space } from "../../src/study/tune/engine/space.ts";
import { tuneEngineOn } from "../../src/study/tune/engine/tuner.ts";
import { extentOf } from "../../src/study/tune/engine/views.ts";
import type { Shot } from "../../src/views/shots.ts";
import type { RealEngine } from "./real.ts";

/** How far a model's figures may be from the engine's, as a share of those. */
export const TOLERANCE = 0.1;
/** The least percentage of scored pixels on which two masks must be on the same side of one half. */
export const LEAST_AGREEMENT = 99;
/** With more false shadow than this percentage an engine has acne, whose pattern is rounding's and cannot be matched. */
const ACNE = 10;

export interface Comparison {
  real: Accuracy;
  model: Accuracy;
  agreement: number;
  acne: boolean;
  passed: boolean;
  masks: { real: Uint8Array; model: Uint8Array };
}

const pasted = (real: Pick<RealEngine, "mask">, { engine, set }: EngineSettings) =>
  real.mask(ENGINES[engine].snippets(set));

export async function compareMasks(
  study: Study,
  shot: Shot,
  engine: Pick<RealEngine, "mask">,
  settings: EngineSettings,
): Promise<Comparison> {
  const { mask: truth } = await study.truth(shot, 0);
  using renderer = await Renderer.create(study.stage, settings);
  const masks = { model: (await renderer.mask(shot(0))).visibility, real: await pasted(engine, settings) };
  const [real, model] = [masks.real, masks.model].map((mask) => new ErrorTally().add(mask, truth).accuracy);
  const agreement = 100 - new ErrorTally().add(masks.model, { ...truth, visibility: masks.real }).accuracy.wrong;
  const acne = real.falseShadow > ACNE;
  const near = (["wrong", "meanError"] as const).every((key) =>
    Math.abs(model[key] - real[key]) <= TOLERANCE * real[key]
  );
  return { real, model, agreement, acne, passed: near && (acne || agreement >= LEAST_AGREEMENT), masks };
}

export interface SearchComparison {
  /** The engine's own ꟻLIP, with the settings that `tune` gives and with the best that its own search found. */
  tuned: number;
  searched: number;
  trials: number;
  passed: boolean;
}

/** Tunes the model, then runs the same search with the engine itself drawing every trial. */
export async function compareSearches(
  study: Study,
  shot: Shot,
  real: RealEngine,
  { engine, budgetMb }: { engine: EngineName; budgetMb: number },
): Promise<SearchComparison> {
  const flips = new Map<string, number>();
  async function flipOf(settings: EngineSettings | undefined): Promise<number> {
    if (!settings) return Infinity;
    const key = JSON.stringify(settings);
    if (!flips.has(key)) flips.set(key, (await study.scoreMask(shot, await pasted(real, settings))).flip);
    return flips.get(key)!;
  }
  const { stage } = study;
  const widest = stage.gpu.device.limits.maxTextureDimension2D;
  const space = new Space({ engine, pinned: {}, axes: [], extent: await extentOf(stage, [shot]), widest });
  const descent = new Descent(space.knobs, (point) => flipOf(space.at(point, budgetMb * MIB)));
  const searched = await descent.cost(await descent.from(space.starts));
  const trials = flips.size;
  const { winner } = await tuneEngineOn(study, { main: [shot], spare: [] }, {
    engine,
    pinned: {},
    budget: { budgetMb },
  });
  const tuned = await flipOf(winner.settings);
  return { tuned, searched, trials, passed: tuned <= (1 + TOLERANCE) * searched };
}
