// What each filter is made of. A filter is a WGSL function `filtered(probe: Probe) -> f32`.
import disc from "../../../wgsl/disc.wgsl" with { type: "text" };
import doubt from "../../../wgsl/doubt.wgsl" with { type: "text" };
import bilinear from "../../../wgsl/filters/bilinear.wgsl" with { type: "text" };
import evsm from "../../../wgsl/filters/evsm.wgsl" with { type: "text" };
import exact from "../../../wgsl/filters/exact.wgsl" with { type: "text" };
import hard from "../../../wgsl/filters/hard.wgsl" with { type: "text" };
import pcf from "../../../wgsl/filters/pcf.wgsl" with { type: "text" };
import pcss from "../../../wgsl/filters/pcss.wgsl" with { type: "text" };
import warp from "../../../wgsl/filters/warp.wgsl" with { type: "text" };
import { assemble } from "../../gpu/pipelines.ts";
import type { Settings } from "../../settings/settings.ts";

export interface Filter {
  code: string;
  /** How far from a point its texels' centres can lie, in texels. */
  radius: number;
}

export const FILTERS: Readonly<Record<Settings["filter"], Filter>> = {
  hard: { code: hard, radius: 0.5 },
  pcf2: { code: bilinear, radius: 1 },
  pcf3: { code: assemble({ QUADS: 2 }, pcf), radius: 2 },
  pcf5: { code: assemble({ QUADS: 3 }, pcf), radius: 3 },
  pcf7: { code: assemble({ QUADS: 4 }, pcf), radius: 4 },
  pcss: { code: assemble({}, disc, pcss), radius: 1 },
  evsm: { code: assemble({}, warp, evsm), radius: 2 },
  exact: { code: assemble({}, doubt, exact), radius: 1 },
};

/** Constant, slope and normal bias in texels. */
export function biasOf({ biasMode, filter, depthBias, slopeBias, normalBias }: Settings): [number, number, number] {
  if (biasMode === "manual") return [depthBias, slopeBias, normalBias];
  // The exact filter needs only to allow for vertex snapping; it sends a ray wherever a fold gets in the way.
  if (filter === "exact") return [0, 0, 1 / 128];
  // In a crease the texels beside a point hold the other wall, which rises above the point's own plane. The offset
  // runs along the light, so it moves no shadow's edge.
  return [0.5 + 0.25 * FILTERS[filter].radius, 0, 1 / 64];
}

/** The texels that a map must keep spare on each side. */
export function spareTexels(settings: Settings): number {
  return Math.min(FILTERS[settings.filter].radius + 0.5 + biasOf(settings)[2], 0.3 * settings.mapSize);
}
