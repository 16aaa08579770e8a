import type { Store } from "../state/state.ts";
import type { Pilot } from "./pilot.ts";
import { Ticker } from "./ticker.ts";

/** Runs the scene's time at the wall clock's pace, however few frames are drawn, and starts again at the end. */
export class Player {
  readonly #ticker = new Ticker((seconds) => this.#advance(seconds));

  constructor(private readonly store: Store, private readonly pilot: Pilot) {}

  get playing(): boolean {
    return this.#ticker.running;
  }

  get duration(): number {
    const { now } = this.pilot;
    return now?.world.durationOf(now.state) ?? 0;
  }

  toggle(): void {
    if (this.playing) this.#ticker.stop();
    else this.#ticker.tick();
    this.store.update({});
  }

  #advance(seconds: number): void {
    const { duration } = this;
    if (duration === 0) return this.toggle();
    this.store.update({ time: Number((((this.store.state.time ?? 0) + seconds) % duration).toFixed(3)) });
  }
}
