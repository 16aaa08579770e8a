/** A longer gap is a stall or a hidden tab, and is not made up for with a leap. */
const LONGEST_SECONDS = 0.5;

/** While it runs, calls `advance` at each of the browser's frames with the seconds since the last. */
export class Ticker {
  #last = 0;
  #request?: number;

  constructor(private readonly advance: (seconds: number) => void) {}

  get running(): boolean {
    return this.#request !== undefined;
  }

  /** Starts it, or brings it up to date. */
  tick(): void {
    const now = performance.now();
    const seconds = this.running ? Math.min((now - this.#last) / 1000, LONGEST_SECONDS) : 0;
    this.stop();
    this.#last = now;
    this.#request = requestAnimationFrame(() => this.tick());
    if (seconds > 0) this.advance(seconds);
  }

  stop(): void {
    if (this.#request !== undefined) cancelAnimationFrame(this.#request);
    this.#request = undefined;
  }
}
