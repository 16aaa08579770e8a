// Under the exact filter, cut-outs are drawn apart from the maps, a texel to each cell of the silhouette depth grid.
// They only put what lies beneath them on the list for rays, so their holes do not matter, and drawing them needs no
// fragment shader.
import type { Settings } from "../../settings/settings.ts";
import type { MapSpec } from "../maps/map_spec.ts";
import { STORAGES } from "../maps/storage.ts";
import { gridSizeOf } from "./silhouette_grid.ts";

const STORAGE = "depth16";
/**
 * A depth is taken somewhere in a cell, and must hold for all of it. A plane rises by at most twice its greater slope
 * from there, and rounding takes at most one step. Both have a margin, for snapping.
 */
const TOWARD_SUN = { depthBiasSlopeScale: -2.25, depthBias: -2 };

export function cutOutSpec(settings: Settings): MapSpec {
  const mapSize = gridSizeOf(settings);
  return { ...settings, label: "cut-out depths", holds: "cutOuts", storage: STORAGE, mapSize, bias: TOWARD_SUN };
}

export const cutOutBytes = (settings: Settings): number =>
  STORAGES[STORAGE].texelBytes * settings.cascades * gridSizeOf(settings) ** 2;
