// Searches for the best settings on a scene, then measures the choice again.
import { samplingOf } from "../../engines/config.ts";
import { thoseThatFit } from "../../engines/model/memory.ts";
import { CapacityError, InputError } from "../../errors.ts";
import { Renderer, shadowBytesOf } from "../../render/renderer.ts";
import { resolveSettings } from "../../settings/resolve.ts";
import type { Settings } from "../../settings/settings.ts";
import { recordOf, type Shot, type ShotList, type ViewRecord } from "../../views/shots.ts";
import type { Assessment } from "../results/results.ts";
import { essenceOf } from "../sweep/essence.ts";
import { FILTERS } from "../../shadows/lookup/filters.ts";
import type { Study } from "../study.ts";
import { type Budget, excess, type Look, ranked, search, type Trial } from "./search.ts";
import { type Follower, lookWarnings, quickTrial, retimed, warningsAbout } from "./trials.ts";
import { isSmooth } from "../results/costs.ts";

/** What a search found. */
export interface Tuning {
  /** The best configuration within the budget; if none is, the closest. */
  winner: Trial & Assessment;
  withinBudget: boolean;
  runnersUp: Trial[];
  /** The `textbook` preset on the same views, timed beside the winner. */
  textbook: Trial;
  /** The settings that were given as `from`, likewise. */
  before: Trial | null;
  /** The winner's look; null if the filter was pinned. */
  look: Look | null;
  /** The views of the search. */
  views: ViewRecord[];
  /** The winner on views that the search did not use; null if the scene has none. */
  check: Trial & { withinBudget: boolean } | null;
  trials: number;
  candidates: number;
  /** A sentence for the views that did not help to rank the candidates, if there were any. */
  warnings: string[];
}

export interface TuneJob extends Follower<Settings> {
  candidates: readonly Settings[];
  budget: Budget;
  look?: Look;
  /** The settings that the user ships today. */
  from?: Settings;
  /** By default a quarter of the candidates, from 4 up to 40. */
  trials?: number;
  onTrial?: (trial: Trial, done: number, total: number) => void;
}

export const MOST_TRIALS = 40;
const FINALISTS = 4;

/** These filters are no wider than the sharpest that a look is measured against. */
const isStepped = ({ filter }: Settings): boolean => filter === "hard" || filter === "pcf2";

/** A quick trial's time can be 15% off, so one within this share of the budget will be within it when timed again. */
const SAFE_SHARE = 0.85;

/** The budget among other options. Throws an `InputError` if there is none, or a limit is out of range. */
export function budgetOf({ budgetMs, budgetShadowMs, budgetMb, maxWrong, maxFlip }: Budget): Budget {
  if ([budgetMs, budgetShadowMs, budgetMb, maxWrong, maxFlip].every((limit) => limit === undefined)) {
    throw new InputError(
      "Tuning needs a goal. Give --budget-ms, --budget-shadow-ms, --budget-mb, --max-wrong or --max-flip.",
    );
  }
  for (
    const [flag, limit] of Object.entries({
      "budget-ms": budgetMs,
      "budget-shadow-ms": budgetShadowMs,
      "budget-mb": budgetMb,
    })
  ) {
    if (limit !== undefined && !(limit > 0)) throw new InputError(`--${flag} ${limit} must be a number above 0.`);
  }
  if (maxWrong !== undefined && !(maxWrong >= 0 && maxWrong <= 100)) {
    throw new InputError(`--max-wrong ${maxWrong} must be a percentage from 0 to 100.`);
  }
  if (maxFlip !== undefined && !(maxFlip >= 0 && maxFlip <= 1)) {
    throw new InputError(`--max-flip ${maxFlip} must be from 0 to 1. Try 0.005.`);
  }
  return { budgetMs, budgetShadowMs, budgetMb, maxWrong, maxFlip };
}

async function assessed(study: Study, shots: readonly Shot[], trial: Trial): Promise<Trial & Assessment> {
  using renderer = await Renderer.create(study.stage, trial.settings);
  const { picture: _, ...assessment } = await study.assess(renderer, shots);
  return { ...assessment, ...trial };
}

/**
 * The first of the ranked finalists that is smooth; or the best of them with a wider filter that is; or else that one
 * as it stands. None may be further over the budget than the best.
 */
