/** A split's place: a distance from the camera, or a share of the shadowed range such as `"20%"`. */
export type SplitPoint = number | `${number}%`;

/** The settings that place splits. */
export interface SplitOptions {
  split: "uniform" | "log" | "blend" | "manual" | "adaptive";
  cascades: number;
  lambda: number;
  splits: readonly SplitPoint[];
}

/** Stands in for a near plane of 0 in the logarithmic term, as a share of the far distance. */
const SMALLEST_NEAR = 1e-4;

/**
 * The weight of the logarithmic term. That term matches texels to pixels as they grow with distance; orthographic
 * pixels do not grow, so there the same reasoning gives uniform splits.
 */
export function logWeight({ split, lambda }: SplitOptions, orthographic: boolean): number {
  if (orthographic || split === "uniform") return 0;
  return split === "log" ? 1 : lambda;
}

/** The N + 1 distances that bound N cascades, from `near` to `far`. Manual splits are clamped to that range. */
export function splitDistances(options: SplitOptions, near: number, far: number, orthographic = false): number[] {
  const lambda = logWeight(options, orthographic);
  const logNear = near > 0 ? near : far * SMALLEST_NEAR;
  const inner = options.split === "manual"
    ? options.splits.map((at) => typeof at === "number" ? at : near + (far - near) * parseFloat(at) / 100)
    : Array.from({ length: options.cascades - 1 }, (_, i) => {
      const share = (i + 1) / options.cascades;
      return lambda * logNear * (far / logNear) ** share + (1 - lambda) * (near + (far - near) * share);
    });
  return [near, ...inner.map((distance) => Math.min(Math.max(distance, near), far)), far];
}
