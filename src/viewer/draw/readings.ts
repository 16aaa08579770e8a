// What a configuration costs in one view.
import type { Config } from "../../engines/config.ts";
import { passMsOf, PassTimer } from "../../gpu/pass_timer.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { CascadeStats } from "../../shadows/cascaded_shadows.ts";
import type { Score } from "../../study/results/results.ts";
import type { Clock } from "../../study/timing/clock.ts";
import type { Size, View } from "../../views/views.ts";

export interface Times {
  frameMs: number;
  /** Only where the browser has timestamps. */
  passMs?: Record<string, number>;
}

/** The figures of one side of the wipe. More of them are known the longer that the view rests. */
export interface Reading {
  config: Config;
  size: Size;
  shadowBytes: number;
  times?: Times;
  cascades?: CascadeStats[];
  score?: Score;
}

/** Browsers give timestamps in nanoseconds. */
const TICK_MS = 1e-6;
/** A frame that is shorter than this is timed in a batch, since a browser's clocks are coarse on purpose. */
const BATCH_MS = 20;
/** A browser's clock may say that a frame took no time at all. */
const MOST_FRAMES = 64;
/** A batch lasts this many of a coarse clock's grains. */
const LEAST_GRAINS = 8;

/** Whether the browser says that the GPU has finished only now and then, as Firefox does, so that short times are noise. */
export const isCoarse = ({ grainMs }: Clock): boolean => grainMs > BATCH_MS;

export const readingOf = ({ settings, stage, shadowBytes }: Renderer): Reading => (
  { config: settings, size: stage.size, shadowBytes }
);

/** Draws `view` and times it. With `afresh`, no map is kept from the frame before. */
export async function timeDraw(
  clock: Clock,
  renderer: Renderer,
  view: View,
  afresh = false,
  frames = 1,
): Promise<Times> {
  const { device, adapter } = clock.gpu;
  const timer = adapter.timestamps ? new PassTimer(device) : undefined;
  const { frameMs } = await clock.time(() => {
    if (afresh) renderer.shadows.invalidate();
    renderer.draw(view, timer?.nextFrame());
  }, frames);
  const ticks = await timer?.read();
  return { frameMs, passMs: ticks && passMsOf(ticks, TICK_MS) };
}

/** The time of a frame that draws every map, as one does whenever the camera has moved. */
export async function timeAtRest(clock: Clock, renderer: Renderer, view: View): Promise<Times> {
  const batchMs = isCoarse(clock) ? LEAST_GRAINS * clock.grainMs : BATCH_MS;
  for (let frames = 1;;) {
    const times = await timeDraw(clock, renderer, view, true, frames);
    if (times.frameMs * frames >= batchMs || frames === MOST_FRAMES) return times;
    // A coarse clock may have missed a whole grain of the batch.
    const mostMs = times.frameMs + (isCoarse(clock) ? clock.grainMs / frames : 0);
    frames = Math.min(Math.max(Math.ceil(batchMs / mostMs), 2 * frames), MOST_FRAMES);
  }
}
