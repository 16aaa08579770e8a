// What each filter is made of. A filter is a WGSL function `filtered(probe: Probe) -> f32`.
import type { Settings } from "../../settings/settings.ts";
import type { SHADERS } from "../shaders.ts";

export interface Filter {
  module: keyof typeof SHADERS.sources;
  /** How far from a point its texels' centres can lie, in texels. */
  radius: number;
}

export const FILTERS: Readonly<Record<Settings["filter"], Filter>> = {
  hard: { module: "shadows/lookup/filters/hard", radius: 0.5 },
  pcf2: { module: "shadows/lookup/filters/bilinear", radius: 1 },
  pcf3: { module: "shadows/lookup/filters/pcf", radius: 2 },
  pcf5: { module: "shadows/lookup/filters/pcf", radius: 3 },
  pcf7: { module: "shadows/lookup/filters/pcf", radius: 4 },
  pcss: { module: "shadows/lookup/filters/pcss", radius: 1 },
  evsm: { module: "shadows/lookup/filters/evsm", radius: 2 },
  exact: { module: "shadows/exact/classify", radius: 1 },
};

/** Auto bias moves a point toward the sun by half a texel, and by this share of the filter's radius. */
const CREASE_SHARE = 0.25;
/** At most this share of a map's side is spare, so that even the smallest map has a middle to fit a slice into. */
const MOST_SPARE = 0.3;

/** Whether the filter gives the sun its size. */
export const isSoft = ({ filter, sunAngle }: Settings): boolean =>
  sunAngle > 0 && (filter === "pcss" || filter === "exact");

/** Constant, slope and normal bias in texels. */
export function biasOf({ biasMode, filter, depthBias, slopeBias, normalBias }: Settings): [number, number, number] {
  if (biasMode === "manual") return [depthBias, slopeBias, normalBias];
  // The exact filter sends a ray wherever a fold gets in the way.
  if (filter === "exact") return [0, 0, 0];
  // In a crease the texels beside a point hold the other wall, which rises above the point's own plane. The offset
  // runs along the light, so it moves no shadow's edge.
  return [0.5 + CREASE_SHARE * FILTERS[filter].radius, 0, 0];
}

/** The texels that a map must keep spare on each side. */
export function spareTexels(settings: Settings): number {
  return Math.min(FILTERS[settings.filter].radius + 0.5 + biasOf(settings)[2], MOST_SPARE * settings.mapSize);
}
