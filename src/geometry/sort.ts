// A stable sort by small whole numbers, in linear time.

import { eachInSteps, type Steps } from "./steps.ts";

/** The numbers below `count` in the order of their keys, which are below `keys`; and where each key's run starts. */
export function* sortByKey(
  count: number,
  keys: number,
  keyOf: (item: number) => number,
): Steps<{ order: Uint32Array; starts: Uint32Array }> {
  const starts = new Uint32Array(keys + 1);
  yield* eachInSteps(count, (item) => starts[keyOf(item) + 1]++);
  for (let key = 0; key < keys; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const order = new Uint32Array(count);
  yield* eachInSteps(count, (item) => order[next[keyOf(item)]++] = item);
  return { order, starts };
}
