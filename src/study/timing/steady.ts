// Takes the machine's changing speed out of times that were taken in turn.
//
// The logarithm of a time is taken to be its rival's own, plus the machine's load at that moment, plus noise. The load
// is read off the rivals that ran just before and after, each against its own usual time, so every rival is an anchor
// for the others. The two are fitted in alternation.
import { type Estimate, mean, median, weightedMedian } from "../statistics.ts";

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
const LOAD_REACH = 6;
const NOISE_REACH = 16;
/** Each step goes half way, since two rivals alone would otherwise swap their errors for ever. */
const STEPS = 24;
/** Beyond this many deviations, which normal noise passes once in twenty times, a time counts for less. */
const OUTLIER = 2;
/** A time that is further off than this many deviations is a stall, and says nothing more about the noise. */
const STALL = 4;
/** The median absolute value of a standard normal variable. */
const MEDIAN_DEVIATION = 0.6745;
/** No clock is steadier than this share, and a deviation is a divisor. */
const LEAST_NOISE = 1e-3;
/** Load does not slow all work alike: a time is doubted by this share of the load that was taken out of it. */
const LOAD_DOUBT = 0.15;
/** The load of the calmest moments is this quantile of the loads. */
const CALM_SHARE = 0.15;
/** Speeds within this factor of each other are what a quiet machine gives. */
export const STEADY = 1.25;
/** A rival has few samples to judge its noise by, so that of all the rivals counts as this many more. */
const BORROWED_SAMPLES = 8;

/** An observation as it is fitted. All but the weights are logarithms. */
interface Fitted {
  load: number;
  residual: number;
  /** The deviation of the residuals round it. */
  noise: number;
  /** How much the moment is trusted, whatever the residual. */
  trust: number;
  /** From 1 for an ordinary residual toward 0 for a stall. */
  soundness: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const calmOf = (loads: number[]): number => weightedMedian(loads, loads.map(() => 1), CALM_SHARE);

function around(i: number, reach: number, length: number): number[] {
  const first = Math.max(i - reach, 0);
  return Array.from({ length: Math.min(i + reach + 1, length) - first }, (_, k) => first + k);
}

/** `excess` is how much longer each observation took than its rival usually does. */
function fitted(excess: number[], neighbours: number[][]): Fitted[] {
  const loads = neighbours.map((near, i) =>
    near.length > 0 ? weightedMedian(near.map((j) => excess[j]), near.map((j) => Math.abs(j - i) ** -0.5)) : 0
  );
  const sizes = excess.map((value, i) => Math.abs(value - loads[i]) / MEDIAN_DEVIATION);
  const overall = Math.max(median(sizes), LEAST_NOISE);
  const calm = calmOf(loads);
  return loads.map((load, i) => {
    // The estimate from so few is itself noisy, so it is drawn toward that of the whole run.
    const local = median(around(i, NOISE_REACH, sizes.length).map((j) => sizes[j]));
    const noise = Math.sqrt((2 * local ** 2 + overall ** 2) / 3);
    // Where a load starts or ends, it may have fallen on this one too. One that is within the noise may be only noise.
    const most = Math.max(...around(i, 1, loads.length).map((j) => loads[j]));
    const doubt = LOAD_DOUBT * Math.max(most - calm - 2 * overall, 0);
    const residual = excess[i] - load;
    // Things only ever get in a frame's way: a time that is far too long is set aside, one that is short hardly at all.
    const beyond = Math.max(Math.abs(residual) / (OUTLIER * noise), 1);
    const soundness = beyond ** (residual > 0 ? -3 : -1);
    return { load, residual, noise, trust: 1 / (noise ** 2 + doubt ** 2), soundness };
  });
}

const shiftOf = (fits: Fitted[], weights: number[]): number =>
  sum(fits.map(({ residual }, i) => weights[i] * residual)) / sum(weights);

/** The squares of residuals in units of their noise. */
const scatterOf = (fits: Fitted[]): number =>
  sum(fits.map(({ residual, noise }) => Math.min((residual / noise) ** 2, STALL ** 2)));

/** `observations` are in the order in which they were made. */
export function steadied<Rival>(observations: readonly Observation<Rival>[]): Steadied<Rival> {
  const logs = observations.map(({ ms }) => Math.log(ms));
  const groups = Map.groupBy(observations.keys(), (i) => observations[i].rival);
  const own = new Map([...groups].map(([rival, indices]) => [rival, mean(indices.map((i) => logs[i]))]));
  const neighbours = observations.map(({ rival }, i) =>
    around(i, LOAD_REACH, logs.length).filter((j) => observations[j].rival !== rival)
  );
  const fit = () => fitted(logs.map((log, i) => log - own.get(observations[i].rival)!), neighbours);
  let fits = fit();
  for (let step = 0; step < STEPS; step++, fits = fit()) {
    for (const [rival, indices] of groups) {
      const mine = indices.map((i) => fits[i]);
      // Doubt is left out here. It would fit each rival to its calmest sample alone, and leave nothing to read the load
      // off.
      own.set(rival, own.get(rival)! + shiftOf(mine, mine.map(({ soundness, noise }) => soundness / noise ** 2)) / 2);
    }
  }

  // The usual speed is that of the calm moments, even when a steady load took up most of the run.
  const loads = fits.map(({ load }) => load);
  const calm = calmOf(loads);
  const usual = median(loads.filter((load) => load <= calm + Math.log(STEADY)));
  const freedom = logs.length - groups.size;
  const pooled = scatterOf(fits) / freedom;
  const estimates = [...groups].map(([rival, indices]): [Rival, Estimate] => {
    const mine = indices.map((i) => fits[i]);
    const borrowed = Math.min(BORROWED_SAMPLES, freedom - (mine.length - 1));
    const known = borrowed + mine.length - 1;
    const weights = mine.map(({ trust, soundness }) => trust * soundness);
    const variance = sum(mine.map(({ noise }, i) => (weights[i] * noise) ** 2)) / sum(weights) ** 2;
    const scale = (borrowed * pooled + scatterOf(mine)) / known;
    return [rival, {
      value: own.get(rival)! + shiftOf(mine, weights) + usual,
      variance: variance * scale,
      freedom: known,
    }];
  });
  return { loads: loads.map((load) => Math.exp(load - usual)), estimates: new Map(estimates) };
}
