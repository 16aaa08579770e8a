// Bayesian optimisation under a budget: each trial is the candidate with the greatest expected gain.
import type { Config } from "../../engines/config.ts";
import { MIB } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import { type ErrorKey, NEGLIGIBLE, tiedForFastest, type Timed, type TimeKey, timeKeyOf } from "../results/costs.ts";
import type { ShadowTiming } from "../results/results.ts";
import { normalCdf, normalPdf } from "../statistics.ts";
import { errorModel, timeModel } from "./models.ts";
import type { Surrogate } from "./surrogate.ts";
import { InputError } from "../../errors.ts";
import { suggest } from "../../suggest.ts";

/** What to stay within. With `maxFlip` or `maxWrong` the search is for the least time; otherwise for the least `flip`. */
export interface Budget {
  /** Milliseconds a frame. */
  budgetMs?: number;
  /** Milliseconds that shadows may add to the GPU's time for a frame. */
  budgetShadowMs?: number;
  /** MiB of shadow memory. */
  budgetMb?: number;
  /** Percent of the scored pixels. */
  maxWrong?: number;
  /** Mean ꟻLIP, from 0 to 1. */
  maxFlip?: number;
}

/** Whether a shadow's edges must hide the maps' texels, or may show them as steps for the sake of less error. */
export type Look = "smooth" | "sharp";

export const LOOKS: readonly Look[] = ["smooth", "sharp"];

/** Throws an `InputError` if `look` is not one. */
export function lookOf(look: Look = "smooth"): Look {
  if (LOOKS.includes(look)) return look;
  throw new InputError(`--look ${look} is not known. ${suggest(String(look), LOOKS)}`);
}

/**
 * A configuration and what it was measured to cost. Only those that were timed again side by side have intervals. They
 * have the shadows' own time too, as all do under `budgetShadowMs`.
 */
export interface Trial<C extends Config = Settings> extends Omit<Timed, "samples">, Partial<ShadowTiming> {
  settings: C;
  shadowBytes: number;
  flip: number;
  wrong: number;
}

export interface SearchProblem {
  candidates: readonly Settings[];
  budget: Budget;
  trials: number;
  pixels: number;
  bytesOf(settings: Settings): number;
  /** Measures a candidate, or gives nothing if the adapter cannot hold it. */
  measure(settings: Settings): Promise<Trial | undefined>;
}

/** Where the goal is the least error, 1% less of it is worth a frame that takes e times as long. */
const TIME_WEIGHT = 0.01;
/** A prediction this far inside a limit, as a logarithm, is likely to hold; further inside gains nothing. */
const SAFE_MARGIN = 0.15;
/** Small enough that error only chooses among candidates that are equally far inside the limits. */
const TIE_BREAK = 1e-3;
/** Shadows that seem to take less than this share of the GPU's time are lost in its noise. */
const LEAST_SHADOW_SHARE = 0.02;

const logError = (error: number, key: ErrorKey): number => Math.log(error + NEGLIGIBLE[key]);

export const limitsTime = ({ budgetMs, budgetShadowMs }: Budget): boolean => (budgetMs ?? budgetShadowMs) !== undefined;

export const limitsError = ({ maxWrong, maxFlip }: Budget): boolean => (maxWrong ?? maxFlip) !== undefined;

/** How far over budget a trial is, as the sum of logarithms; 0 within it. */
export function excess({ frameMs, shadowGpuMs, shadowBytes, flip, wrong }: Trial<Config>, budget: Budget): number {
  const { budgetMs = Infinity, budgetMb = Infinity, maxWrong = Infinity, maxFlip = Infinity } = budget;
  return [
    Math.log(frameMs / budgetMs),
    budget.budgetShadowMs === undefined ? 0 : Math.log(shadowGpuMs! / budget.budgetShadowMs),
    Math.log(shadowBytes / MIB / budgetMb),
    logError(wrong, "wrong") - logError(maxWrong, "wrong"),
    logError(flip, "flip") - logError(maxFlip, "flip"),
  ].reduce((sum, over) => sum + Math.max(over, 0), 0);
}

/**
 * Best first: within the budget before outside it, then by the goal. Time settles errors that are too close to call,
 * and error settles a tie for the least time.
 */
