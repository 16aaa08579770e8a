// three.js's `CSM` add-on, under the WebGL renderer.

import { integer } from "../../settings/settings.ts";
import {
  CASCADES,
  checkBreaks,
  csmKnobs,
  csmLayout,
  csmSweep,
  type CsmValues,
  deriveCsm,
  fitCsm,
  impliedByBreaks,
  SPLITTING,
} from "./csm_fit.ts";
import { number, toggle, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { BIAS_HELP, biasesOf, checkRising, FILTERING, shadowSearch, VERSION } from "./common.ts";
import type { Engine, Snippet, Staging } from "../engine.ts";
import { anyOf, splitShares } from "../model/knobs.ts";
import { headLines, javaScript, optionLines, sceneLines, sideRemarks } from "./snippets.ts";

const PARAMETERS = {
  cascades: CASCADES,
  shadowMapSize: integer(2048, 16, 16384, "Texels along each side of a cascade's map"),
  ...SPLITTING,
  lightNear: number(1, 0, UNBOUNDED, "The near plane of each map's camera; 0 gives the default"),
  lightFar: number(2000, 1e-6, UNBOUNDED, "The far plane of each map's camera; receivers beyond it are lit"),
  shadowBias: number(0.000001, -1, 1, `${BIAS_HELP}, and 0 gives the default`),
  ...FILTERING,
  biasByWidth: toggle(
    false,
    "Makes the snippet scale both biases by each map's width over the first map's. " +
      "The add-on itself has no such option",
  ),
};

type Addon = ValuesOf<typeof PARAMETERS>;

const asNode = ({ shadowMapSize, lightNear, lightFar, shadowBias, ...rest }: Addon): CsmValues => ({
  ...rest,
  mapSize: shadowMapSize,
  near: lightNear || PARAMETERS.lightNear.default,
  far: lightFar,
  bias: shadowBias || PARAMETERS.shadowBias.default,
});

function snippets(values: Addon, staging: Staging): Snippet[] {
  const { fade, normalBias, radius, biasByWidth, type: _type, shadowSide: _side, ...options } = values;
  return [javaScript([
    ...headLines({ renderer: "webgl", addons: ["csm/CSM"], light: "your DirectionalLight" }),
    "const [from, to] = [light, light.target].map((object) => object.getWorldPosition(new THREE.Vector3()));",
    "const csm = new CSM({",
    "  camera,",
    "  parent: scene,",
    "  lightDirection: to.sub(from).normalize(),",
    "  lightIntensity: light.intensity,",
    ...optionLines(options),
    "});",
    `csm.fade = ${fade};`,
    "csm.updateFrustums(); // Call this again whenever the camera's projection changes.",
    "// The add-on makes a light for each cascade, and these take the place of yours.",
    "light.removeFromParent();",
    "for (const { color, shadow } of csm.lights) {",
    "  color.copy(light.color);",
    ...biasByWidth
      ? [
        "  // A wider map has larger texels, and needs more bias.",
        "  const growth = shadow.camera.right / csm.lights[0].shadow.camera.right;",
        "  shadow.bias *= growth;",
      ]
      : [],
    `  shadow.normalBias = ${normalBias}${biasByWidth ? " * growth" : ""};`,
    `  shadow.radius = ${radius};`,
    "}",
    ...sceneLines(values, staging, "csm.setupMaterial(material);"),
    "scene.onBeforeRender = () => {",
    "  csm.update();",
    "  for (const each of csm.lights) for (const object of [each, each.target]) object.updateMatrixWorld();",
    "};",
  ])];
}

export const THREE_CSM_WEBGL: Engine<Addon> = {
  title: "three.js CSM add-on",
  version: VERSION,
  use: "The CSM.js add-on: cascades for a large level, under WebGLRenderer only",
  checked: true,
  parameters: PARAMETERS,
  unmodelled: /^blurSamples$/,
  implied: impliedByBreaks,
  check(values) {
    checkRising(values, ["lightNear", "lightFar"]);
    checkBreaks(values);
  },
  layout: (values) => csmLayout(asNode(values), "webgl"),
  fit: (values, outlook) => fitCsm(asNode(values), outlook, "webgl"),
  snippets,
  remarks: (values) => [
    "The snippet changes every material: csm.setupMaterial replaces its onBeforeCompile. A material that you add " +
    "later needs the same call, or it is lit once for each cascade.",
    ...sideRemarks(values),
  ],
  sweep: csmSweep("shadowMapSize"),
  search: {
    ...shadowSearch("shadowBias"),
    knobs: (extent) => ({ ...csmKnobs(extent), biasByWidth: anyOf([true]) }),
    derive(knobs, values, { diagonal, hasNormals, pinned: { lightMargin, mode, lightFar } }) {
      const node = asNode(values);
      const { far, ...derived } = deriveCsm(knobs, node, diagonal, { lightMargin, mode, far: lightFar });
      // A map is about twice as wide as its cascade is far.
      const [first = 1] = derived.breaks ?? splitShares(knobs, node.cascades);
      const maps = {
        distance: node.maxFar * (node.biasByWidth ? 2 * first : 1),
        depth: far - node.near,
        mapSize: node.mapSize,
        offsets: hasNormals,
      };
      const { bias, normalBias } = biasesOf(knobs, maps);
      return { ...derived, lightFar: far, shadowBias: bias, normalBias };
    },
  },
};
