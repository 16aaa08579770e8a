// The passes that rows were timed in. Their names come from the rows.
import type { Timing } from "../../study/results/results.ts";

export type PassTimes = Timing["passMs"];

/** Every name in `lists`, once, in an order that agrees with each list's own. */
function mergeOrders(lists: string[][]): string[] {
  const pending = new Set(lists.flat());
  const waits = (name: string): boolean =>
    lists.some((list) => list.slice(0, Math.max(0, list.indexOf(name))).some((earlier) => pending.has(earlier)));
  const order: string[] = [];
  while (pending.size > 0) {
    const next = [...pending].find((name) => !waits(name)) ?? [...pending][0];
    pending.delete(next);
    order.push(next);
  }
  return order;
}

/** The passes that any of `times` has, in frame order. */
export function passNames(times: readonly PassTimes[]): string[] {
  return mergeOrders(times.map((passMs) => Object.keys(passMs ?? {})));
}

/** Sums the passes that differ only by a trailing number: "map 0" and "map 1" become "maps". */
export function sumNumbered(passMs: PassTimes): PassTimes {
  if (!passMs) return null;
  const groups = Map.groupBy(Object.entries(passMs), ([name]) => name.replace(/s? \d+$/, "s"));
  return Object.fromEntries([...groups].map(([name, passes]) => [name, passes.reduce((sum, [, ms]) => sum + ms, 0)]));
}
