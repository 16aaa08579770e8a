import { hash } from "../../scene/random.ts";

/**
 * `items` in the order of one round. It depends only on the round and their names, so a run that is resumed goes on in
 * the same order, and two runs that take turns come to the rows that they share together.
 */
export function shuffled<T>(items: readonly T[], round: number, nameOf: (item: T) => string): T[] {
  return items
    .map((item) => ({
      item,
      place: [...nameOf(item)].reduce((at, c) => hash(at * 2 ** 32, round, c.charCodeAt(0)), 0),
    }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}
