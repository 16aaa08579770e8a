// A beam is all the rays of one pixel: to the sun's disc, from all over its footprint, or both. See `beam.wesl`.

import { SETTINGS, type Settings } from "../../settings/settings.ts";

/** With fewer rays than this, their steps would show in a wide penumbra unless it was smoothed. */
const LEAST_UNSMOOTHED = 48;

export const tracesCones = ({ filter, sunAngle }: Settings): boolean => filter === "exact" && sunAngle > 0;

/** What the shaders need to know of the beams. */
export function beamConstants(settings: Settings) {
  const { filter, antialias, sunRays = SETTINGS.sunRays.default } = settings;
  const CONES = tracesCones(settings);
  const ANTIALIAS = filter === "exact" && antialias === "on";
  const BEAMS = CONES || ANTIALIAS;
  return { CONES, ANTIALIAS, BEAMS, SMOOTHED: CONES && sunRays < LEAST_UNSMOOTHED, SUN_RAYS: BEAMS ? sunRays : 1 };
}

export const tracesBeams = (settings: Settings): boolean => beamConstants(settings).BEAMS;
