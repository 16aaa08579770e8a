import { type Config, isEngine, layoutOf, samplingOf } from "../../engines/config.ts";
import { ENGINES } from "../../engines/engines.ts";
import { beamConstants } from "../../shadows/exact/beams.ts";

/** The same text for configurations that draw the same frames by the same work: what none of them reads is left out. */
export function essenceOf(settings: Config): string {
  if (isEngine(settings)) {
    const { engine, set } = settings;
    return JSON.stringify(
      [engine, set, samplingOf(settings)],
      (name, value) => name === ENGINES[engine].sweep.split.name && layoutOf(settings).cascades === 1 ? null : value,
    );
  }
  const { preset: _, split, lambda, splits, thrift, blend, depthBias, slopeBias, normalBias, ...rest } = settings;
  const formula = { uniform: 0, log: 1, blend: lambda, manual: splits }[split as string];
  // The adaptive split runs passes of its own, even when there is nothing to split.
  const placing = split === "adaptive" ? { thrift } : settings.cascades > 1 ? formula : null;
  return JSON.stringify({
    ...rest,
    placing,
    sunRays: beamConstants(settings).SUN_RAYS,
    blend: settings.cascades > 1 ? blend : 0,
    bleedReduction: settings.filter === "evsm" ? settings.bleedReduction : 0,
    bias: settings.biasMode === "manual" ? [depthBias, slopeBias, normalBias] : null,
  });
}
