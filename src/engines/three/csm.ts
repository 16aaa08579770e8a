// three.js's `CSMShadowNode`, under the WebGPU renderer.

import { integer } from "../../settings/settings.ts";
import {
  CASCADES,
  checkBreaks,
  csmKnobs,
  csmLayout,
  csmSweep,
  deriveCsm,
  fitCsm,
  impliedByBreaks,
  SPLITTING,
} from "./csm_fit.ts";
import { number, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { biasesOf, checkRising, SHADOW, shadowSearch, VERSION } from "./common.ts";
import type { Engine, Snippet, Staging } from "../engine.ts";
import { headLines, javaScript, lightLines, optionLines, sceneLines, sideRemarks } from "./snippets.ts";

const PARAMETERS = {
  cascades: CASCADES,
  mapSize: integer(512, 16, 16384, "Texels along each side of a cascade's map"),
  ...SPLITTING,
  near: number(0.5, 0, UNBOUNDED, "`shadow.camera.near`"),
  far: number(500, 1e-6, UNBOUNDED, "`shadow.camera.far`; receivers beyond it are lit"),
  ...SHADOW,
};

type Csm = ValuesOf<typeof PARAMETERS>;

function snippets(values: Csm, staging: Staging): Snippet[] {
  const { cascades, maxFar, lightMargin, mode, breaks, fade } = values;
  return [javaScript([
    ...headLines({ renderer: "webgpu", addons: ["csm/CSMShadowNode"], light: "your DirectionalLight" }),
    ...sceneLines(values, staging),
    ...lightLines(values),
    "light.shadow.shadowNode = new CSMShadowNode(light, {",
    ...optionLines({ cascades, maxFar, lightMargin, mode, breaks }),
    "});",
    `light.shadow.shadowNode.fade = ${fade};`,
    "// Call light.shadow.shadowNode.updateFrustums() whenever the camera's projection changes.",
  ])];
}

export const THREE_CSM: Engine<Csm> = {
  title: "three.js CSMShadowNode",
  version: VERSION,
  use: "CSMShadowNode: cascades for a large level, under WebGPURenderer only",
  checked: true,
  parameters: PARAMETERS,
  unmodelled: /^blurSamples$/,
  implied: impliedByBreaks,
  check(values) {
    checkRising(values, ["near", "far"]);
    checkBreaks(values);
  },
  layout: (values) => csmLayout(values, "webgpu"),
  fit: (values, outlook) => fitCsm(values, outlook, "webgpu"),
  snippets,
  remarks: sideRemarks,
  sweep: csmSweep("mapSize"),
  search: {
    ...shadowSearch(),
    knobs: csmKnobs,
    derive(knobs, values, { diagonal, pinned }) {
      const { maxFar, mapSize, near } = values;
      const derived = deriveCsm(knobs, values, diagonal, pinned);
      // The node multiplies a cascade's bias by its number. One offset serves them all, so it suits a middle one.
      const halved = { ...knobs, lift: knobs.lift / 2, radius: knobs.radius / 3 };
      return { ...derived, ...biasesOf(halved, { distance: maxFar, depth: derived.far - near, mapSize }) };
    },
  },
};
