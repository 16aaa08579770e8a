// Searches an engine's parameters on a scene, then measures the choice beside what the user would have had.

import { type ModelInfo, modelOf } from "../../../engines/caveats.ts";
import {
  type EngineSettings,
  givenTo,
  type Override,
  resolveEngine,
  type Sampling,
  samplingOf,
} from "../../../engines/config.ts";
import type { Snippet, Staging } from "../../../engines/engine.ts";
import { type EngineName, ENGINES } from "../../../engines/engines.ts";
import type { Extent } from "../../../engines/model/knobs.ts";
import { checkFits, mapBytesOf } from "../../../engines/model/memory.ts";
import { stagingOf } from "../../../engines/model/snippets.ts";
import type { Values } from "../../../engines/parameters.ts";
import { InputError } from "../../../errors.ts";
import { Renderer } from "../../../render/renderer.ts";
import { quoted } from "../../../scene/wording.ts";
import { recordOf, type Shot, type ViewRecord } from "../../../views/shots.ts";
import type { Footing } from "../../../views/tuning/figures.ts";
import type { TuningViews } from "../../../views/tuning/tuning_views.ts";
import { isSmooth } from "../../results/costs.ts";
import type { Assessment } from "../../results/results.ts";
import type { Study } from "../../study.ts";
import type { Axis } from "../../sweep/axes.ts";
import { type Budget, excess, type Look, lookOf, LOOKS, type Trial } from "../search.ts";
import { type Follower, lookWarnings, quickTrial, retimed, warningsAbout } from "../trials.ts";
import { extentOf } from "./extent.ts";
import { flawFinder, type Flaws } from "./flaws.ts";
import { Judge, type JudgedViews } from "./judge.ts";
import { EngineSearch, type Found } from "./search.ts";
import { Space } from "./space.ts";

/** An engine's configuration, with all its figures. */
export interface EngineTrial extends Trial<EngineSettings>, Assessment {
  /** The percentage of the scored pixels that are darkened far from any true shadow, in the worst view. */
  acne: number;
  /** The percentage of the shadow at a figure's feet that is missing, in the worst view; null if none has a figure. */
  gap: number | null;
}

/** What a search of an engine's parameters found. */
export interface EngineTuning {
  model: ModelInfo;
  /** The best configuration within the budget; if none is, the closest. */
  winner: EngineTrial;
  withinBudget: boolean;
  /** The winner's look; null if the filter was pinned. */
  look: Look | null;
  /** The winner's maps under the other look. */
  otherLook: EngineTrial | null;
  /** The engine's defaults on the same views, timed beside the winner. */
  defaults: EngineTrial;
  /** The settings that were `given`; or else the defaults and all that is pinned, in the winner's memory, with mended biases. */
  before: EngineTrial & { given: boolean };
  /** The winner, the defaults and `before`, on views that the search did not use. */
  check: Trial<EngineSettings> & Record<"defaults" | "before", Trial<EngineSettings>> & { withinBudget: boolean };
  /** The views of the search, each with the figure that stood in its sunlight; and those of the check. */
  views: (ViewRecord & { figure: Footing | null })[];
  checkViews: ViewRecord[];
  /** The flicker, in percent, beyond which a configuration was charged for it. */
  allowedFlicker: number;
  /** The winner, as lines to paste into the engine, and what to know before doing so. */
  snippets: Snippet[];
  remarks: string[];
  trials: number;
  warnings: string[];
}

export interface EngineJob extends Follower<EngineSettings> {
  engine: EngineName;
  pinned: Values;
  axes?: readonly Axis[];
  budget: Budget;
  look?: Look;
  sampling?: Sampling;
  /** The parameters that the user ships today. */
  from?: Values;
  /** In percent. By default, half as much again as that of `before`. */
  maxFlicker?: number;
  trials?: number;
  /** `done` counts every trial, and `own` leaves out those that were spent on the winner's rivals. */
  onTrial?: (done: number, own: number) => void;
}

export const MOST_TRIALS = 128;

/** The shares of the trials at which the first descent stops, and a second one in which flicker counts. */
const SHARES = { first: 0.7, second: 0.9 };

/** Besides those, mending the defaults and finding the other look may each take this many. */
const SIDE_TRIALS = 16;

/** In percent. So little is a few pixels that cross from one cascade to the next, and does not show. */
const UNSEEN_FLICKER = 0.01;

/** Flicker also goes with how much edge there is, so only this many times that of the settings before is a loss. */
const FLICKER_SLACK = 1.5;

/** Times rank nothing here, and are only shown, so they take few samples. */
const SAMPLES = 3;

