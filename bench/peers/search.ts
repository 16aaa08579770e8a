// A peer's best settings for one view: the least `flip`, and then the least time.
import type { Clock } from "../../src/study/timing/clock.ts";
import { timeInterleaved } from "../../src/study/timing/timing.ts";
import type { Entrant, Runner } from "./entrant.ts";
import { moving } from "./movement.ts";
import type { Choice } from "./peer.ts";

const MAX_PASSES = 3;
/** A shortcut may have this many times the error of the most accurate choice. */
const TOLERANCE = 1.01;
const SHORTCUT_ROUNDS = 3;

/** Moves each setting in turn along its ladder for as long as that helps, until none moves. */
export async function mostAccurate(entrant: Entrant): Promise<Choice> {
  const { starts, ladders } = entrant.space;
  let best = starts[0], least = Infinity;
  const improves = async (choice: Choice): Promise<boolean> => {
    const { flip } = await entrant.score(choice);
    if (flip >= least) return false;
    [best, least] = [choice, flip];
    return true;
  };
  for (const start of starts) await improves(start);
  for (let pass = 0, before; pass < MAX_PASSES && best !== before; pass++) {
    before = best;
    for (const [name, values = []] of Object.entries(ladders)) {
      for (const direction of [1, -1]) {
        let rung = values.indexOf(best[name]) + direction;
        while (rung in values && await improves({ ...best, [name]: values[rung] })) rung += direction;
      }
    }
  }
  return best;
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
