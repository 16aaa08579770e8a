// The values that a slider stops at. A declared range says what is valid, which is often far wider than what is useful.
import { type Parameter, UNBOUNDED } from "../../engines/parameters.ts";
import type { Declaration } from "../../settings/settings.ts";

/** Rising numbers. A distance has `auto` after them. */
export type Scale = readonly (number | "auto")[];

/** Round numbers, each about a tenth more than the last. */
const DECADE = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9];

/** A wider map takes gigabytes with a few cascades, which is too much to ask for by a slip of the hand. */
const WIDEST_MAP = 8192;
/** A whole number with no more values than this is a count, and a stop is kept for each. */
const MOST_COUNTED = 64;
/** Texels and degrees are of little use beyond this. */
const MOST_TEXELS = 30;
/** The useful sizes of a bias that is a share of a map's depth. */
const DEPTH_SHARES = [1e-6, 0.03] as const;
/** Any other bias has this ratio between its greatest size and its least. */
const BIAS_SPAN = 1e4;

const tidy = (value: number): number => Number(value.toPrecision(10));

export const linear = (least: number, most: number, step: number): number[] =>
  Array.from({ length: Math.round((most - least) / step) + 1 }, (_, i) => tidy(least + i * step));

/** The round numbers from `least` to `most`, both of which are above 0. */
export function logarithmic(least: number, most: number): number[] {
  return linear(Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)), 1)
    .flatMap((power) => DECADE.map((digits) => Number(`${digits}e${power}`)))
    .filter((value) => value >= least && value <= most);
}

/** `sizes`, with zero and their negatives as far as `min` allows. */
const mirrored = (sizes: number[], min: number): number[] =>
  [...sizes.map((size) => -size).reverse(), 0, ...sizes].filter((value) => value >= min);

function wholeNumbers(min: number, max: number, powerOfTwo?: boolean): number[] {
  if (max - min <= MOST_COUNTED) return linear(min, max, 1);
  return linear(Math.ceil(Math.log2(min)), Math.log2(WIDEST_MAP), 1)
    .flatMap((power) => (powerOfTwo ? [1] : [1, 1.25, 1.5, 1.75]).map((factor) => factor * 2 ** power))
    .filter((size) => size <= Math.min(max, WIDEST_MAP));
}

function biases(min: number, max: number, usual: number, extent: number): number[] {
  if (min < 0 && max <= 1) return logarithmic(...DEPTH_SHARES);
  // One that has no limit is in world units, unless a default of 1 or more shows that it is in texels.
  const isLength = max === UNBOUNDED && usual < 1;
  const most = isLength ? Math.max(extent / 30, 10 * usual) : Math.min(max, MOST_TEXELS);
  return logarithmic(Math.min(most / BIAS_SPAN, usual / 10 || Infinity), most);
}

const lengths = (usual: number, extent: number): number[] =>
  logarithmic(Math.min(extent / 1000, usual || Infinity), Math.max(4 * extent, usual));

/** The scale of a setting or a parameter, if it is a single number. Lengths go by `extent`, the size of the scene. */
export function scaleOf(name: string, declared: Declaration<unknown> | Parameter, extent: number): Scale | undefined {
  if (declared.type === "distance") return [...lengths(0, extent), "auto"];
  if (declared.type !== "number" && declared.type !== "integer") return undefined;
  const { min, max } = declared;
  const usual = Math.abs(Number(declared.default));
  if (declared.type === "integer") return wholeNumbers(min, max, "powerOfTwo" in declared && declared.powerOfTwo);
  if (/bias/i.test(name)) return mirrored(biases(min, max, usual, extent), min);
  if (max === UNBOUNDED) return mirrored(lengths(usual, extent), min);
  if (max <= 1) return linear(min, max, 0.01).filter((share) => share <= max);
  return mirrored(logarithmic(0.1, Math.min(max, MOST_TEXELS)), min);
}

/** The index of the stop that is nearest to a value, which is given as text. */
export function nearestStop(scale: Scale, text: string): number {
  const gaps = scale.map((stop) => `${stop}` === text ? -1 : Math.abs(Number(stop) - Number(text)));
  return Math.max(gaps.indexOf(Math.min(...gaps.filter((gap) => !Number.isNaN(gap)))), 0);
}