/** What `overrides` and `from` ask of an engine. Throws an `InputError` if that cannot be done on any scene. */
export function engineJob(
  engine: EngineName,
  overrides: readonly Override[],
  { from, ...job }: Omit<EngineJob, "engine" | "pinned" | "from"> & { from?: Override },
): EngineJob {
  const { maxFlicker } = job;
  if (maxFlicker !== undefined && !(maxFlicker >= 0 && maxFlicker <= 100)) {
    throw new InputError(`--max-flicker ${maxFlicker} must be a percentage from 0 to 100. Try 0.05.`);
  }
  const sampling = samplingOf(resolveEngine(engine, ...overrides));
  const shipped = from && resolveEngine(engine, from).set;
  // The winner is for the renderer that the user has.
  const pinned = { ...shipped?.renderer && { renderer: shipped.renderer }, ...givenTo(engine, overrides) };
  return { ...job, engine, pinned, sampling, from: shipped, look: lookOf(job.look) };
}

async function assessed({ study, shots, flawsIn }: JudgedViews, settings: EngineSettings) {
  using renderer = await Renderer.create(study.stage, settings);
  const flaws: Flaws[] = [];
  const { picture: _, ...assessment } = await study.assess(renderer, shots, (lit, i) => flaws.push(flawsIn[i](lit)));
  const gaps = flaws.flatMap(({ gap }) => gap ?? []);
  const acne = 100 * Math.max(...flaws.map(({ acne }) => acne));
  return { settings, ...assessment, acne, gap: gaps.length > 0 ? 100 * Math.max(...gaps) : null };
}

/** The flicker of `settings` under the filter of `other`. A filter that is turned by noise flickers by itself. */
async function flickerWith({ study, shots }: JudgedViews, settings: EngineSettings, other: EngineSettings) {
  const filter = ENGINES[settings.engine].search.filter.parameters.map((name) => [name, other.set[name]]);
  using renderer = await Renderer.create(study.stage, {
    ...settings,
    set: { ...settings.set, ...Object.fromEntries(filter) },
  });
  return await study.flicker(renderer, shots);
}

/** What a user gets who gives the defaults `bytes` of maps, and moves nothing else but the biases. */
async function mended(space: Space, judge: Judge, bytes: number): Promise<EngineSettings> {
  const { engine, pinned, extent } = space.options;
  const { search, sweep } = ENGINES[engine];
  const given = resolveEngine(engine, { set: { ...search.essentials?.(extent), ...pinned } }).set;
  const biases = Object.entries(search.biases(extent)).filter(([name]) => !(name in pinned));
  const options = { ...space.options, pinned: sweep.size.name in pinned ? given : space.sized(given, bytes) };
  return (await new EngineSearch(new Space(options, Object.fromEntries(biases)), judge, {}).mended()).settings;
}

/** In percent: acne, and a gap, that can be seen without looking for them. */
const PLAIN = { acne: 1, gap: 45 };

function flawWarnings({ acne, gap }: EngineTrial): string[] {
  const flaws = [
    ...acne > PLAIN.acne ? [`faint acne on ${acne.toFixed(1)}% of one view`] : [],
    ...gap !== null && gap > PLAIN.gap
      ? [`a gap at the figure's feet, where ${Math.round(gap)}% of its shadow is missing`]
      : [],
  ];
  if (flaws.length === 0) return [];
  return [
    `The winner still has ${
      flaws.join(", and ")
    }. Its texels are too large for one bias to cure both. Give it more memory, or pin a shorter shadow distance.`,
  ];
}

/** The spare views that show shadows, with a warning if there are none. */
async function checkable(study: Study, spare: Shot[], sampling: Sampling): Promise<[Shot[], string[]]> {
  const blind = new Set((await study.blindViews(spare, sampling)).map(({ view }) => view));
  if (blind.size < spare.length) return [spare.filter((_, view) => !blind.has(view)), []];
  return [spare, ["The other views show almost no shadows, so their figures say little. Give a --path to check on."]];
}

function remarksOn({ engine, set }: EngineSettings, { nonCasters }: Staging, { hasNormals }: Extent): string[] {
  return [
    ...ENGINES[engine].remarks?.(set) ?? [],
    ...ENGINES[engine].layout(set).webgl && !hasNormals
      ? ["Some meshes have no normals, and WebGLRenderer gives those no normalBias, so the search left it at 0."]
      : [],
    ...nonCasters.length > 0
      ? [
        `Meshes with these materials cast no shadow here, and must not in the engine: ${
          nonCasters.map(quoted).join(", ")
        }.`,
      ]
      : [],
  ];
}