async function firstSmooth(
  study: Study,
  shots: readonly Shot[],
  [best, ...others]: readonly Trial[],
  candidates: readonly Settings[],
  budget: Budget,
): Promise<Trial & Assessment> {
  const first = await assessed(study, shots, best);
  if (isSmooth(first)) return first;
  const widened = (["pcf5", "pcf7"] as const).filter((filter) =>
    FILTERS[filter].radius > FILTERS[best.settings.filter].radius
  )
    .flatMap((filter) => candidates.find((each) => essenceOf(each) === essenceOf({ ...best.settings, filter })) ?? []);
  for (const next of [...others, ...widened]) {
    const [trial] = "flip" in next
      ? [next]
      : await retimed(study, shots, [await quickTrial(study, shots, next, budget)]);
    const found = excess(trial, budget) <= excess(best, budget) && await assessed(study, shots, trial);
    if (found && isSmooth(found)) return found;
  }
  return first;
}

export async function tuneOn(study: Study, { main, spare }: ShotList, job: TuneJob): Promise<Tuning> {
  const { stage } = study;
  const { budget } = job;
  const held = thoseThatFit(job.candidates, stage.gpu.device.limits);
  const look = held.some(({ filter }) => filter !== held[0].filter) ? job.look ?? "smooth" : undefined;
  const candidates = look === "smooth" && !held.every(isStepped) ? held.filter((each) => !isStepped(each)) : held;
  const sampling = samplingOf(candidates[0]);
  const total = Math.min(
    job.trials ?? Math.min(Math.max(Math.floor(candidates.length / 4), 4), MOST_TRIALS),
    candidates.length,
  );
  job.onPhase?.("truth");
  const warnings = await warningsAbout(study, main, sampling);
  job.onPhase?.("trials");
  const soFar: Trial[] = [];
  const trials = await search({
    candidates,
    budget,
    trials: total,
    pixels: stage.size[0] * stage.size[1],
    bytesOf: (settings) => shadowBytesOf(stage, settings),
    async measure(settings) {
      try {
        const trial = await quickTrial(study, main, settings, budget);
        soFar.push(trial);
        job.onLeader?.(ranked(soFar, budget)[0].settings);
        job.onTrial?.(trial, soFar.length, total);
        return trial;
      } catch (error) {
        if (!(error instanceof CapacityError)) throw error;
      }
    },
  });
  if (trials.length === 0) {
    throw new CapacityError("The adapter can hold none of the candidates. Lower --map-size or --size.");
  }

  job.onPhase?.("finalists");
  const baselines = [
    resolveSettings({ preset: "textbook", ...sampling }),
    ...job.from ? [{ ...job.from, sunAngle: 0, antialias: "off" as const, ...sampling }] : [],
  ];
  const earlier = [];
  for (const settings of baselines) earlier.push(await quickTrial(study, main, settings));
  // One finalist is well inside the time budget, in case those at its edge turn out to be over it.
  const [safe] = ranked(trials, {
    ...budget,
    budgetMs: budget.budgetMs && SAFE_SHARE * budget.budgetMs,
    budgetShadowMs: budget.budgetShadowMs && SAFE_SHARE * budget.budgetShadowMs,
  });
  const finalists = await retimed(study, main, [...earlier, ...new Set([...trials.slice(0, FINALISTS), safe])]);
  const [textbook, before = null] = finalists.splice(0, earlier.length);
  const order = ranked(finalists, budget);
  const best = look === "smooth"
    ? await firstSmooth(study, main, order, candidates, budget)
    : await assessed(study, main, order[0]);
  if (spare.length > 0) job.onPhase?.("check");
  const check = spare.length > 0 ? await quickTrial(study, spare, best.settings, budget) : null;
  return {
    winner: best,
    withinBudget: excess(best, budget) === 0,
    runnersUp: order.filter(({ settings }) => settings !== best.settings),
    textbook,
    before,
    look: look ?? null,
    views: main.map(recordOf),
    check: check && { ...check, withinBudget: excess(check, budget) === 0 },
    trials: trials.length,
    candidates: candidates.length,
    warnings: [...warnings, ...lookWarnings(best, look)],
  };
}
