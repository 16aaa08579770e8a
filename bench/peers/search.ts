// A peer's best settings for one view: the least `flip`, with or without steps along its edges, and then the least time.
import type { Clock } from "../../src/study/timing/clock.ts";
import { timeInterleaved } from "../../src/study/timing/timing.ts";
import { Descent, type Point } from "../../src/study/tune/descent.ts";
import type { Entrant, Runner } from "./entrant.ts";
import { moving } from "./movement.ts";
import type { Choice } from "./peer.ts";

/** A shortcut may have this many times the error of the most accurate choice. */
const TOLERANCE = 1.01;
const SHORTCUT_ROUNDS = 3;

/** Moves each setting that is not `held` along its ladder for as long as that helps, until none moves. */
async function settled(entrant: Entrant, start: Choice, held: Partial<Choice> = {}): Promise<Choice> {
  const ladders = Object.entries(entrant.space.ladders).filter(([name]) => !(name in held));
  const flipOf = async (choice: Choice) => (await entrant.score(choice)).flip;
  const knobs = ladders.map(([name, values = []]) =>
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

export async function mostAccurate(entrant: Entrant): Promise<Choice> {
  const { starts } = entrant.space;
  let start = starts[0];
  for (const other of starts) if ((await entrant.score(other)).flip < (await entrant.score(start)).flip) start = other;
  return await settled(entrant, start);
}

/** The most accurate choice with the narrowest filter that `isSmooth` accepts; or else with the widest. */
export async function mostAccurateSmooth(
  entrant: Entrant,
  sharp: Choice,
  isSmooth: (choice: Choice) => Promise<boolean>,
): Promise<Choice> {
  let best = sharp;
  for (const filter of entrant.space.smooth) {
    best = await settled(entrant, { ...best, ...filter } as Choice, filter);
    if (await isSmooth(best)) break;
  }
  return best;
}

/**
 * Takes each shortcut that keeps the accuracy of `start` and wins a race, unless it changes one of the settings that
 * are `held`. The caller owns the runner.
 */
export async function quickest(
  entrant: Entrant,
  clock: Clock,
  start: Choice,
  held: Partial<Choice> = {},
): Promise<[Choice, Runner]> {
  const allowed = TOLERANCE * (await entrant.score(start)).flip;
  let best = start, runner = await entrant.runner(start);
  for (const shortcut of entrant.space.shortcuts) {
    if (Object.entries(shortcut).every(([name, value]) => best[name] === value || name in held)) continue;
    const choice = { ...best, ...shortcut } as Choice;
    if ((await entrant.score(choice)).flip > allowed) continue;
    let other = await entrant.runner(choice);
    const [kept, tried] = await timeInterleaved(clock, [runner.draw, other.draw].map(moving), SHORTCUT_ROUNDS);
    if (tried.frameMs < kept.frameMs) [best, runner, other] = [choice, other, runner];
    await other[Symbol.asyncDispose]();
  }
  return [best, runner];
}
