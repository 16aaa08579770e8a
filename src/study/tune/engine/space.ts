// The configurations that a search of an engine can reach, as points along its knobs.
import { defaultsOf, type EngineSettings, resolveEngine } from "../../../engines/config.ts";
import { type EngineName, ENGINES } from "../../../engines/engines.ts";
import { anyOf, type Extent, type Knob, nearestRung } from "../../../engines/model/knobs.ts";
import { mapBytesOf } from "../../../engines/model/memory.ts";
import type { Value, Values } from "../../../engines/parameters.ts";
import { InputError } from "../../../errors.ts";
import type { Axis } from "../../sweep/axes.ts";
import type { Point } from "../descent.ts";

/** A size that need not be a power of two is a multiple of this, so that an atlas still halves evenly. */
const SIZE_STEP = 8;

export interface SpaceOptions {
  engine: EngineName;
  pinned: Values;
  /** If there are any, only these are searched. */
  axes: readonly Axis[];
  extent: Extent;
  /** The adapter's widest texture. */
  widest: number;
}

export class Space {
  readonly knobs: Readonly<Record<string, Knob>>;
  /** The first is the usual one. */
  readonly starts: Point[];
  readonly #pinned: Values;

  constructor(readonly options: SpaceOptions) {
    const { engine, pinned, axes, extent } = options;
    const { search } = ENGINES[engine];
    // An empty list says only that none was given.
    this.#pinned = Object.fromEntries(Object.entries(pinned).filter(([, value]) => `${value}` !== ""));
    this.knobs = axes.length > 0
      ? Object.fromEntries(axes.map(({ name, values }) => [name, anyOf(values as Value[])]))
      : search.knobs(extent);
    const starts: Values[] = [{}, ...axes.length > 0 ? [] : search.starts ?? []];
    this.starts = starts.map((given) =>
      Object.fromEntries(
        Object.entries(this.knobs)
          .map(([name, { values, start }]) => [name, name in given ? nearestRung(values, given[name]) : start]),
      )
    );
  }

  /** The largest maps that take no more than `bytes`, or else the smallest. */
  #sized(values: Values, bytes: number): Values {
    const { engine, widest } = this.options;
    const { parameters, sweep: { size: { name } } } = ENGINES[engine];
    const domain = parameters[name];
    if (domain.type !== "integer") throw new Error(`${name} is no size`);
    const larger = (size: number) => domain.powerOfTwo ? 2 * size : size + SIZE_STEP;
    const fits = (size: number) =>
      size <= Math.min(domain.max, widest) && mapBytesOf({ engine, set: { ...values, [name]: size } }) <= bytes;
    let size = domain.min;
    while (fits(larger(size))) size = larger(size);
    return { ...values, [name]: size };
  }

  /** The configuration at `point` whose maps fill `bytes`. There is none if it contradicts what is pinned. */
  at(point: Point, bytes: number): EngineSettings | undefined {
    const { engine, axes, extent } = this.options;
    const { parameters, search, sweep } = ENGINES[engine];
    const pinned = this.#pinned;
    const turned = Object.entries(point).map(([name, rung]) => [name, this.knobs[name].values[rung]] as const);
    const direct = Object.fromEntries(turned.filter(([name]) => name in parameters));
    try {
      if (axes.length > 0) return resolveEngine(engine, { set: { ...pinned, ...direct } });
      const chosen = { ...defaultsOf(engine), ...direct, ...pinned };
      const values = sweep.size.name in pinned ? chosen : this.#sized(chosen, bytes);
      const derived = search.derive(Object.fromEntries(turned) as Record<string, number>, values, {
        ...extent,
        pinned,
      });
      return resolveEngine(engine, { set: { ...values, ...derived, ...pinned } });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}
