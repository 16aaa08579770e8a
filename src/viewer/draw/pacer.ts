import type { Size } from "../../views/views.ts";
import type { State } from "../state/state.ts";

const DIVISORS = { full: 1, half: 2, quarter: 4 };
/** Frames that take longer than this at a divisor double it. A quarter is hard to see by, so it is a last resort. */
const SLOW_MS: Readonly<Record<number, number>> = { 1: 50, 2: 400 };
/** Fewer slow frames in a row than this may only have been compiling shaders. */
const PATIENCE = 3;

/** Chooses how much smaller the picture is while it moves. It only ever shrinks it, so that it cannot flicker. */
export class Pacer {
  #divisor = 1;
  #slowFrames = 0;

  constructor(private readonly software: boolean) {
    this.reset();
  }

  /** For when the work of a frame has changed. */
  reset(): void {
    this.#divisor = this.software ? 2 : 1;
    this.#slowFrames = 0;
  }

  sizeOf([width, height]: Size, draft: State["draft"]): Size {
    const divisor = draft === "auto" ? this.#divisor : DIVISORS[draft];
    return [Math.ceil(width / divisor), Math.ceil(height / divisor)];
  }

  /** Tells it how long a moving frame took, at the size that it chose. */
  took(ms: number): void {
    this.#slowFrames = ms > (SLOW_MS[this.#divisor] ?? Infinity) ? this.#slowFrames + 1 : 0;
    if (this.#slowFrames < PATIENCE) return;
    this.#divisor *= 2;
    this.#slowFrames = 0;
  }
}
