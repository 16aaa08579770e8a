// The filters of ꟻLIP: Andersson et al., "ꟻLIP: A Difference Evaluator for Alternating Images" (2020).
import { SHADERS } from "../shaders.ts";

/** A 0.7 m wide 4K monitor seen from 0.7 m, as in the paper. */
const PIXELS_PER_DEGREE = 3840 * Math.PI / 180;
/** The paper's a and b for each Gaussian of the eye's contrast sensitivity: Yy's, Cx's, and the two of Cz. */
const SENSITIVITIES = [[1, 0.0047], [1, 0.0053], [34.1, 0.04], [13.5, 0.025]];
/** The width of the eye's edge detector, in degrees. */
const FEATURE_WIDTH = 0.082;

export const RADIUS: number = SHADERS.constant("study/accuracy/flip", "RADIUS");
export const RUN: number = SHADERS.constant("study/accuracy/flip", "RUN");

const OFFSETS = Array.from({ length: 2 * RADIUS + 1 }, (_, i) => i - RADIUS);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Scales the positive weights to add up to 1, and the negative ones to -1. */
function balanced(weights: number[]): number[] {
  const totals = [1, -1].map((sign) => sum(weights.map((weight) => Math.max(sign * weight, 0))));
  return weights.map((weight) => weight && weight / totals[Number(weight < 0)]);
}

/** Each Gaussian is applied along rows and again down columns, so it carries the root of its share of the channel. */
function colorFilters(): number[][] {
  const bells = SENSITIVITIES.map(([, b]) =>
    OFFSETS.map((x) => Math.exp(-((Math.PI * x / PIXELS_PER_DEGREE) ** 2) / b))
  );
  const [, , wide, narrow] = SENSITIVITIES.map(([a, b], i) => a * Math.sqrt(Math.PI / b) * sum(bells[i]) ** 2);
  const shares = [1, 1, wide / (wide + narrow), narrow / (wide + narrow)];
  return bells.map((bell, i) => balanced(bell).map((weight) => weight * Math.sqrt(shares[i])));
}

function featureFilters(): number[][] {
  const deviation = FEATURE_WIDTH * PIXELS_PER_DEGREE / 2;
  const bell = (x: number) => Math.abs(x) > Math.ceil(3 * deviation) ? 0 : Math.exp(-((x / deviation) ** 2) / 2);
  const slope = (x: number) => -x * bell(x);
  const curve = (x: number) => ((x / deviation) ** 2 - 1) * bell(x);
  return [slope, bell, curve, bell].map((shape) => balanced(OFFSETS.map(shape)));
}

/** The `weights` of `flip.wesl`. */
export function flipWeights(): Float32Array<ArrayBuffer> {
  const filters = [...colorFilters(), ...featureFilters()];
  const taps = Array.from({ length: 2 * RADIUS + RUN }, (_, tap) => filters.map((weights) => weights[tap] ?? 0));
  return Float32Array.from(taps.flat());
}
