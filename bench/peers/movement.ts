// The camera's movement, which every renderer follows while it is timed.
import type { Frames } from "../../src/study/timing/batch.ts";
import type { Clock } from "../../src/study/timing/clock.ts";
import { stepOf, STEPS } from "../../src/study/timing/frames.ts";

/** Submits a whole lit frame from one step of the camera's movement, with every map redrawn. */
export type Draw = (step: number) => void;

/** Frames that go back and forth along the movement. */
export function moving(draw: Draw): Frames {
  let drawn = 0;
  return () => draw(stepOf(drawn++));
}

/** Draws the whole movement, so that whatever comes into view has had its shaders compiled before the clock runs. */
export async function warmUp(clock: Clock, draw: Draw): Promise<void> {
  for (let step = 0; step <= STEPS; step++) await clock.time(() => draw(step), 1);
}
