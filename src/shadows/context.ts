import type { Resources } from "../gpu/resources.ts";
import type { Settings } from "../settings/settings.ts";
import type { Casters } from "./casters/casters.ts";
import type { SilhouetteGrid } from "./exact/silhouette_grid.ts";

/** What the stages of one configuration's shadow pass share. */
export interface PassContext {
  resources: Resources;
  casters: Casters;
  settings: Settings;
  /** The fit writes the cascades here, and the other stages read them. */
  cascades: GPUBuffer;
  /** Under the exact filter only. */
  grid?: SilhouetteGrid;
}
