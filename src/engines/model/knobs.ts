// How an engine describes what is worth searching.
import type { Box, Vec3 } from "../../cascades/vector.ts";
import type { Value, Values } from "../parameters.ts";

/** One dimension of a search. If it has a parameter's name, it sets that parameter. */
export interface Knob {
  values: readonly Value[];
  /** An index into `values`. */
  start: number;
  /** Whether the values lie along a scale, so that a search can step along them. Otherwise each is tried. */
  ordered?: boolean;
  /** `bias` knobs cure acne and leaks, and come first. `shape` knobs change the maps so much that the others must follow. */
  kind?: "bias" | "shape";
  /** For each value, the mean ꟻLIP that it costs in other views, beyond what the search's own views show. */
  tolls?: readonly number[];
}

/** What is being tuned for. Lengths are in world units. */
export interface Extent {
  /** The greatest view depth at which a view shows a receiver. */
  reach: number;
  /** The bounds of the scene, and their diagonal. */
  bounds: Box;
  diagonal: number;
  /**
   * Points that the camera sees along the whole of its path, each with how far away it is then, whether a shadow
   * falls on it, and whether the search's own views have it.
   */
  seen: readonly { point: Vec3; distance: number; shaded: boolean; tuned: boolean }[];
  /** The way the light travels, if that is known and never changes. */
  sun?: Vec3;
  orthographic: boolean;
  /** Whether every caster is a closed solid, so that its back faces cast the whole of its shadow. */
  closed: boolean;
  /** Whether every caster is double-sided, and whether every receiver has normals. */
  doubleSided: boolean;
  hasNormals: boolean;
}

export interface Search<V extends Values> {
  knobs(extent: Extent): Record<string, Knob>;
  /** Other places to start from, where one knob helps only if others move with it. Numbers go to the nearest rung. */
  starts?: readonly Values[];
  /**
   * The knob whose values run from the sharpest filter to the widest; the parameters that it sets; and where a search
   * for a smooth look starts. That search leaves the knobs which are `held` where they start.
   */
  filter: { knob: string; parameters: readonly string[]; smooth: Values; held?: readonly string[] };
  /** The parameters that several knobs choose between them. Unlike those of `derive`, they may change the memory. */
  choose?(knobs: Readonly<Record<string, number>>): Partial<V>;
  /**
   * The parameters that follow from the other knobs. These are in units such as texels, so that a bias which suits
   * one size or distance suits the next. `values` has the rest, and `pinned` says what the user has fixed.
   */
  derive(knobs: Readonly<Record<string, number>>, values: V, context: Extent & { pinned: Partial<V> }): Partial<V>;
  /** False for a size of map that the engine draws worse than a slightly smaller one. */
  suits?(values: V): boolean;
  /** The parameters that cure acne, in their own units, for mending the engine's defaults. */
  biases(extent: Extent): Record<string, Knob>;
  /** What has to be set as well before the defaults give any shadows. */
  essentials?(extent: Extent): Partial<V>;
}

/** To `digits` significant digits, so that a value is tried just as it is printed. */
export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));

export function nearestRung(values: readonly Value[], value: Value): number {
  const gaps = values.map((each) =>
    typeof value === "number" ? Math.abs(Number(each) - value) : Number(each !== value)
  );
  return gaps.indexOf(Math.min(...gaps));
}

/** Each of `values` is tried. The first is where the search starts. */
export const anyOf = (values: readonly Value[], kind?: Knob["kind"]): Knob => ({ values, start: 0, kind });

export const along = (values: readonly number[], start: number, kind?: Knob["kind"]): Knob => (
  { values, start: nearestRung(values, start), ordered: true, kind }
);

/** From `low` up to `high`, each `ratio` times the last. */
export function rungs(low: number, high: number, ratio: number): number[] {
  const steps = Math.round(Math.log(high / low) / Math.log(ratio));
  return Array.from({ length: steps + 1 }, (_, i) => rounded(high / ratio ** (steps - i)));
}

/** Error rises steeply once a bias is too small, and gently once it is too large; steps of a fifth find the foot. */
const BIAS_RATIO = 1.2;

/** A bias: 0, or from `low` up to `high`. */
export const bias = (low: number, high: number, start: number): Knob =>
  along([0, ...rungs(low, high, BIAS_RATIO)], start, "bias");

/** A bias that may have either sign. */
export function signedBias(low: number, high: number, start: number): Knob {
  const above = rungs(low, high, 1.5);
  return along([...above.map((value) => -value).reverse(), 0, ...above], start, "bias");
}

/** A bias in an engine's own units, of which little is known: 0, or from a thousandth of `most` up to that. */
export const rawBias = (most: number): Knob =>
  along([0, ...rungs(most / 1000, most, 1.4).map((value) => rounded(value, 2))], most / 30, "bias");

/** About the ꟻLIP of a pixel whose shadow is missing. */
const MISSING = 0.6;

/**
 * Where shadows end: a little beyond all that is seen, which leaves room for a fade, or anywhere nearer. A few views
 * may happen to see little that is far, so a distance is also charged for the shadows that it loses along the path.
 * `losesAt` gives the test of whether a point has none, when shadows end somewhere.
 */
export function distance(
  { reach, seen }: Extent,
  losesAt = (end: number) => ({ distance }: Extent["seen"][number]): boolean => distance > end,
): Knob {
  const shaded = seen.filter(({ shaded }) => shaded);
  const tuned = seen.filter(({ tuned }) => tuned).length;
  const ends = rungs(reach / 1000, 1.25 * shaded.reduce((most, { distance }) => Math.max(most, distance), reach), 1.1);
  const tolls = ends.map((end) => {
    const lost = shaded.filter(losesAt(end));
    return MISSING * Math.max(lost.length / seen.length - lost.filter(({ tuned }) => tuned).length / tuned, 0) || 0;
  });
  return { ...along(ends, reach), tolls };
}

/** The weight of the logarithmic term in the practical split. Near 1 a little more matters much. */
export const LAMBDA: Knob = along(
  [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.67, 0.74, 0.8, 0.85, 0.89, 0.92, 0.95, 0.97, 1],
  0.74,
);

const SPLIT_RATIO = along(rungs(0.08, 0.8, 1.12), 0.4);

/** Each split as a share of the next, from the farthest inward. */
export const SPLITS: Record<string, Knob> = { farSplit: SPLIT_RATIO, middleSplit: SPLIT_RATIO, nearSplit: SPLIT_RATIO };

/** The splits of `cascades` cascades that the `SPLITS` knobs give, as rising shares of the shadow distance. */
export function splitShares({ farSplit, middleSplit, nearSplit }: Record<string, number>, cascades: number): number[] {
  let share = 1;
  return Array.from({ length: cascades - 1 }, (_, i) => rounded(share *= [farSplit, middleSplit][i] ?? nearSplit))
    .reverse();
}
