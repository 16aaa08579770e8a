// What three.js's two cascaded suns share: a `LightShadow`, the renderer's filter, and the materials' casting side.
import type { Faces, Layout } from "../engine.ts";
import { vogel } from "../model/kernels.ts";
import { along, anyOf, bias, type Knob, rounded, signedBias } from "../model/knobs.ts";
import { choice, number, UNBOUNDED, type Values, type ValuesOf } from "../parameters.ts";

export const VERSION = "0.187";

const TYPES = { basic: "BasicShadowMap", pcf: "PCFShadowMap" };
const SIDES = { auto: undefined, front: "FrontSide", back: "BackSide", double: "DoubleSide" };

const aliasesOf = (constants: Record<string, string | undefined>): Record<string, string> =>
  Object.fromEntries(Object.entries(constants).map(([name, constant = "null"]) => [constant.toLowerCase(), name]));

export const SHADOW = {
  bias: number(0, -1, 1, "Added to the receiver's depth, which runs from 0 to 1; negative values cure acne"),
  normalBias: number(0, -UNBOUNDED, UNBOUNDED, "World units that a receiver moves along its normal"),
  radius: number(1, 0, 1000, "Of the five PCF taps, in texels"),
  type: choice("pcf", TYPES, "`renderer.shadowMap.type`", { aliases: aliasesOf(TYPES), unmodelled: /^vsm/ }),
  shadowSide: choice("auto", SIDES, "Every material's; auto draws back faces, and both of a double-sided one", {
    aliases: aliasesOf(SIDES),
  }),
};

type Shadow = ValuesOf<typeof SHADOW>;

export function shadowLayout({ type, shadowSide }: Shadow): Pick<Layout, "storage" | "faces" | "kernel"> {
  const side: Faces | undefined = shadowSide === "auto" ? undefined : shadowSide === "double" ? "both" : shadowSide;
  return {
    storage: "depth32",
    faces: { singleSided: side ?? "back", doubleSided: side ?? "both" },
    kernel: type === "pcf" ? vogel(5) : { module: "engines/kernels/nearest", taps: 1 },
  };
}

/** The lines that both suns need. They go before the first frame. */
export function shadowLines(values: Shadow & { mapSize: number; near: number; far: number }): string[] {
  const { mapSize, near, far, type, shadowSide } = values;
  return [
    "renderer.shadowMap.enabled = true;",
    `renderer.shadowMap.type = THREE.${TYPES[type]};`,
    "light.castShadow = true;",
    `light.shadow.mapSize.set(${mapSize}, ${mapSize});`,
    `light.shadow.camera.near = ${near};`,
    `light.shadow.camera.far = ${far};`,
    ...(["bias", "normalBias", "radius"] as const).map((name) => `light.shadow.${name} = ${values[name]};`),
    ...shadowSide === "auto" ? [] : [
      "scene.traverse((object) => {",
      `  for (const material of [object.material ?? []].flat()) material.shadowSide = THREE.${SIDES[shadowSide]};`,
      "});",
    ],
  ];
}

/** `lift` and `offset` are the two biases, in shadow distances per texel of a map's side. */
export const SHADOW_KNOBS: Record<string, Knob> = {
  lift: signedBias(0.02, 4, 0.15),
  offset: bias(0.03, 4, 0.3),
  shadowSide: anyOf(["double", "auto", "front", "back"]),
  radius: along([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2], 0.5),
};

/** Back faces need no bias against acne, and may want one against leaks. */
export const SHADOW_STARTS: readonly Values[] = [
  { shadowSide: "auto", lift: 0, offset: 0 },
  { shadowSide: "back", lift: -0.1, offset: 0 },
];

/** The biases for a shadow `distance`, in maps that are `depth` deep. */
export function biasesOf({ lift, offset }: Record<string, number>, distance: number, depth: number, mapSize: number) {
  const unit = distance / mapSize;
  return { bias: rounded(-lift * unit / depth, 2), normalBias: rounded(offset * unit, 2) };
}
