// three.js's `CSMShadowNode`, under the WebGPU renderer.
import { boxAround, centreOf } from "../../cascades/vector.ts";
import { InputError } from "../../errors.ts";
import { MAX_CASCADES } from "../../settings/settings.ts";
import type { Engine, Fit, Outlook, Snippet } from "../engine.ts";
import { anyOf, distance, rounded, SPLITS, splitShares } from "../model/knobs.ts";
import { cornersIn, longestDiagonal, lookingAlong, practicalEnds, snapped, squareAbout } from "../model/slices.ts";
import { choice, integer, list, number, toggle, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { biasesOf, SHADOW, SHADOW_KNOBS, SHADOW_STARTS, shadowLayout, shadowLines, VERSION } from "./common.ts";

/** Each mode's λ. */
const MODES = { uniform: 0, logarithmic: 1, practical: 0.5, custom: 0 };

const PARAMETERS = {
  cascades: integer(3, 1, MAX_CASCADES, "How many maps share the view"),
  mapSize: integer(512, 16, 16384, "Texels along each side of a cascade's map"),
  maxFar: number(100000, 1e-6, UNBOUNDED, "Where shadows end, if that is before the camera's far plane"),
  mode: choice("practical", MODES, "Where cascades meet"),
  breaks: list(1, MAX_CASCADES - 1, "The custom splits, as shares of the shadow distance; sets `mode` and `cascades`"),
  fade: toggle(false, "Blend between cascades, and fade out the last"),
  lightMargin: number(200, 1e-6, UNBOUNDED, "How far toward the sun a map's camera stands from its slice"),
  near: number(0.5, 0, UNBOUNDED, "`shadow.camera.near`"),
  far: number(500, 1e-6, UNBOUNDED, "`shadow.camera.far`; receivers beyond it are lit"),
  ...SHADOW,
};

type Csm = ValuesOf<typeof PARAMETERS>;

function fit(values: Csm, { frustum, sun }: Outlook): Fit {
  const { cascades, mapSize, maxFar, mode, fade, lightMargin } = values;
  const basis = lookingAlong(sun);
  const { near } = frustum;
  const far = Math.min(frustum.far, maxFar);
  const ends = mode === "custom"
    ? [...values.breaks, 1].map((share) => share * far)
    : practicalEnds(cascades, MODES[mode], near, far);
  const layers = ends.map((end, i) => {
    const corners = cornersIn(basis, frustum, ends[i - 1] ?? near, end);
    const slice = boxAround(corners);
    const width = longestDiagonal(corners) + (fade ? end ** 2 / (4 * (Math.max(frustum.far, maxFar) - near)) : 0);
    const camera = slice.min[2] - lightMargin;
    const centre = snapped(centreOf(slice), width / mapSize, Math.floor);
    return {
      // A break is a share of the far distance to the fit, and of the range to the shader.
      end: near + end / far * (far - near),
      box: squareAbout(centre, width / 2, camera + values.near, camera + values.far),
      sunOffset: -values.bias * (i + 1) * (values.far - values.near),
      normalOffset: values.normalBias,
      radius: values.radius,
    };
  });
  return { basis, start: near, layers };
}

function snippets(values: Csm): Snippet[] {
  const { cascades, maxFar, lightMargin, mode, breaks, fade } = values;
  const callback = `  customSplitsCallback: (count, near, far, breaks) => breaks.push(${[...breaks, 1].join(", ")}),`;
  const lines = [
    'import * as THREE from "three/webgpu";',
    'import { CSMShadowNode } from "three/addons/csm/CSMShadowNode.js";',
    "",
    "// `light` is a DirectionalLight. Run this before the first frame.",
    ...shadowLines(values),
    "light.shadow.shadowNode = new CSMShadowNode(light, {",
    ...Object.entries({ cascades, maxFar, lightMargin, mode }).map(([name, is]) => `  ${name}: ${JSON.stringify(is)},`),
    ...mode === "custom" ? [callback] : [],
    "});",
    `light.shadow.shadowNode.fade = ${fade};`,
  ];
  return [{ language: "JavaScript", code: lines.join("\n") }];
}

export const THREE_CSM: Engine<Csm> = {
  title: "three.js CSMShadowNode",
  version: VERSION,
  checked: true,
  parameters: PARAMETERS,
  unmodelled: /^blurSamples$/,
  implied: ({ breaks }) => breaks?.length ? { mode: "custom", cascades: breaks.length + 1 } : {},
  check({ mode, breaks, cascades, near, far }) {
    if (near >= far) throw new InputError(`--set near=${near} must be less than far=${far}. Raise far.`);
    if (mode !== "custom" || breaks.length === cascades - 1) return;
    throw new InputError(
      `${cascades} cascades under mode=custom need ${cascades - 1} breaks, not ${breaks.length}. ` +
        "Give them like --set breaks=0.1,0.3, or --set mode=practical.",
    );
  },
  layout: (values) => ({
    ...shadowLayout(values),
    cascades: values.cascades,
    texels: [values.mapSize, values.mapSize],
    lookup: values.fade ? "engines/three/csm_fade" : "engines/three/csm",
  }),
  fit,
  snippets,
  sweep: {
    split: { name: "mode", values: ["uniform", "logarithmic", "practical"] },
    cascades: { name: "cascades", values: [2, 3, 4] },
    size: { name: "mapSize", values: [512, 1024, 2048, 4096] },
  },
  search: {
    knobs: (extent) => ({
      ...SHADOW_KNOBS,
      maxFar: distance(extent),
      ...SPLITS,
      cascades: anyOf([4, 3, 2, 1], "shape"),
      fade: anyOf([false, true]),
    }),
    starts: SHADOW_STARTS,
    derive(knobs, { cascades, maxFar, mapSize, near }, { diagonal, pinned }) {
      // The margin holds every caster. No slice of a view up to 120° wide is deeper than four times its distance.
      const { lightMargin = rounded(diagonal, 2) } = pinned;
      const { far = rounded(near + lightMargin + 4 * maxFar, 2), mode = "custom" } = pinned;
      return {
        lightMargin,
        far,
        ...mode === "custom" && { mode, breaks: splitShares(knobs, cascades) },
        // The node multiplies a cascade's bias by its number.
        ...biasesOf({ ...knobs, lift: knobs.lift / 2 }, maxFar, far - near, mapSize),
      };
    },
  },
};
