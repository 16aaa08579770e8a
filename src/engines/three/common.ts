// What three.js's suns share: a `LightShadow`, the renderer and its filter, and the materials' casting side.

import { InputError } from "../../errors.ts";
import type { Faces, Layout } from "../engine.ts";
import { vogel } from "../model/kernels.ts";
import {
  along,
  anyOf,
  bias,
  type Extent,
  type Knob,
  rawBias,
  rounded,
  type Search,
  signedBias,
} from "../model/knobs.ts";
import { choice, number, type Parameter, UNBOUNDED, type Values, type ValuesOf } from "../parameters.ts";

export const VERSION = "0.187";

export const TYPES = { basic: "BasicShadowMap", pcf: "PCFShadowMap" };
export const SIDES = { auto: undefined, front: "FrontSide", back: "BackSide", double: "DoubleSide" };
export const RENDERERS = { webgl: "WebGLRenderer", webgpu: "WebGPURenderer" };

export type RendererName = keyof typeof RENDERERS;

const aliasesOf = (constants: Record<string, string | undefined>): Record<string, string> =>
  Object.fromEntries(Object.entries(constants).map(([name, constant = "null"]) => [constant.toLowerCase(), name]));

export const BIAS_HELP = "Added to the receiver's depth, which runs from 0 to 1; negative values cure acne";

/** What a shadow has besides its depth bias, which the CSM add-on gives another name. */
export const FILTERING = {
  normalBias: number(0, -UNBOUNDED, UNBOUNDED, "World units that a receiver moves along its normal"),
  radius: number(1, 0, 1000, "How far the five PCF taps spread, in texels"),
  type: choice("pcf", TYPES, "`renderer.shadowMap.type`", { aliases: aliasesOf(TYPES), unmodelled: /^vsm/ }),
  shadowSide: choice(
    "auto",
    SIDES,
    "Which faces of every material cast; auto draws back faces, or both faces of a double-sided material",
    {
      aliases: aliasesOf(SIDES),
    },
  ),
};

export const SHADOW = { bias: number(0, -1, 1, BIAS_HELP), ...FILTERING };

export const rendererChoice = (fallback: RendererName): Parameter<RendererName> =>
  choice(fallback, RENDERERS, "`WebGLRenderer` or `WebGPURenderer`", { aliases: aliasesOf(RENDERERS) });

export type Filtering = ValuesOf<typeof FILTERING>;

export function shadowLayout(
  { type, shadowSide }: Filtering,
  renderer: RendererName,
): Pick<Layout, "storage" | "faces" | "kernel" | "webgl"> {
  const side: Faces | undefined = shadowSide === "auto" ? undefined : shadowSide === "double" ? "both" : shadowSide;
  return {
    storage: "depth32",
    faces: { singleSided: side ?? "back", doubleSided: side ?? "both" },
    kernel: type === "pcf" ? vogel(5) : { module: "engines/kernels/nearest", taps: 1 },
    webgl: renderer === "webgl",
  };
}

/** Throws an `InputError` unless each pair of parameters rises. */
export function checkRising(values: Values, ...pairs: [low: string, high: string][]): void {
  for (const [low, high] of pairs) {
    if (values[low] < values[high]) continue;
    throw new InputError(`--set ${low}=${values[low]} must be less than ${high}=${values[high]}. Raise ${high}.`);
  }
}

/** `lift` and `offset` are the two biases, in shadow distances per texel of a map's side. */
export const shadowKnobs = ({ doubleSided, closed }: Extent): Record<string, Knob> => ({
  lift: signedBias(0.02, 6, 0.15),
  offset: bias(0.03, 6, 0.3),
  // Back faces alone would lose the shadow of whatever is open, such as a bank of earth, in view or not.
  shadowSide: anyOf(doubleSided ? ["auto"] : closed ? ["double", "auto"] : ["double"]),
  radius: along([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3], 0.5),
});

/** The parts of a search that are the same for every sun. `name` is that of the depth bias. */
export const shadowSearch = (name = "bias"): Pick<Search<Values>, "starts" | "filter" | "biases"> => ({
  // Back faces need no bias against acne.
  starts: [{ shadowSide: "auto", lift: 0, offset: 0 }],
  filter: { knob: "radius", parameters: ["radius", "type"], smooth: { radius: 1.5, lift: 0.5, offset: 0.3 } },
  biases({ reach }) {
    const depth = rawBias(0.01);
    return { normalBias: rawBias(reach / 50), [name]: { ...depth, values: depth.values.map((value) => 0 - +value) } };
  },
});

/** The least offset for each texel of the filter's radius. No depth bias keeps acne off a slope that the sun grazes. */
const LEAST_OFFSET = 0.3;

/**
 * The biases for a shadow `distance`, in maps that are `depth` deep. `WebGLRenderer` gives no normal offset to a mesh
 * that has no normals, so there the depth bias has to do all the work.
 */
export function biasesOf(
  { lift, offset: more, radius }: Record<string, number>,
  { distance, depth, mapSize, offsets = true }: { distance: number; depth: number; mapSize: number; offsets?: boolean },
): { bias: number; normalBias: number } {
  const unit = distance / mapSize;
  const offset = LEAST_OFFSET * radius + more;
  return {
    bias: Math.max(rounded(-(offsets ? lift : lift + offset) * unit / depth, 2), -1) + 0,
    normalBias: offsets ? rounded(offset * unit, 2) : 0,
  };
}
