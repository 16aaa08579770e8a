import { ONE_TAP, TENT_3, TENT_5 } from "../model/kernels.ts";
import { choice, integer, number, UNBOUNDED, type ValuesOf } from "../parameters.ts";

/** Each shadow type's kernel and depth format. */
export const TYPES = {
  pcf1: { kernel: ONE_TAP, bits: 32 },
  pcf3: { kernel: TENT_3, bits: 32 },
  pcf5: { kernel: TENT_5, bits: 32 },
  pcf1_16f: { kernel: ONE_TAP, bits: 16 },
  pcf3_16f: { kernel: TENT_3, bits: 16 },
  pcf5_16f: { kernel: TENT_5, bits: 16 },
} as const;

/** The engine's name for a shadow type. */
export const constantOf = (type: string): string => `SHADOW_${type.toUpperCase()}${type.includes("_") ? "" : "_32F"}`;

const aliases = Object.fromEntries(
  Object.keys(TYPES).flatMap((type) => {
    const constant = constantOf(type).toLowerCase();
    return [constant, constant.replace("shadow_", ""), `shadow_${type}`].map((alias) => [alias, type]);
  }),
);

export const PARAMETERS = {
  shadowResolution: integer(
    1024,
    16,
    16384,
    "Texels along each side of the atlas; with 2 to 4 cascades, each has half",
  ),
  numCascades: integer(1, 1, 4, "How many maps share the view"),
  cascadeDistribution: number(0.5, 0, 1, "The splits, from uniform (0) to logarithmic (1)"),
  shadowDistance: number(40, 1e-6, UNBOUNDED, "Where shadows end"),
  cascadeBlend: number(0, 0, 1, "The share of each cascade's distance that is dithered into the next, or fades out"),
  shadowBias: number(0.05, 0, 1, "The depth bias. The polygon offset's constant and slope are both ten times this"),
  normalOffsetBias: number(0, 0, 1, "World units that a receiver moves along its normal"),
  shadowType: choice("pcf3", TYPES, "PCF of 1, 4 or 9 taps, in maps of 32 or 16 bits", {
    aliases,
    unmodelled: /vsm|pcss/,
  }),
};

export type PlayCanvas = ValuesOf<typeof PARAMETERS>;
