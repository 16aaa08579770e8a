// Timing in interleaved rounds, so that other load on the machine hits every renderer alike.
import type { BatchTime, Clock } from "../../src/study/timing/clock.ts";
import type { Timing } from "../../src/study/results/results.ts";
import { summarise } from "../../src/study/timing/timing.ts";

/** The camera goes back and forth between step 0 and this one. */
export const LAST_STEP = 8;

/** Submits a whole lit frame from one step of the camera's movement, with every map redrawn. */
export type Draw = (step: number) => void;

const stepOf = (frame: number): number => LAST_STEP - Math.abs(frame % (2 * LAST_STEP) - LAST_STEP);

/** Warms each rival up, then times a batch of each in every round. Each round starts one rival and one step on. */
export async function timeRounds(clock: Clock, rivals: readonly Draw[], rounds: number): Promise<Timing[]> {
  const runs = [];
  for (const draw of rivals) {
    const size = await clock.batchSize((frame) => draw(stepOf(frame)));
    runs.push({ draw, size, batches: [] as BatchTime[] });
  }
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < runs.length; turn++) {
      const { draw, size, batches } = runs[(round + turn) % runs.length];
      batches.push(await clock.time((frame) => draw(stepOf(1 + round + frame)), size));
    }
  }
  return runs.map(({ batches }) => summarise(batches));
}

/** Draws the whole movement, so that whatever comes into view has had its shaders compiled before the clock runs. */
export async function warmUp(clock: Clock, draw: Draw): Promise<void> {
  for (let step = 0; step <= LAST_STEP; step++) await clock.time(() => draw(step), 1);
}
