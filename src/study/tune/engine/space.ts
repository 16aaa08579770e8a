// The configurations that a search of an engine can reach, as points along its knobs.

import { defaultsOf, type EngineSettings, layoutOf, resolveEngine, type Sampling } from "../../../engines/config.ts";
import { type EngineName, ENGINES } from "../../../engines/engines.ts";
import { anyOf, type Extent, type Knob, nearestRung } from "../../../engines/model/knobs.ts";
import { mapBytesOf } from "../../../engines/model/memory.ts";
import type { Value, Values } from "../../../engines/parameters.ts";
import { InputError } from "../../../errors.ts";
import type { Axis } from "../../sweep/axes.ts";
import type { Point } from "../descent.ts";
import type { Look } from "../search.ts";

/** A size that need not be a power of two is a multiple of this, so that an atlas still halves evenly. */
const SIZE_STEP = 8;

/** A size that the engine draws badly gives way to one of this many below it. */
const MOST_SKIPPED = 16;

export interface SpaceOptions {
  engine: EngineName;
  pinned: Values;
  /** If there are any, only these are searched. */
  axes: readonly Axis[];
  extent: Extent;
  /** The adapter's widest texture. */
  widest: number;
  sampling?: Sampling;
}

export class Space {
  readonly knobs: Readonly<Record<string, Knob>>;
  /** The knob that runs from the sharpest filter to the widest. There is none if the user has fixed the filter. */
  readonly filter?: string;
  readonly #pinned: Values;

  /** `direct` are knobs that set parameters of their own names, in place of the engine's usual ones. */
  constructor(readonly options: SpaceOptions, readonly direct = knobsAlong(options)) {
    const { engine, pinned, extent } = options;
    const { filter, knobs } = ENGINES[engine].search;
    // An empty list says only that none was given.
    this.#pinned = Object.fromEntries(Object.entries(pinned).filter(([, value]) => `${value}` !== ""));
    this.knobs = direct ?? knobs(extent);
    const knob = direct
      ? filter.parameters.find((name) => name in direct)
      : filter.parameters.some((name) => name in pinned)
      ? undefined
      : filter.knob;
    const widest = knob && this.at({ ...this.#pointAt({}), [knob]: this.knobs[knob].values.length - 1 }, 0);
    if (widest && layoutOf(widest).kernel.taps > 1) this.filter = knob;
  }

  /** The knobs that make a look smooth, which a search for the least error would undo. */
  get smoothing(): string[] {
    const { held = [] } = ENGINES[this.options.engine].search.filter;
    return this.filter ? [this.filter, ...held.filter((name) => name in this.knobs)] : [];
  }

  #pointAt(given: Values): Point {
    return Object.fromEntries(
      Object.entries(this.knobs)
        .map(([name, { values, start }]) => [name, name in given ? nearestRung(values, given[name]) : start]),
    );
  }

  /** Where a search starts from. The first is the usual place. */
  starts(look?: Look): Point[] {
    const { starts = [], filter: { knob, smooth } } = ENGINES[this.options.engine].search;
    if (this.direct) return [this.#pointAt(look === "smooth" ? smooth : {})];
    const isOffered = (start: Values) =>
      Object.entries(start).every(([name, value]) =>
        typeof value === "number" || this.knobs[name].values.includes(value)
      );
    return [{}, ...starts.filter(isOffered)]
      .map((start) => this.#pointAt(look === "smooth" ? { ...smooth, ...start, [knob]: smooth[knob] } : start));
  }

  /** `values` with the largest maps that take no more than `bytes`, or else the smallest. */
  sized(values: Values, bytes: number): Values {
    const { engine, widest } = this.options;
    const { parameters, search, sweep: { size: { name } } } = ENGINES[engine];
    const domain = parameters[name];
    if (domain.type !== "integer") throw new Error(`${name} is no size`);
    const larger = (size: number) => domain.powerOfTwo ? 2 * size : size + SIZE_STEP;
    const fits = (size: number) =>
      size <= Math.min(domain.max, widest) && mapBytesOf({ engine, set: { ...values, [name]: size } }) <= bytes;
    const sizes = [domain.min];
    while (fits(larger(sizes.at(-1)!))) sizes.push(larger(sizes.at(-1)!));
    const largest = sizes.slice(-MOST_SKIPPED).map((size) => ({ ...values, [name]: size }));
    return largest.findLast((each) => search.suits?.(each)) ?? largest.at(-1)!;
  }

  /** The configuration at `point` whose maps fill `bytes`. There is none if it contradicts what is pinned. */
  at(point: Point, bytes: number): EngineSettings | undefined {
    const { engine, extent, sampling } = this.options;
    const { parameters, search, sweep } = ENGINES[engine];
    const pinned = this.#pinned;
    const turned = Object.entries(point).map(([name, rung]) => [name, this.knobs[name].values[rung]] as const);
    const named = Object.fromEntries(turned.filter(([name]) => name in parameters));
    try {
      if (this.direct) return resolveEngine(engine, { set: { ...pinned, ...named }, ...sampling });
      const knobs = Object.fromEntries(turned) as Record<string, number>;
      const chosen = { ...defaultsOf(engine), ...named, ...search.choose?.(knobs) as Values, ...pinned };
      const values = sweep.size.name in pinned ? chosen : this.sized(chosen, bytes);
      const derived = search.derive(knobs, values, { ...extent, pinned });
      return resolveEngine(engine, { set: { ...values, ...derived, ...pinned }, ...sampling });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** A knob for each axis, if there are any. A filter's values are put in order of width. */
function knobsAlong({ engine, axes }: SpaceOptions): Record<string, Knob> | undefined {
  const { parameters } = ENGINES[engine].search.filter;
  const knobs = axes.map(({ name, values }) => {
    const taps = (value: Value) => layoutOf({ engine, set: { ...defaultsOf(engine), [name]: value } }).kernel.taps;
    const byWidth = (a: Value, b: Value) => taps(a) - taps(b) || Number(a) - Number(b) || 0;
    return [name, anyOf(parameters.includes(name) ? (values as Value[]).toSorted(byWidth) : values as Value[])];
  });
  return knobs.length > 0 ? Object.fromEntries(knobs) : undefined;
}
