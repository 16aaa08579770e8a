import untyped from "jstat";

/** The part of jStat that is used here. It ships no types. */
const jStat = untyped as {
  mean(values: readonly number[]): number;
  median(values: readonly number[]): number;
  variance(values: readonly number[], ofSample: true): number;
  percentile(values: readonly number[], share: number): number;
  studentt: { inv(probability: number, freedom: number): number };
  normal: { cdf(x: number, mean: 0, deviation: 1): number; pdf(x: number, mean: 0, deviation: 1): number };
};

export const mean = (values: readonly number[]): number => jStat.mean(values);
export const median = (values: readonly number[]): number => jStat.median(values);
export const normalCdf = (x: number): number => jStat.normal.cdf(x, 0, 1);
export const normalPdf = (x: number): number => jStat.normal.pdf(x, 0, 1);

export const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

/** The value below which lies `share` of the weight, taking each value's weight as centred on it. */
export function weightedMedian(values: readonly number[], weights: readonly number[], share = 0.5): number {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let left = share * weights.reduce((sum, weight) => sum + weight, 0) - weights[order[0]] / 2;
  for (let i = 1; i < order.length; i++) {
    const gap = (weights[order[i - 1]] + weights[order[i]]) / 2;
    if (left < gap) return values[order[i - 1]] + (values[order[i]] - values[order[i - 1]]) * Math.max(left, 0) / gap;
    left -= gap;
  }
  return values[order.at(-1)!];
}

/** Half the interquartile range. */
export function spread(values: readonly number[]): number {
  return values.length < 2 ? 0 : (jStat.percentile(values, 0.75) - jStat.percentile(values, 0.25)) / 2;
}

/** A figure, the variance of its error, and the degrees of freedom behind that variance. */
export interface Estimate {
  value: number;
  variance: number;
  freedom: number;
}

/** The mean of two or more samples. */
export function estimateMean(samples: readonly number[]): Estimate {
  return {
    value: mean(samples),
    variance: jStat.variance(samples, true) / samples.length,
    freedom: samples.length - 1,
  };
}

/**
 * The means of groups of two or more samples that are about equally noisy. Each group's variance is taken to be at
 * least that of them all, which gives even a small group their degrees of freedom.
 */
export function estimateMeans(groups: readonly (readonly number[])[]): Estimate[] {
  const estimates = groups.map(estimateMean);
  const freedom = estimates.reduce((sum, each) => sum + each.freedom, 0);
  const pooled = estimates.reduce((sum, each, i) => sum + each.variance * groups[i].length * each.freedom, 0) / freedom;
  return estimates.map(({ value, variance }, i) => ({
    value,
    variance: Math.max(variance, pooled / groups[i].length),
    freedom,
  }));
}

/** The mean of the middle 80% of two or more samples, with Tukey and McLaughlin's variance. Stalls do not move it. */
export function estimateTrimmedMean(samples: readonly number[]): Estimate {
  const sorted = samples.toSorted((a, b) => a - b);
  const cut = Math.floor(sorted.length / 10);
  const kept = sorted.slice(cut, sorted.length - cut);
  const { variance } = estimateMean(sorted.map((value) => Math.min(Math.max(value, kept[0]), kept.at(-1)!)));
  return { value: mean(kept), variance: variance * (sorted.length / kept.length) ** 2, freedom: kept.length - 1 };
}

/** `b` less `a`, with Welch's degrees of freedom. */
export function estimateDifference(a: Estimate, b: Estimate): Estimate {
  const variance = a.variance + b.variance;
  const freedom = variance ** 2 / (a.variance ** 2 / a.freedom + b.variance ** 2 / b.freedom) || a.freedom + b.freedom;
  return { value: b.value - a.value, variance, freedom };
}

/** The two-sided Student's t interval that holds the true figure with the given probability. */
export function interval({ value, variance, freedom }: Estimate, confidence: number): [number, number] {
  const half = jStat.studentt.inv((1 + confidence) / 2, freedom) * Math.sqrt(variance);
  return [value - half, value + half];
}
