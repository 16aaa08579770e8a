// Babylon.js's `CascadedShadowGenerator`, under PCF.
import type { Engine, Snippet, Staging } from "../engine.ts";
import { along, anyOf, bias, distance, LAMBDA, rawBias, rounded } from "../model/knobs.ts";
import { fit } from "./fit.ts";
import { type Babylon, PARAMETERS, QUALITIES } from "./parameters.ts";
import { castsExpression } from "../model/snippets.ts";

function snippets({ mapSize, filteringQuality, shadowMaxZ, ...rest }: Babylon, staging: Staging): Snippet[] {
  const lines = [
    "// For Babylon.js 9, under WebGL 2 or WebGPU.",
    'import { CascadedShadowGenerator, ShadowGenerator } from "@babylonjs/core";',
    "",
    "// Run this once the level and the camera are in `scene`. `light` is your DirectionalLight.",
    `const shadows = new CascadedShadowGenerator(${mapSize}, light);`,
    ...shadowMaxZ === "auto" ? [] : [`shadows.shadowMaxZ = ${shadowMaxZ};`],
    ...Object.entries(rest).map(([name, value]) => `shadows.${name} = ${value};`),
    `shadows.filteringQuality = ShadowGenerator.QUALITY_${filteringQuality.toUpperCase()};`,
    "for (const mesh of scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0)) {",
    `  ${staging.nonCasters.length > 0 ? `if (${castsExpression(staging, "mesh.material?.name")}) ` : ""}` +
    "shadows.addShadowCaster(mesh, false);",
    "  (mesh.sourceMesh ?? mesh).receiveShadows = true;",
    "}",
  ];
  return [{ language: "JavaScript", code: lines.join("\n") }];
}

export const BABYLON: Engine<Babylon> = {
  title: "Babylon.js",
  version: "9.37.1",
  checked: true,
  parameters: PARAMETERS,
  unmodelled: /contactHardening|^penumbraDarkness$/i,
  layout: ({ mapSize, numCascades, forceBackFacesOnly, normalBias, filteringQuality, autoCalcDepthBounds }) => ({
    cascades: numCascades,
    texels: [mapSize, mapSize],
    storage: "depth32",
    faces: forceBackFacesOnly
      ? { singleSided: "back", doubleSided: "back" }
      : { singleSided: "front", doubleSided: "both" },
    offset: normalBias === 0 ? undefined : { module: "engines/babylon/shrink", normals: true },
    lookup: "engines/babylon/lookup",
    kernel: QUALITIES[filteringQuality],
    seesDepths: autoCalcDepthBounds,
  }),
  fit,
  snippets,
  sweep: {
    split: { name: "lambda", values: [0.5, 0.8, 0.95] },
    cascades: { name: "numCascades", values: [2, 3, 4] },
    size: { name: "mapSize", values: [512, 1024, 2048, 4096] },
  },
  // `forceBackFacesOnly` is left alone, since what it does depends on the handedness of the scene.
  search: {
    knobs: (extent) => ({
      push: bias(0.1, 40, 1.4),
      shrink: bias(0.01, 1, 0),
      lambda: LAMBDA,
      shadowMaxZ: distance(extent),
      autoCalcDepthBounds: anyOf([true, false], "shape"),
      stabilizeCascades: anyOf([false, true]),
      filteringQuality: anyOf(["low", "medium", "high"]),
      numCascades: anyOf([4, 3, 2], "shape"),
      cascadeBlendPercentage: along([0, 0.05, 0.1], 0),
    }),
    starts: [
      { push: 4, filteringQuality: "medium" },
      { autoCalcDepthBounds: false },
      { autoCalcDepthBounds: false, stabilizeCascades: true },
    ],
    filter: {
      knob: "filteringQuality",
      parameters: ["filteringQuality"],
      smooth: { filteringQuality: "medium", push: 4 },
    },
    biases: ({ reach }) => ({ bias: rawBias(0.1), normalBias: { ...rawBias(reach / 200), start: 0 } }),
    derive: ({ push, shrink }, { mapSize, shadowMaxZ }, { reach }) => ({
      bias: rounded(push / mapSize, 2),
      normalBias: rounded(shrink * (shadowMaxZ === "auto" ? reach : shadowMaxZ) / mapSize, 2),
    }),
  },
};
