// Bayesian optimisation under a budget: each trial is the candidate with the greatest expected gain.
import type { Settings } from "../../settings/settings.ts";
import { normalCdf, normalPdf } from "../statistics.ts";
import { ERROR_FLOOR, errorModel, timeModel } from "./models.ts";
import type { Surrogate } from "./surrogate.ts";

/** What to stay within. With `maxWrong` the search is for the least time; without it, for the least error. */
export interface Budget {
  /** Milliseconds a frame. */
  budgetMs?: number;
  /** MiB of shadow memory. */
  budgetMb?: number;
  /** Percent of the scored pixels. */
  maxWrong?: number;
}

/** A configuration and what it was measured to cost. */
export interface Trial {
  settings: Settings;
  frameMs: number;
  shadowBytes: number;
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

const MIB = 2 ** 20;
/** Where the goal is the least error, 1% less of it is worth a frame that takes e times as long. */
const TIME_WEIGHT = 0.01;
/** A prediction this far inside a limit, as a logarithm, is likely to hold; further inside gains nothing. */
const SAFE_MARGIN = 0.15;
/** Small enough that error only chooses among candidates that are equally far inside the limits. */
const TIE_BREAK = 1e-3;
const logError = (wrong: number): number => Math.log(wrong + ERROR_FLOOR);

/** How far over budget a trial is, as the sum of logarithms; 0 within it. */
export function excess({ frameMs, shadowBytes, wrong }: Trial, { budgetMs, budgetMb, maxWrong }: Budget): number {
  return [
    Math.log(frameMs / (budgetMs ?? Infinity)),
    Math.log(shadowBytes / MIB / (budgetMb ?? Infinity)),
    logError(wrong) - logError(maxWrong ?? Infinity),
  ].reduce((sum, over) => sum + Math.max(over, 0), 0);
}

/** Best first: within the budget before outside it, then by the goal, with time settling errors too close to call. */
export function ranked(trials: readonly Trial[], budget: Budget): Trial[] {
  const goal = (trial: Trial) =>
    budget.maxWrong === undefined
      ? Math.log(Math.max(trial.wrong, ERROR_FLOOR)) + TIME_WEIGHT * Math.log(trial.frameMs)
      : trial.frameMs;
  return trials.toSorted((a, b) => excess(a, budget) - excess(b, budget) || goal(a) - goal(b));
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
  const error = errorModel(candidates);
  const time = timeModel(candidates, pixels);
  const untried = new Set(candidates.keys());
  const trials: Trial[] = [];
  const limits: [Surrogate, number][] = [];
  if (budget.budgetMs !== undefined) limits.push([time, Math.log(budget.budgetMs)]);
  if (budget.maxWrong !== undefined) limits.push([error, logError(budget.maxWrong)]);

  const promiseOf = (best: Trial | undefined) => (i: number): number => {
    // The first trial only sets the scale, so it should be ordinary and cheap.
    if (!best) return -error.variances[i] - time.means[i];
    const margins = limits.map(([model, limit]) => margin(model, i, limit));
    if (excess(best, { ...budget, budgetMb: undefined }) > 0) {
      // Nothing is within the budget yet: go where that is likeliest, or least far off.
      return -limits.reduce((sum, [model, limit]) => sum + Math.max(model.means[i] - limit, -SAFE_MARGIN), 0) -
        TIE_BREAK * error.means[i];
    }
    const forTime = budget.maxWrong !== undefined || best.wrong <= ERROR_FLOOR;
    if (forTime && budget.maxWrong === undefined) margins.push(margin(error, i, logError(ERROR_FLOOR)));
    const gain = forTime ? expectedGain(time, i, Math.log(best.frameMs)) : expectedGain(error, i, logError(best.wrong));
    return margins.reduce((product, z) => product * normalCdf(z), gain);
  };

  while (trials.length < limit && untried.size > 0) {
    const promise = promiseOf(ranked(trials, budget)[0]);
    const { index } = [...untried].map((index) => ({ index, promise: promise(index) })).reduce((a, b) =>
      b.promise > a.promise ? b : a
    );
    untried.delete(index);
    const trial = await measure(candidates[index]);
    if (!trial) continue;
    trials.push(trial);
    error.observe(index, logError(trial.wrong));
    time.observe(index, Math.log(trial.frameMs));
  }
  return ranked(trials, budget);
}
