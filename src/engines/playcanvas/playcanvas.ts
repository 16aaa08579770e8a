// PlayCanvas's directional light, under PCF.
import type { Engine, Snippet } from "../engine.ts";
import { along, anyOf, bias, distance, LAMBDA, rawBias, rounded } from "../model/knobs.ts";
import { fit, POLYGON_OFFSET } from "./fit.ts";
import { constantOf, PARAMETERS, type PlayCanvas, TYPES } from "./parameters.ts";

function snippets({ shadowType, ...rest }: PlayCanvas): Snippet[] {
  const lines = [
    "// For PlayCanvas 2, under WebGL 2.",
    'import * as pc from "playcanvas";',
    "",
    "// `light` is the light component of a directional light's entity.",
    "light.castShadows = true;",
    `light.shadowType = pc.${constantOf(shadowType)};`,
    ...Object.entries(rest).map(([name, value]) => `light.${name} = ${value};`),
  ];
  return [{ language: "JavaScript", code: lines.join("\n") }];
}

export const PLAYCANVAS: Engine<PlayCanvas> = {
  title: "PlayCanvas",
  version: "2.24.3",
  checked: true,
  parameters: PARAMETERS,
  unmodelled: /^vsm|^penumbra|^shadow(Blocker)?Samples$/,
  layout({ shadowResolution, numCascades, shadowType, shadowBias }) {
    const side = numCascades === 1 ? shadowResolution : Math.floor(shadowResolution / 2);
    return {
      cascades: numCascades,
      texels: [side, side],
      storage: `depth${TYPES[shadowType].bits}`,
      allocated: shadowResolution ** 2,
      faces: { singleSided: "front", doubleSided: "both" },
      slopeBias: POLYGON_OFFSET * shadowBias,
      lookup: "engines/playcanvas/lookup",
      kernel: TYPES[shadowType].kernel,
    };
  },
  fit,
  snippets,
  sweep: {
    split: { name: "cascadeDistribution", label: "distribution", values: [0.5, 0.8, 0.95] },
    cascades: { name: "numCascades", values: [1, 2, 3, 4] },
    size: { name: "shadowResolution", values: [1024, 2048, 4096, 8192] },
  },
  search: {
    knobs: (extent) => ({
      shadowBias: bias(0.01, 1, 0.13),
      offset: bias(0.02, 4, 0),
      cascadeDistribution: LAMBDA,
      shadowDistance: distance(extent),
      width: anyOf([1, 3, 5]),
      bits: anyOf([16, 32], "shape"),
      // Two or three cascades leave some of the atlas empty, so only a limit on time can favour them. Through an
      // orthographic camera the engine reads only its first.
      numCascades: anyOf(extent.orthographic ? [1] : [4, 1, 3, 2], "shape"),
      cascadeBlend: along([0, 0.05, 0.1], 0),
    }),
    starts: [{ shadowBias: 0.25, width: 3 }, { shadowBias: 0.06, offset: 0.3 }],
    filter: { knob: "width", parameters: ["shadowType"], smooth: { width: 3, shadowBias: 0.25 } },
    choose: ({ width, bits }) => ({
      shadowType: `pcf${width}${bits === 16 ? "_16f" : ""}` as PlayCanvas["shadowType"],
    }),
    biases: ({ reach }) => ({
      shadowBias: bias(0.01, 1, 0.2),
      normalOffsetBias: { ...rawBias(Math.min(reach / 100, 1)), start: 0 },
    }),
    derive: ({ offset }, { shadowDistance, shadowResolution }) => ({
      normalOffsetBias: Math.min(rounded(offset * shadowDistance / shadowResolution, 2), 1),
    }),
  },
};
