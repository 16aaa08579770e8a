import { InputError } from "../../errors.ts";
import { ONE_TAP, TENT_5 } from "../model/kernels.ts";
import { choice, integer, list, number, powerOfTwo, UNBOUNDED, type ValuesOf } from "../parameters.ts";

const MOST_CASCADES = 4;

/** Each filtering method's kernel. */
export const METHODS = {
  Hardware2x2: ONE_TAP,
  Gaussian: TENT_5,
  Temporal: { module: "engines/bevy/spiral", taps: 8 },
} as const;

export const PARAMETERS = {
  size: powerOfTwo(2048, 16, 16384, "`DirectionalLightShadowMap.size`: texels along each side of a cascade's map"),
  num_cascades: integer(4, 1, MOST_CASCADES, "How many maps share the view"),
  minimum_distance: number(0.1, 0, UNBOUNDED, "Where the first cascade starts"),
  maximum_distance: number(150, 1e-6, UNBOUNDED, "Where shadows end"),
  first_cascade_far_bound: number(10, 1e-6, UNBOUNDED, "Where the first cascade ends; the rest grow by one ratio"),
  bounds: list(UNBOUNDED, MOST_CASCADES, "Where each cascade ends, in place of the count and those two distances"),
  overlap_proportion: number(0.2, 0, 0.999, "The share of each cascade's distance that blends into the next"),
  shadow_depth_bias: number(0.02, -UNBOUNDED, UNBOUNDED, "World units that a receiver moves toward the sun"),
  shadow_normal_bias: number(
    1.8,
    -UNBOUNDED,
    UNBOUNDED,
    "How far a receiver moves along its normal, in diagonals of a texel",
  ),
  ShadowFilteringMethod: choice("Gaussian", METHODS, "The camera's filter. Temporal is one frame of it, without TAA"),
};

export type Bevy = ValuesOf<typeof PARAMETERS>;

/** Where each cascade ends. */
export function boundsOf(values: Bevy): readonly number[] {
  const { bounds, num_cascades: count, first_cascade_far_bound: first, maximum_distance: last } = values;
  if (bounds.length > 0) return bounds;
  return count === 1 ? [last] : Array.from({ length: count }, (_, i) => first * (last / first) ** (i / (count - 1)));
}

/** Bounds, and the builder's way of placing them, each take the place of the other. */
export function implied(some: Partial<Bevy>): Partial<Bevy> {
  if (some.bounds?.length) return { num_cascades: some.bounds.length };
  return (some.num_cascades ?? some.first_cascade_far_bound ?? some.maximum_distance) === undefined
    ? {}
    : { bounds: [] };
}

export function check(values: Bevy): void {
  const { minimum_distance: start, num_cascades: count } = values;
  const bounds = boundsOf(values);
  if (bounds.length !== count) {
    throw new InputError(
      `--set bounds=${bounds} makes ${bounds.length} cascades, not ${count}. Leave num_cascades out.`,
    );
  }
  if (bounds.every((bound, i) => bound > (bounds[i - 1] ?? start))) return;
  throw new InputError(
    `Bevy's cascades would run from ${start} to ${bounds[0]}, and end at ${bounds.at(-1)}. ` +
      "Make minimum_distance, first_cascade_far_bound and maximum_distance rise.",
  );
}
