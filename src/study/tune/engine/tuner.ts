// Searches an engine's parameters on a scene, then measures the choice beside the engine's defaults.
import { type ModelInfo, modelOf } from "../../../engines/caveats.ts";
import { type EngineSettings, resolveEngine } from "../../../engines/config.ts";
import type { Snippet } from "../../../engines/engine.ts";
import { type EngineName, ENGINES } from "../../../engines/engines.ts";
import { checkFits, mapBytesOf } from "../../../engines/model/memory.ts";
import type { Values } from "../../../engines/parameters.ts";
import { InputError } from "../../../errors.ts";
import { MIB } from "../../../gpu/resources.ts";
import { Renderer } from "../../../render/renderer.ts";
import type { Shot, ShotList } from "../../../views/shots.ts";
import { timesIn } from "../../results/costs.ts";
import type { Assessment } from "../../results/results.ts";
import type { Study } from "../../study.ts";
import type { Axis } from "../../sweep/axes.ts";
import { Descent, type Point } from "../descent.ts";
import { type Budget, excess, limitsError, limitsTime, ranked, type Trial } from "../search.ts";
import { quickTrial, retimed, warningsAbout } from "../trials.ts";
import { Judge } from "./judge.ts";
import { Space } from "./space.ts";
import { extentOf, turnedFrom } from "./views.ts";

/** An engine's configuration, with all its figures. */
export type EngineTrial = Trial<EngineSettings> & Assessment;

/** What a search of an engine's parameters found. */
export interface EngineTuning {
  model: ModelInfo;
  /** The best configuration within the budget; if none is, the closest. */
  winner: EngineTrial;
  withinBudget: boolean;
  /** The engine's defaults on the same views, timed beside the winner. */
  defaults: EngineTrial;
  /** The winner and the defaults, on views that the search did not use. */
  check: Trial<EngineSettings> & { withinBudget: boolean; defaults: Trial<EngineSettings> };
  /** The flicker, in percent, beyond which a configuration was charged for it. */
  allowedFlicker: number;
  /** The winner, as lines to paste into the engine. */
  snippets: Snippet[];
  trials: number;
  warnings: string[];
}

export interface EngineJob {
  engine: EngineName;
  pinned: Values;
  axes?: readonly Axis[];
  budget: Budget;
  /** In percent. By default, that of the engine's defaults with what is pinned. */
  maxFlicker?: number;
  trials?: number;
  onTrial?: (done: number) => void;
}

const MOST_TRIALS = 160;
/** In percent. So little is a few pixels that cross from one cascade to the next, and does not show. */
const UNSEEN_FLICKER = 0.01;
/** With no budget of memory, a search starts from this much, and may go up to the most. */
const USUAL_BYTES = 16 * MIB;
const MOST_BYTES = 1024 * MIB;

/** A point of the search, with the memory that its maps may fill. */
type Placed = Trial<EngineSettings> & { point: Point; bytes: number };

/** Throws the `InputError` for a job that cannot be done on any scene. */
export function checkEngineJob({ engine, pinned, maxFlicker }: EngineJob): void {
  if (maxFlicker !== undefined && !(maxFlicker >= 0 && maxFlicker <= 100)) {
    throw new InputError(`--max-flicker ${maxFlicker} must be a percentage from 0 to 100. Try 0.05.`);
  }
  resolveEngine(engine, { set: pinned });
}

async function assessed(study: Study, shots: readonly Shot[], trial: Trial<EngineSettings>): Promise<EngineTrial> {
  using renderer = await Renderer.create(study.stage, trial.settings);
  const { picture: _, ...assessment } = await study.assess(renderer, shots);
  return { settings: trial.settings, ...timesIn(trial), ...assessment };
}

/** Halves or doubles the memory for as long as that gives a better rank. Only limits on time or error need this. */
async function resized(
  from: Placed,
  budget: Budget,
  place: (point: Point, bytes: number) => Promise<Placed | undefined>,
) {
  const most = Math.min((budget.budgetMb ?? Infinity) * MIB, MOST_BYTES);
  let best = from;
  // The smaller steps are for engines whose sizes need not be powers of two.
  for (const factor of [1 / 4, 4, 1 / 2, 2, Math.SQRT1_2, Math.SQRT2]) {
    for (;;) {
      const next = await place(best.point, Math.min(best.bytes * factor, most));
      if (!next || next.shadowBytes === best.shadowBytes || ranked([best, next], budget)[0] === best) break;
      best = next;
    }
  }
  return best;
}

