// A peer's best settings for one view: the least `flip`, and then the least time.
import type { Clock } from "../../src/study/timing/clock.ts";
import { timeInterleaved } from "../../src/study/timing/timing.ts";
import { Descent, type Point } from "../../src/study/tune/descent.ts";
import type { Entrant, Runner } from "./entrant.ts";
import { moving } from "./movement.ts";
import type { Choice } from "./peer.ts";

/** A shortcut may have this many times the error of the most accurate choice. */
const TOLERANCE = 1.01;
const SHORTCUT_ROUNDS = 3;

/** Moves each setting in turn along its ladder for as long as that helps, until none moves. */
export async function mostAccurate(entrant: Entrant): Promise<Choice> {
  const { starts, ladders } = entrant.space;
  const flipOf = async (choice: Choice) => (await entrant.score(choice)).flip;
  let start = starts[0];
  for (const other of starts) if (await flipOf(other) < await flipOf(start)) start = other;
  const knobs = Object.entries(ladders).map(([name, values = []]) =>
    [name, { values, start: values.indexOf(start[name]), ordered: true }] as const
  );
  const choiceAt = (point: Point): Choice => ({
    ...start,
    ...Object.fromEntries(knobs.map(([name, { values }]) => [name, values[point[name]] ?? start[name]])),
  });
  // A peer is given every gain, however small.
  const descent = new Descent(Object.fromEntries(knobs), (point) => flipOf(choiceAt(point)), 0);
  return choiceAt(await descent.settle(Object.fromEntries(knobs.map(([name, { start }]) => [name, start])), [1]));
}

/** Takes each shortcut that keeps the accuracy of `start` and wins a race. The caller owns the runner. */
export async function quickest(entrant: Entrant, clock: Clock, start: Choice): Promise<[Choice, Runner]> {
  const allowed = TOLERANCE * (await entrant.score(start)).flip;
  let best = start, runner = await entrant.runner(start);
  for (const shortcut of entrant.space.shortcuts) {
    if (Object.entries(shortcut).every(([name, value]) => best[name] === value)) continue;
    const choice = { ...best, ...shortcut } as Choice;
    if ((await entrant.score(choice)).flip > allowed) continue;
    let other = await entrant.runner(choice);
    const [held, tried] = await timeInterleaved(clock, [runner.draw, other.draw].map(moving), SHORTCUT_ROUNDS);
    if (tried.frameMs < held.frameMs) [best, runner, other] = [choice, other, runner];
    await other[Symbol.asyncDispose]();
  }
  return [best, runner];
}
