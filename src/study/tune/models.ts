// What is believed about error and time before anything is measured. Both models are of logarithms.
import { SETTING_NAMES, type Settings } from "../../settings/settings.ts";
import { FILTERS } from "../../shadows/lookup/filters.ts";
import { type ErrorKey, NEGLIGIBLE } from "../results/costs.ts";
import { Surrogate } from "./surrogate.ts";

/** Where a configuration lies: along scales on which nearness means likeness, and among unordered choices. */
interface Features {
  size: number;
  count: number;
  /** From 0 for uniform splits upward, stretched where a little more λ matters much. */
  logness: number;
  /** Adaptive and manual splits are unlike the others, and each fit sees a different range. */
  family: string;
  exact: boolean;
  choices: string[];
}

function featuresOf(settings: Settings): Features {
  const { mapSize, cascades, split, lambda, fit, filter } = settings;
  const formula = split !== "adaptive" && split !== "manual";
  const weight = split === "log" ? 1 : split === "blend" ? lambda : 0;
  const ordered = ["mapSize", "cascades", "lambda", "split"];
  return {
    size: Math.log(mapSize / 1024),
    count: Math.log(cascades / 3),
    logness: formula ? -Math.log(1.05 - weight) : 0,
    family: `${fit} ${formula || split + settings.splits}`,
    exact: filter === "exact",
    choices: SETTING_NAMES.filter((name) => !ordered.includes(name)).map((name) => String(settings[name])),
  };
}

/** The standard deviations of the parts of a model. */
interface Scales {
  /** Of the power laws in map size and cascade count. */
  slope: number;
  /** Of the effect of one unordered choice, such as a filter. */
  choice: number;
  split: number;
  /** Of what none of those explains. */
  rest: number;
}

function covarianceOver(
  features: Features[],
  { slope, choice, split, rest }: Scales,
): (a: number, b: number) => number {
  const varying = features[0].choices.map((_, i) => i).filter((i) =>
    features.some((f) => f.choices[i] !== features[0].choices[i])
  );
  return (i, j) => {
    const a = features[i];
    const b = features[j];
    const shared = varying.filter((k) => a.choices[k] === b.choices[k]).length;
    const alike = (distance: number) => Math.exp(-(distance ** 2) / 2);
    const splits = Number(a.family === b.family) * alike((a.logness - b.logness) / 1.2);
    const local = alike(a.size - b.size) * alike(a.count - b.count);
    return 4 + 2 * Number(a.exact && b.exact) +
      slope ** 2 * (a.size * b.size + a.count * b.count) * (a.exact === b.exact ? 1 : 0.5) +
      choice ** 2 * shared + split ** 2 * splits * alike((a.count - b.count) / 1.5) +
      rest ** 2 * local * (1 + splits * 0.7 ** (varying.length - shared)) / 2;
  };
}

/** The order of the error of three 1024² maps under the tight fit. The first trial corrects it. */
const USUAL_ERROR: Record<ErrorKey, number> = { flip: 0.01, wrong: 1 };

/** Error falls about as fast as a texel's width. A closer fit and a middling split usually help. */
export function errorModel(candidates: readonly Settings[], key: ErrorKey): Surrogate {
  const features = candidates.map(featuresOf);
  const prior = candidates.map(({ fit, split, cascades }, i) => {
    const { size, count, exact } = features[i];
    const splits = cascades > 1 ? { uniform: 0.4, log: 0.2, blend: 0, manual: 0, adaptive: -0.2 }[split] : 0;
    return exact
      ? Math.log(2 * NEGLIGIBLE[key])
      : Math.log(USUAL_ERROR[key]) - 0.85 * size - 0.8 * count + splits + { samples: -0.5, tight: 0, stable: 0.4 }[fit];
  });
  return new Surrogate(prior, covarianceOver(features, { slope: 0.2, choice: 0.2, split: 0.35, rest: 0.2 }), 0.01);
}

/** Time is the camera's passes, plus a part for each cascade, each texel, and each gather of the filter. */
export function timeModel(
  candidates: readonly Settings[],
  pixels: number,
  of: "frame" | "shadows" = "frame",
): Surrogate {
  const prior = candidates.map(({ cascades, mapSize, filter }) => {
    const texels = cascades * mapSize ** 2 / pixels * (filter === "evsm" ? 8 : 1);
    const gathers = filter === "pcss" ? 64 : filter === "exact" ? 6 : FILTERS[filter].radius ** 2;
    return Math.log(Number(of === "frame") + 0.05 * cascades + 0.07 * texels + 0.04 * gathers);
  });
  const scales = { slope: 0.2, choice: 0.1, split: 0.07, rest: 0.15 };
  return new Surrogate(prior, covarianceOver(candidates.map(featuresOf), scales), of === "frame" ? 0.06 : 0.12);
}
