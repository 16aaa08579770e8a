/** Keeps one value for as long as it is asked for with the same inputs, and disposes of it when it is replaced. */
export class Last<T> implements Disposable {
  #held?: { inputs: readonly unknown[]; value: T };

  get value(): T | undefined {
    return this.#held?.value;
  }

  holds(inputs: readonly unknown[]): boolean {
    return !!this.#held?.inputs.every((input, i) => input === inputs[i]);
  }

  /** The old value goes first, since two sets of maps may not fit where one does. */
  of(inputs: readonly unknown[], make: () => T): T {
    if (!this.holds(inputs)) {
      this[Symbol.dispose]();
      this.#held = { inputs, value: make() };
    }
    return this.#held!.value;
  }

  /** As `of`. Calls must not overlap. */
  async awaited(inputs: readonly unknown[], make: () => Promise<T>): Promise<T> {
    if (!this.holds(inputs)) {
      this[Symbol.dispose]();
      this.#held = { inputs, value: await make() };
    }
    return this.#held!.value;
  }

  [Symbol.dispose](): void {
    (this.value as Partial<Disposable> | undefined)?.[Symbol.dispose]?.();
    this.#held = undefined;
  }
}
