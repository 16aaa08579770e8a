import { ONE_TAP, TENT_3, TENT_5 } from "../model/kernels.ts";
import { choice, integer, number, type Parameter, toggle, UNBOUNDED, type ValuesOf } from "../parameters.ts";

/** Each quality's kernel. */
export const QUALITIES = {
  low: ONE_TAP,
  medium: TENT_3,
  high: TENT_5,
} as const;

const SHADOW_MAX_Z: Parameter<number | "auto"> = {
  type: "distance",
  default: "auto",
  help: "Where shadows end; auto is the camera's far plane",
};

export const PARAMETERS = {
  mapSize: integer(1024, 16, 16384, "Texels along each side of a cascade's map. The engine has no default"),
  numCascades: integer(4, 2, 4, "How many maps share the view"),
  lambda: number(0.5, 0, 1, "The splits, from uniform (0) to logarithmic (1)"),
  shadowMaxZ: SHADOW_MAX_Z,
  autoCalcDepthBounds: toggle(false, "Split only the depths that the camera sees"),
  stabilizeCascades: toggle(false, "Fit a sphere, which keeps edges still as the camera turns"),
  depthClamp: toggle(true, "Flatten casters onto a map's near plane, so that its depth range stays short"),
  cascadeBlendPercentage: number(0.1, 0, 1, "The share of each cascade that blends into the next"),
  bias: number(0.00005, -1, 1, "Pushes casters away from the sun, as a share of a map's depth"),
  normalBias: number(0, -UNBOUNDED, UNBOUNDED, "World units by which casters shrink along their normals"),
  forceBackFacesOnly: toggle(
    false,
    "Draw only back faces into the maps. In a right-handed scene the engine draws front faces instead",
  ),
  filteringQuality: choice("high", QUALITIES, "PCF of 1, 4 or 9 taps", {
    aliases: { quality_high: "high", quality_medium: "medium", quality_low: "low", 0: "high", 1: "medium", 2: "low" },
  }),
  frustumEdgeFalloff: number(0, 0, 1, "Fades shadows out toward the edge of each map"),
};

export type Babylon = ValuesOf<typeof PARAMETERS>;
