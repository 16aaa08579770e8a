// Runs the `tune` command's own searches in the page.
import { type Config, isEngine, ownIn, resolveConfig, samplingOf } from "../../engines/config.ts";
import { InputError } from "../../errors.ts";
import type { Scene } from "../../scene/scene.ts";
import { Study } from "../../study/study.ts";
import type { Clock } from "../../study/timing/clock.ts";
import { candidatesFor } from "../../study/tune/candidates.ts";
import { engineJob, tuneEngineOn } from "../../study/tune/engine/tuner.ts";
import { limitsError, limitsTime } from "../../study/tune/search.ts";
import type { Follower } from "../../study/tune/trials.ts";
import { budgetOf, tuneOn } from "../../study/tune/tuner.ts";
import { shotOf, shotsFor } from "../../views/shots.ts";
import { tuningViews } from "../../views/tuning/tuning_views.ts";
import { LiveStage } from "../draw/live_stage.ts";
import { isCoarse } from "../draw/readings.ts";
import type { Showing } from "../input/pilot.ts";
import { engineFindings, type Findings, ownFindings, withoutTimes } from "./findings.ts";
import { type Request, sizeFor, stateFor } from "./request.ts";

/** As many as `tune` takes along a path. */
const VIEWS = 3;

export interface Watcher extends Follower<Config> {
  signal: AbortSignal;
  onTrial(done: number, most: number): void;
}

/** Throws the reason of the watcher's signal once that is aborted. */
export async function search(clock: Clock, showing: Showing, request: Request, watcher: Watcher): Promise<Findings> {
  const { engine, subject, look, trials, keep, figure } = request;
  const { signal, onPhase, onLeader, onTrial } = watcher;
  if (isCoarse(clock) && (limitsTime(request.budget) || limitsError(request.budget))) {
    throw new InputError(
      `This browser's clock for the GPU ticks every ${
        Math.round(clock.grainMs)
      } ms, which is too coarse to rank times. ` +
        "Choose the goal of limited memory, or use Chrome or the tune command.",
    );
  }
  const told = (found: Findings) => isCoarse(clock) ? withoutTimes(found) : found;
  const { world } = showing;
  const state = stateFor(showing.state, subject);
  const size = sizeFor(showing.size, request);
  const scene = world.sceneFor(state);
  // A single view is tuned under the sun that it shows, even if that was made up.
  const options = { ...state, size, figure, ...subject === "view" && { sun: world.viewOf(state, showing.size).sun } };
  const shots = subject === "view" ? { main: [shotOf(scene, options)], spare: [] } : shotsFor(scene, options, VIEWS);

  const a = resolveConfig(state.a);
  const isLikeA = state.a.engine === engine;
  // The winner is held to the same truth as A, so that the figures of the two can be compared.
  const overrides = [isLikeA && keep ? state.a : samplingOf(a)];
  const common = { budget: budgetOf(request.budget), look, trials, onPhase, onLeader };
  async function studying<T>(drawn: Scene, work: (study: Study) => Promise<T>): Promise<T> {
    const stage = await clock.gpu.checked(() => new LiveStage(clock.gpu, drawn, size));
    stage.signal = signal;
    using study = new Study(stage, clock);
    return await work(study);
  }

  if (engine) {
    // Bare defaults are a poor rival. With no `from`, the search first mends their bias.
    const from = isLikeA && Object.keys(state.a.set ?? {}).length > 0 ? state.a : undefined;
    const job = engineJob(engine, overrides, { ...common, from, onTrial: (_, own) => onTrial(own, trials) });
    const views = tuningViews(scene, options, VIEWS, shots);
    return told(engineFindings(await studying(views.scene, (study) => tuneEngineOn(study, views, job)), views, size));
  }
  const job = { ...common, candidates: candidatesFor(ownIn(overrides)), from: isEngine(a) ? undefined : a };
  const tuning = await studying(
    scene,
    (study) => tuneOn(study, shots, { ...job, onTrial: (_, done, total) => onTrial(done, total) }),
  );
  return told(ownFindings(tuning, size));
}
