// A model beside its engine: their masks at given settings, and what a search of each reaches.
import type { EngineSettings } from "../../src/engines/config.ts";
import type { EngineName } from "../../src/engines/engines.ts";
import { MIB } from "../../src/gpu/resources.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { ErrorTally } from "../../src/study/accuracy/metrics.ts";
import type { Accuracy } from "../../src/study/results/results.ts";
import type { Study } from "../../src/study/study.ts";
import { Descent } from "../../src/study/tune/descent.ts";
import { extentOf } from "../../src/study/tune/engine/extent.ts";
import { Space } from "../../src/study/tune/engine/space.ts";
import { tuneEngineOn } from "../../src/study/tune/engine/tuner.ts";
import type { Shot } from "../../src/views/shots.ts";
import { tuningViews } from "../../src/views/tuning/tuning_views.ts";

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

/** Gives the mask that the engine itself draws. */
export type MaskOf = (settings: EngineSettings) => Promise<Uint8Array>;

export async function compareMasks(
  study: Study,
  shot: Shot,
  maskOf: MaskOf,
  settings: EngineSettings,
): Promise<Comparison> {
  const { mask: truth } = await study.truth(shot, {});
  using renderer = await Renderer.create(study.stage, settings);
  const masks = { model: (await renderer.mask(shot(0))).visibility, real: await maskOf(settings) };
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

/** Tunes the model for the least ꟻLIP, and runs the same search with the engine itself drawing every trial. */
export async function compareSearches(
  study: Study,
  shot: Shot,
  maskOf: MaskOf,
  { engine, budgetMb }: { engine: EngineName; budgetMb: number },
): Promise<SearchComparison> {
  const flips = new Map<string, number>();
  async function flipOf(settings: EngineSettings | undefined): Promise<number> {
    if (!settings) return Infinity;
    const key = JSON.stringify(settings);
    if (!flips.has(key)) flips.set(key, (await study.scoreMask(shot, await maskOf(settings))).flip);
    return flips.get(key)!;
  }
  const { stage } = study;
  const widest = stage.gpu.device.limits.maxTextureDimension2D;
  const { scene, size } = stage;
  const views = tuningViews(scene, { sun: shot(0).sun, figure: false, size }, 1, { main: [shot], spare: [] });
  const space = new Space({ engine, pinned: {}, axes: [], extent: await extentOf(stage, views), widest });
  const descent = new Descent(space.knobs, (point) => flipOf(space.at(point, budgetMb * MIB)));
  const searched = await descent.cost(await descent.from(space.starts()));
  const trials = flips.size;
  const job = { engine, pinned: {}, budget: { budgetMb }, look: "sharp", maxFlicker: 100 } as const;
  const { winner } = await tuneEngineOn(study, views, job);
  const tuned = await flipOf(winner.settings);
  return { tuned, searched, trials, passed: tuned <= (1 + TOLERANCE) * searched };
}
