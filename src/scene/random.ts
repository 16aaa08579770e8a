function scramble(bits: number): number {
  bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
  bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
  return bits ^ bits >>> 16;
}

/** A number from 0 up to 1 that depends only on three integers, so that it can be looked up in any order. */
export function hash(a: number, b: number, c: number): number {
  return (scramble(scramble(scramble(a + 0x9e3779b9) + b) + c) >>> 0) / 2 ** 32;
}

/** A repeatable stream of random choices. */
export class Random {
  #drawn = 0;

  constructor(readonly seed: number) {}

  between(low: number, high: number): number {
    return low + (high - low) * hash(this.seed, this.#drawn++, 0);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  angle(): number {
    return this.between(0, 2 * Math.PI);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.between(0, choices.length))];
  }
}