export function ranked<T extends Trial<Config>>(trials: readonly T[], budget: Budget): T[] {
  const clock = timeKeyOf(trials);
  const tied = new Set(tiedForFastest(trials.filter((trial) => excess(trial, budget) === 0), clock));
  const byError = (trial: T) => Math.log(Math.max(trial.flip, NEGLIGIBLE.flip)) + TIME_WEIGHT * Math.log(trial[clock]!);
  const byGoal = (a: T, b: T) =>
    limitsError(budget) && !(tied.has(a) && tied.has(b))
      ? Number(tied.has(b)) - Number(tied.has(a)) || a[clock]! - b[clock]!
      : byError(a) - byError(b);
  return trials.toSorted((a, b) => excess(a, budget) - excess(b, budget) || byGoal(a, b));
}

/** By how many standard deviations a candidate is expected to be under `limit`. */
const margin = (model: Surrogate, i: number, limit: number): number =>
  (limit - model.means[i]) / Math.sqrt(model.variances[i]);

function expectedGain(model: Surrogate, i: number, best: number): number {
  const z = margin(model, i, best);
  return Math.sqrt(model.variances[i]) * (z * normalCdf(z) + normalPdf(z));
}

/** Returns the trials that were made, best first. */
export async function search(
  { candidates: all, budget, trials: limit, pixels, bytesOf, measure }: SearchProblem,
): Promise<Trial[]> {
  // Memory is known without a trial. If nothing fits, the smallest come closest.
  const sizes = all.map(bytesOf);
  const room = Math.max((budget.budgetMb ?? Infinity) * MIB, sizes.reduce((a, b) => Math.min(a, b)));
  const candidates = all.filter((_, i) => sizes[i] <= room);
  const error = errorModel(candidates, "flip");
  const wrong = errorModel(candidates, "wrong");
  const times = { frameMs: timeModel(candidates, pixels), gpuMs: timeModel(candidates, pixels) };
  const shadowTime = timeModel(candidates, pixels, "shadows");
  const untried = new Set(candidates.keys());
  const trials: Trial[] = [];
  const limits: [Surrogate, number][] = [];
  if (budget.budgetMs !== undefined) limits.push([times.frameMs, Math.log(budget.budgetMs)]);
  if (budget.budgetShadowMs !== undefined) limits.push([shadowTime, Math.log(budget.budgetShadowMs)]);
  if (budget.maxWrong !== undefined) limits.push([wrong, logError(budget.maxWrong, "wrong")]);
  if (budget.maxFlip !== undefined) limits.push([error, logError(budget.maxFlip, "flip")]);

  const promiseOf = (best: Trial | undefined, clock: TimeKey) => (i: number): number => {
    const time = times[clock];
    // The first trial only sets the scale, so it should be ordinary and cheap.
    if (!best) return -error.variances[i] - time.means[i];
    const margins = limits.map(([model, limit]) => margin(model, i, limit));
    if (excess(best, { ...budget, budgetMb: undefined }) > 0) {
      // Nothing is within the budget yet: go where that is likeliest, or least far off.
      return -limits.reduce((sum, [model, limit]) => sum + Math.max(model.means[i] - limit, -SAFE_MARGIN), 0) -
        TIE_BREAK * error.means[i];
    }
    const forTime = limitsError(budget) || best.flip <= NEGLIGIBLE.flip;
    if (forTime && !limitsError(budget)) margins.push(margin(error, i, logError(NEGLIGIBLE.flip, "flip")));
    const gain = forTime
      ? expectedGain(time, i, Math.log(best[clock]!))
      : expectedGain(error, i, logError(best.flip, "flip"));
    return margins.reduce((product, z) => product * normalCdf(z), gain);
  };

  while (trials.length < limit && untried.size > 0) {
    const promise = promiseOf(ranked(trials, budget)[0], timeKeyOf(trials));
    const { index } = [...untried].map((index) => ({ index, promise: promise(index) })).reduce((a, b) =>
      b.promise > a.promise ? b : a
    );
    untried.delete(index);
    const trial = await measure(candidates[index]);
    if (!trial) continue;
    trials.push(trial);
    error.observe(index, logError(trial.flip, "flip"));
    wrong.observe(index, logError(trial.wrong, "wrong"));
    times.frameMs.observe(index, Math.log(trial.frameMs));
    if (!trial.gpuMs) continue;
    times.gpuMs.observe(index, Math.log(trial.gpuMs));
    if (typeof trial.shadowGpuMs !== "number") continue;
    shadowTime.observe(index, Math.log(Math.max(trial.shadowGpuMs, LEAST_SHADOW_SHARE * trial.gpuMs)));
  }
  return ranked(trials, budget);
}
