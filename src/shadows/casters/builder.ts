// Spreads long work over time, a short slice in each frame and between frames, so that a game does not freeze.

import { finish, type Steps } from "../../geometry/steps.ts";

/** The length of a slice, in milliseconds. */
const SLICE_MS = 3;

export class Builder implements Disposable {
  /** By the numbers of their meshes, in the order that they came. */
  readonly #queue = new Map<number, Steps>();
  readonly #waiting: { resolve(): void; reject(error: unknown): void }[] = [];
  /** The first failure that no one has yet been told of. */
  #failure?: { error: unknown };
  #timer?: ReturnType<typeof setTimeout>;

  /** Unless it `spreads` its work, it does each piece at once. */
  constructor(readonly spreads: boolean) {}

  get isBusy(): boolean {
    return this.#queue.size > 0;
  }

  has(mesh: number): boolean {
    return this.#queue.has(mesh);
  }

  add(mesh: number, steps: Steps): void {
    if (!this.spreads) return finish(steps);
    this.#queue.set(mesh, steps);
    this.#schedule();
  }

  cancel(mesh: number): void {
    if (this.#queue.delete(mesh)) this.#schedule();
  }

  /** Settles once nothing is left to do. It rejects if any work has failed since it last did. */
  idle(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#schedule();
    });
  }

  /** Does all that is waiting, however long it takes. */
  finish(): void {
    this.work(Infinity);
  }

  /** Works for one slice. */
  work(ms: number = SLICE_MS): void {
    if (this.#queue.size === 0) return;
    const end = performance.now() + ms;
    for (const [mesh, steps] of this.#queue) {
      try {
        while (!steps.next().done) if (performance.now() >= end) return;
      } catch (error) {
        this.#failure ??= { error };
      }
      this.#queue.delete(mesh);
    }
    this.#schedule();
  }

  #schedule(): void {
    if (this.#queue.size > 0) {
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        this.work();
        this.#schedule();
      });
      return;
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const failure = this.#failure;
    if (this.#waiting.length > 0) this.#failure = undefined;
    for (const { resolve, reject } of this.#waiting.splice(0)) failure ? reject(failure.error) : resolve();
  }

  [Symbol.dispose](): void {
    this.#queue.clear();
    this.#schedule();
  }
}
