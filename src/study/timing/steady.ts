// Takes the machine's changing speed out of times that were taken in turn.
//
// The logarithm of a time is taken to be its rival's own, plus the machine's load at that moment, plus noise. The load
// is read off the rivals that ran just before and after, each against its own usual time, so every rival is an anchor
// for the others. The two are fitted in alternation.
import { type Estimate, median, weightedMedian } from "../statistics.ts";

/** One time of one rival. */
export interface Observation<Rival> {
  rival: Rival;
  ms: number;
}

export interface Steadied<Rival> {
  /** For each observation, how many times slower than usual the machine was then. */
  loads: number[];
  /** The logarithm of each rival's time at the usual speed. With no degree of freedom its variance is NaN. */
  estimates: Map<Rival, Estimate>;
}

/** Observations on each side that give the load, and those that say how noisy the machine was. */
const LOAD_REACH = 4;
const NOISE_REACH = 12;
/** Each step goes half way, since two rivals alone would otherwise swap their errors for ever. */
const STEPS = 16;
/** Huber's constant: beyond this many deviations a time counts for less. It costs 5% of precision on normal noise. */
const OUTLIER = 1.345;
/** The median absolute value of a standard normal variable. */
const MEDIAN_DEVIATION = 0.6745;
/** No clock is steadier than this share, and a deviation is a divisor. */
const LEAST_DEVIATION = 1e-3;
/** Load does not slow all work alike: a time is doubted by this share of the load that was taken out of it. */
const LOAD_DOUBT = 0.4;
/** A rival has few samples to judge its noise by, so that of all the rivals counts as this many more. */
const BORROWED_SAMPLES = 8;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function around(i: number, reach: number, length: number): number[] {
  const first = Math.max(i - reach, 0);
  return Array.from({ length: Math.min(i + reach + 1, length) - first }, (_, k) => first + k);
}

/** The deviation to expect of each residual: the noise at the time, and doubt about the load. */
function deviationsOf(residuals: number[], loads: number[]): number[] {
  const sizes = residuals.map(Math.abs);
  const overall = Math.max(median(sizes) / MEDIAN_DEVIATION, LEAST_DEVIATION);
  const calm = weightedMedian(loads, loads.map(() => 1), 0.2);
  return sizes.map((_, i) => {
    const local = median(around(i, NOISE_REACH, sizes.length).map((j) => sizes[j])) / MEDIAN_DEVIATION;
    return Math.hypot(Math.max(local, overall / 2), LOAD_DOUBT * Math.max(loads[i] - calm, 0));
  });
}

/** `observations` are in the order in which they were made. */
export function steadied<Rival>(observations: readonly Observation<Rival>[]): Steadied<Rival> {
  const logs = observations.map(({ ms }) => Math.log(ms));
  const groups = Map.groupBy(observations.keys(), (i) => observations[i].rival);
  const own = new Map([...groups].map(([rival, indices]) => [rival, median(indices.map((i) => logs[i]))]));
  const neighbours = observations.map(({ rival }, i) =>
    around(i, LOAD_REACH, logs.length).filter((j) => observations[j].rival !== rival)
  );
  let loads: number[] = [];
  let residuals: number[] = [];
  let deviations: number[] = [];
  let weights: number[] = [];
  for (let step = 0; step < STEPS; step++) {
    const excess = logs.map((log, i) => log - own.get(observations[i].rival)!);
    loads = neighbours.map((near, i) =>
      near.length > 0 ? weightedMedian(near.map((j) => excess[j]), near.map((j) => Math.abs(j - i) ** -0.5)) : 0
    );
    residuals = excess.map((value, i) => value - loads[i]);
    deviations = deviationsOf(residuals, loads);
    weights = deviations.map((deviation, i) =>
      Math.min(1, OUTLIER * deviation / Math.abs(residuals[i])) / deviation ** 2
    );
    for (const [rival, indices] of groups) {
      const shift = sum(indices.map((i) => weights[i] * residuals[i])) / sum(indices.map((i) => weights[i]));
      own.set(rival, own.get(rival)! + shift / 2);
    }
  }

  // The usual speed is that of the moments which carry the weight: the calm ones.
  const usual = weightedMedian(loads, weights);
  const scatter = (indices: number[]) => sum(indices.map((i) => weights[i] * residuals[i] ** 2));
  const freedom = logs.length - groups.size;
  const pooled = scatter([...logs.keys()]) / freedom;
  const estimates = [...groups].map(([rival, indices]): [Rival, Estimate] => {
    const borrowed = Math.min(BORROWED_SAMPLES, freedom - (indices.length - 1));
    const known = borrowed + indices.length - 1;
    const variance = (borrowed * pooled + scatter(indices)) / known / sum(indices.map((i) => weights[i]));
    return [rival, { value: own.get(rival)! + usual, variance, freedom: known }];
  });
  return { loads: loads.map((load) => Math.exp(load - usual)), estimates: new Map(estimates) };
}