/** Whether what the user had before is nearer the truth than the winner, on the views that the search did not use. */
export function losesElsewhere({ check, look, before }: Pick<EngineTuning, "check" | "look" | "before">): boolean {
  // Settings with stepped edges may well have a third less error than a smooth winner.
  return check.flip > check.before.flip * (look === "smooth" && !isSmooth(before) ? 1.5 : 1);
}

/** `study` is of the scene of `views`. */
export async function tuneEngineOn(study: Study, views: TuningViews, job: EngineJob): Promise<EngineTuning> {
  const { engine, pinned, axes = [], budget, sampling = {}, from, trials = MOST_TRIALS } = job;
  const { stage } = study;
  const { main: shots, footings } = views;
  const { limits } = stage.gpu.device;
  job.onPhase?.("truth");
  const warnings = await warningsAbout(study, shots, sampling);
  const given = resolveEngine(engine, { set: pinned, ...sampling });
  checkFits(given, limits);

  const flawsIn = [];
  let [done, pixels] = [0, 0];
  for (const [i, shot] of shots.entries()) {
    flawsIn.push(await flawFinder(study, shot, sampling, footings[i]));
    pixels += (await study.truth(shot, sampling)).shownCount;
  }
  const onTrial = () => job.onTrial?.(++done, judge.trials);
  const judged: JudgedViews = { study, shots, flawsIn, pixels, onTrial };
  const judge: Judge = new Judge(judged, trials);
  const sideJudge = () => {
    job.onPhase?.("rivals");
    return new Judge(judged, Math.min(trials, SIDE_TRIALS));
  };
  const extent = await extentOf(stage, views);
  const space = new Space({ engine, pinned, axes, extent, widest: limits.maxTextureDimension2D, sampling });
  const look = space.filter ? job.look ?? "smooth" : undefined;
  const search = new EngineSearch(space, judge, budget, look, job.onLeader);
  const beforeFor = async ({ settings }: Found) =>
    await assessed(
      judged,
      from ? resolveEngine(engine, { set: from, ...sampling }) : await mended(space, sideJudge(), mapBytesOf(settings)),
    );

  job.onPhase?.("trials");
  let found = await search.best(trials, SHARES.first);
  let [best, earlier] = [await assessed(judged, found.settings), await beforeFor(found)];
  const usualFlicker = async () =>
    best.flicker > earlier.flicker
      ? Math.max(await flickerWith(judged, earlier.settings, found.settings), earlier.flicker)
      : earlier.flicker;
  const allowedFlicker = Math.max(job.maxFlicker ?? FLICKER_SLACK * await usualFlicker(), UNSEEN_FLICKER);
  if (best.flicker > allowedFlicker) {
    // The second search retraces the first at no cost, up to the move that brought the flicker.
    judge.allowedFlicker = allowedFlicker;
    job.onPhase?.("trials");
    found = await search.best(trials, SHARES.second);
    if (!from && mapBytesOf(found.settings) !== best.shadowBytes) earlier = await beforeFor(found);
    best = await assessed(judged, found.settings);
  }
  const other = look &&
    await new EngineSearch(space, sideJudge(), budget, LOOKS.find((it) => it !== look)).restyled(found);
  job.onPhase?.("finalists");
  const untuned = resolveEngine(engine, { set: { renderer: given.set.renderer }, ...sampling });
  const [winner, before, defaults, otherLook = null] = await retimed(study, shots, [
    best,
    earlier,
    await assessed(judged, untuned),
    ...other ? [await assessed(judged, other.settings)] : [],
  ], SAMPLES);

  job.onPhase?.("check");
  const [others, doubts] = await checkable(study, views.spare, sampling);
  const checked = ({ settings }: EngineTrial) => quickTrial(study, others, settings, budget);
  const check = { ...await checked(winner), defaults: await checked(defaults), before: await checked(before) };
  const staging = stagingOf(stage.scene, shots[0](0).sun);
  return {
    model: modelOf(given).model!,
    winner,
    withinBudget: excess(winner, budget) === 0,
    look: look ?? null,
    otherLook,
    defaults,
    before: { ...before, given: !!from },
    check: { ...check, withinBudget: excess(check, budget) === 0 },
    views: shots.map((shot, i) => ({ ...recordOf(shot), figure: footings[i] ?? null })),
    checkViews: others.map(recordOf),
    allowedFlicker,
    snippets: ENGINES[engine].snippets(winner.settings.set, staging),
    remarks: remarksOn(winner.settings, staging, extent),
    trials: judge.trials,
    warnings: [...warnings, ...doubts, ...lookWarnings(winner, look), ...flawWarnings(winner)],
  };
}