async function search(study: Study, shots: readonly Shot[], job: EngineJob, judge: Judge): Promise<Placed> {
  const { engine, pinned, axes = [], budget } = job;
  const widest = study.stage.gpu.device.limits.maxTextureDimension2D;
  const space = new Space({ engine, pinned, axes, extent: await extentOf(study.stage, shots), widest });
  const room = (budget.budgetMb ?? Infinity) * MIB;
  const descentIn = (bytes: number) =>
    new Descent(space.knobs, async (point, toBeat) => {
      const settings = space.at(point, bytes);
      if (!settings) return Infinity;
      const rival = toBeat && space.at(toBeat, bytes);
      // A size that is pinned or varied may be over the budget. Any that is less so comes first.
      const [over, rivalOver = over] = [settings, rival].map((each) =>
        each && Math.max(mapBytesOf(each) / room, 1) ** 8
      );
      return over! * await judge.cost(settings, over === rivalOver ? rival : undefined);
    });
  const measured = new Map<string, Trial<EngineSettings>>();
  async function place(point: Point, bytes: number): Promise<Placed | undefined> {
    const settings = space.at(point, bytes);
    if (!settings) return undefined;
    const key = JSON.stringify(settings);
    if (!measured.has(key)) measured.set(key, await quickTrial(study, shots, settings, budget));
    return { ...measured.get(key)!, point, bytes };
  }

  const onlyMemory = !limitsTime(budget) && !limitsError(budget);
  const bytes = Math.min(room, onlyMemory ? MOST_BYTES : USUAL_BYTES);
  const first = await place(await descentIn(bytes).from(space.starts), bytes);
  if (!first) throw new InputError("The parameters that are set leave the search nothing that is valid. Set fewer.");
  if (onlyMemory) return first;
  // Fewer cascades and cheaper choices save time too, so each is tried at the size that suits the last.
  let best = await resized(first, budget, place);
  for (
    const [name, { values }] of Object.entries(space.knobs).filter(([, { kind }]) =>
      axes.length > 0 || kind === "shape"
    )
  ) {
    for (const rung of values.keys()) {
      const other = await place({ ...best.point, [name]: rung }, best.bytes);
      if (other) [best] = ranked([best, other], budget);
    }
  }
  best = await resized(best, budget, place);
  const point = await descentIn(best.bytes).polish(best.point, [2, 1], ({ ordered }) => !!ordered);
  return ranked([best, await place(point, best.bytes) ?? best], budget)[0];
}

export async function tuneEngineOn(study: Study, { main, spare }: ShotList, job: EngineJob): Promise<EngineTuning> {
  const { engine, pinned, budget, maxFlicker, trials = MOST_TRIALS } = job;
  const warnings = await warningsAbout(study, main, 0);
  const given = resolveEngine(engine, { set: pinned });
  checkFits(given, study.stage.gpu.device.limits);
  const untuned = await assessed(study, main, await quickTrial(study, main, resolveEngine(engine)));
  let allowedFlicker = maxFlicker ?? untuned.flicker;
  if (maxFlicker === undefined && Object.keys(pinned).length > 0) {
    using renderer = await Renderer.create(study.stage, given);
    allowedFlicker = await study.flicker(renderer, main);
  }
  allowedFlicker = Math.max(allowedFlicker, UNSEEN_FLICKER);
  const judge: Judge = new Judge(study, main, allowedFlicker, trials, () => job.onTrial?.(judge.trials));
  const searched = async () => await assessed(study, main, await search(study, main, job, judge));
  let best = await searched();
  // The second search retraces the first at no cost, up to the move that brought the flicker.
  judge.countsFlicker = best.flicker > allowedFlicker;
  if (judge.countsFlicker) best = await searched();
  const [defaults, winner] = await retimed(study, main, [untuned, best]);
  const others = spare.length > 0 ? spare : turnedFrom(main);
  const check = await quickTrial(study, others, winner.settings, budget);
  return {
    model: modelOf(given).model!,
    winner,
    withinBudget: excess(winner, budget) === 0,
    defaults,
    check: {
      ...check,
      withinBudget: excess(check, budget) === 0,
      defaults: await quickTrial(study, others, untuned.settings, budget),
    },
    allowedFlicker,
    snippets: ENGINES[engine].snippets(winner.settings.set),
    trials: judge.trials,
    warnings,
  };
}
