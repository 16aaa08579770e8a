// Long work is written as a generator that pauses every millisecond or so. It can then be run at once, or be spread over
// the frames of a game.

/** Work that ends with a `T`. */
export type Steps<T = void> = Generator<undefined, T, undefined>;

/** The triangles, edges or vertices that are worked on between two pauses. */
export const STEP_ITEMS = 4096;

/** Runs all the steps now. */
export function finish<T>(steps: Steps<T>): T {
  while (true) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Calls `work` on each short range of the numbers from `first` up to `count`. */
export function* inSteps(count: number, work: (start: number, end: number) => void, first = 0): Steps {
  for (let start = first; start < count; start += STEP_ITEMS) {
    work(start, Math.min(start + STEP_ITEMS, count));
    yield;
  }
}

/** Calls `work` for each number below `count`. */
export function eachInSteps(count: number, work: (item: number) => void): Steps {
  return inSteps(count, (start, end) => {
    for (let item = start; item < end; item++) work(item);
  });
}
