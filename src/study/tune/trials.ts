// The measurements that any search makes.
import type { Config } from "../../engines/config.ts";
import { InputError } from "../../errors.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Shot } from "../../scene/shots.ts";
import { blindnessLines } from "../accuracy/blind_views.ts";
import { median } from "../statistics.ts";
import type { Study } from "../study.ts";
import { framesOf } from "../timing/frames.ts";
import { timeInterleaved } from "../timing/timing.ts";
import type { Trial } from "./search.ts";

const FINAL_SAMPLES = 5;

/** A sentence for the shots that cannot rank settings, if there are any. Throws an `InputError` if none can. */
export async function warningsAbout(study: Study, shots: readonly Shot[], sunAngle: number): Promise<string[]> {
  const blindViews = await study.blindViews(shots, sunAngle);
  const lines = blindnessLines(blindViews, shots.length);
  if (blindViews.length === shots.length) throw new InputError(lines.join(" "));
  return lines;
}

export async function quickTrial<C extends Config>(
  study: Study,
  shots: readonly Shot[],
  settings: C,
): Promise<Trial<C>> {
  using renderer = await Renderer.create(study.stage, settings);
  const { flip, wrong } = await study.score(renderer, shots);
  const frames = framesOf(renderer, shots);
  // Scoring has touched the maps, so one frame is enough to compile what is left.
  const first = await study.clock.time(frames, 1);
  const samples = [];
  const batch = first.frameMs * shots.length > 100 ? shots.length : await study.clock.batchSize(frames, shots.length);
  do samples.push((await study.clock.time(frames, batch)).frameMs); while (
    samples.length < 3 && samples[0] * batch * samples.length < 300
  );
  return { settings, flip, wrong, frameMs: median(samples), shadowBytes: renderer.shadowBytes };
}

/** Times the trials again, interleaved and for longer: the best of many noisy times is partly luck. */
export async function retimed<T extends Trial<Config>>(
  study: Study,
  shots: readonly Shot[],
  trials: readonly T[],
): Promise<T[]> {
  using stack = new DisposableStack();
  const rivals = [];
  for (const { settings } of trials) {
    const renderer = stack.use(await Renderer.create(study.stage, settings));
    for (const shot of shots) await renderer.prepare(shot(0));
    rivals.push(framesOf(renderer, shots));
  }
  const timings = await timeInterleaved(study.clock, rivals, FINAL_SAMPLES, shots.length);
  return trials.map((trial, i) => ({ ...trial, frameMs: timings[i].frameMs, intervalMs: timings[i].intervalMs }));
}
