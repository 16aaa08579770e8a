// Bookkeeping for things that come and go, so that what one leaves is given to the next.

interface Range {
  start: number;
  end: number;
}

/** Hands out ranges of an address space, by first fit. */
export class Heap {
  /** Where the last range in use ends. */
  end = 0;
  /** The ranges in use, by their aligned starts. Each includes the padding before that. */
  readonly #ranges = new Map<number, Range>();
  /** The unused ranges before `end`, in rising order. No two touch. */
  readonly #gaps: Range[] = [];

  /** The start of a new range, which is a multiple of `align`. There is none if the range would pass `limit`. */
  allocate(wanted: number, align = 1, limit = Infinity): number | undefined {
    const length = Math.max(wanted, 1);
    const aligned = (at: number) => Math.ceil(at / align) * align;
    const index = this.#gaps.findIndex((gap) => aligned(gap.start) + length <= gap.end);
    const from = this.#gaps[index]?.start ?? this.end;
    const start = aligned(from);
    if (start + length > limit) return undefined;
    if (index < 0) this.end = start + length;
    else if (start + length < this.#gaps[index].end) this.#gaps[index].start = start + length;
    else this.#gaps.splice(index, 1);
    this.#ranges.set(start, { start: from, end: start + length });
    return start;
  }

  free(start: number): void {
    const gaps = this.#gaps;
    const gap = this.#ranges.get(start)!;
    this.#ranges.delete(start);
    let index = gaps.findLastIndex((other) => other.start < start) + 1;
    if (gaps[index]?.start === gap.end) gap.end = gaps.splice(index, 1)[0].end;
    if (gaps[index - 1]?.end === gap.start) gap.start = gaps.splice(--index, 1)[0].start;
    if (gap.end === this.end) this.end = gap.start;
    else gaps.splice(index, 0, gap);
  }
}

/** Hands out small whole numbers. */
export class Ids {
  readonly #unused: number[] = [];

  /** Every number that has been handed out is below `count`. */
  constructor(public count = 0) {}

  /** The one that `take` will give. */
  get next(): number {
    return this.#unused.at(-1) ?? this.count;
  }

  take(): number {
    return this.#unused.pop() ?? this.count++;
  }

  give(id: number): void {
    this.#unused.push(id);
  }
}

type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** `array` if it holds `length` elements, and otherwise a longer one that starts with the same. */
export function atLeast<T extends Numbers>(array: T, length: number): T {
  if (array.length >= length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.max(length, Math.ceil(1.5 * array.length)));
  longer.set(array);
  return longer;
}
