// The measurements that any search makes.
import { type Config, instancingOf, type Sampling } from "../../engines/config.ts";
import { GpuError, InputError } from "../../errors.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Shot } from "../../views/shots.ts";
import { blindnessLines } from "../accuracy/blind_views.ts";
import { isSmooth, type Timed, timesIn } from "../results/costs.ts";
import type { Aliasing, ShadowTiming } from "../results/results.ts";
import type { Study } from "../study.ts";
import { timeBatch } from "../timing/batch.ts";
import { bareFramesOf, framesOf } from "../timing/frames.ts";
import { shadowTimingOf, timeInRounds } from "../timing/timing.ts";
import type { Budget, Look, Trial } from "./search.ts";

const FINAL_SAMPLES = 5;

/**
 * A search traces the truth, tries configurations, measures the best again, and checks the winner on other views. One of
 * an engine also adjusts the rivals that the winner is shown beside.
 */
export type Phase = "truth" | "trials" | "rivals" | "finalists" | "check";

/** Whoever follows a search while it runs. */
export interface Follower<C extends Config> {
  onPhase?(phase: Phase): void;
  /** It is told of the best configuration so far, which is all that there is if the search is stopped. */
  onLeader?(settings: C): void;
}

/** A sentence for the shots that cannot rank settings, if there are any. Throws an `InputError` if none can. */
export async function warningsAbout(study: Study, shots: readonly Shot[], sampling: Sampling): Promise<string[]> {
  const blindViews = await study.blindViews(shots, sampling);
  const lines = blindnessLines(blindViews, shots.length);
  if (blindViews.length === shots.length) throw new InputError(lines.join(" "));
  return lines;
}

/** A sentence, if a winner that was meant to be smooth is not. */
export const lookWarnings = (winner: Aliasing, look?: Look): string[] =>
  look === "smooth" && !isSmooth(winner)
    ? ["No filter that was tried hides the maps' texels in these views, so the winner's edges will show some steps."]
    : [];

/** A trial's frames are timed up to three times, for about this long in all. */
const QUICK_MS = 300;

/** Scores and times a configuration. The frame without shadows is timed too, if the budget needs the shadows' own time. */
export async function quickTrial<C extends Config>(
  study: Study,
  shots: readonly Shot[],
  settings: C,
  { budgetShadowMs }: Budget = {},
): Promise<Trial<C>> {
  const { stage, clock } = study;
  using renderer = await Renderer.create(stage, settings);
  const { flip, wrong } = await study.score(renderer, shots);
  const frames = framesOf(renderer, shots);
  const bare = budgetShadowMs === undefined ? [] : [bareFramesOf(stage, instancingOf(settings), shots)];
  // Scoring has touched the maps, so one frame is enough to compile what is left.
  const { frameMs } = await clock.time(frames, 1);
  for (const other of bare) await clock.time(other, 1);
  const batch = frameMs * shots.length > QUICK_MS / 3 ? shots.length : await clock.batchSize(frames, shots.length);
  const rounds = Math.min(Math.ceil(QUICK_MS / (frameMs * shots.length)), 3);
  const timings = await timeInRounds([frames, ...bare], rounds, (rival) => timeBatch(clock, rival, batch, false));
  const timing = timings.get(frames)!;
  const shadows = bare.length > 0 ? shadowTimingOf(timing, timings.get(bare[0])!) : undefined;
  if (shadows?.shadowGpuMs === null) {
    throw new GpuError("The GPU's own time cannot be measured on this adapter. Give --budget-ms, or a larger --size.");
  }
  // So few samples give intervals too wide to be of use: every trial would tie with every other.
  const times = { ...timesIn(timing), ...shadows, intervalMs: undefined, gpuIntervalMs: undefined };
  return { settings, flip, wrong, ...times, shadowBytes: renderer.shadowBytes };
}

/** Times the trials again, interleaved and for longer: the best of many noisy times is partly luck. */
export async function retimed<T extends { settings: Config }>(
  study: Study,
  shots: readonly Shot[],
  trials: readonly T[],
  samples = FINAL_SAMPLES,
): Promise<(T & Omit<Timed, "samples"> & ShadowTiming)[]> {
  using stack = new DisposableStack();
  const renderers = [];
  for (const { settings } of trials) renderers.push(stack.use(await Renderer.create(study.stage, settings)));
  const timings = await study.time(renderers, shots, samples);
  return timings.map(({ shadowMs, shadowGpuMs, shadowGpuIntervalMs, ...timing }, i) => (
    { ...trials[i], ...timesIn(timing), shadowMs, shadowGpuMs, shadowGpuIntervalMs }
  ));
}
