// What three.js's two kinds of CSM share: `CSMShadowNode`, and the add-on for `WebGLRenderer`.

import { boxAround, centreOf } from "../../cascades/vector.ts";
import { InputError } from "../../errors.ts";
import { integer, MAX_CASCADES } from "../../settings/settings.ts";
import type { Engine, Fit, Layout, Outlook } from "../engine.ts";
import { anyOf, distance, type Extent, type Knob, rounded, SPLITS, splitShares } from "../model/knobs.ts";
import { cornersIn, longestDiagonal, lookingAlong, practicalEnds, snapped, squareAbout } from "../model/slices.ts";
import { choice, list, number, toggle, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { type Filtering, type RendererName, shadowKnobs, shadowLayout } from "./common.ts";

/** Each mode's λ. */
const MODES = { uniform: 0, logarithmic: 1, practical: 0.5, custom: 0 };

export const CASCADES = integer(3, 1, MAX_CASCADES, "How many maps share the view");

export const SPLITTING = {
  maxFar: number(100000, 1e-6, UNBOUNDED, "Where shadows end, if that is before the camera's far plane"),
  mode: choice("practical", MODES, "Where cascades meet"),
  breaks: list(
    1,
    MAX_CASCADES - 1,
    "The custom splits, as shares of the shadow distance. This also sets `mode` and `cascades`",
  ),
  fade: toggle(false, "Blend between cascades, and fade out the last"),
  lightMargin: number(200, 1e-6, UNBOUNDED, "How far toward the sun a map's camera stands from its slice"),
};

type Splitting = ValuesOf<typeof SPLITTING> & { cascades: number };

/** All that a fit goes by, under the node's names. */
export type CsmValues = Splitting & Filtering & Record<"mapSize" | "near" | "far" | "bias", number> & {
  biasByWidth?: boolean;
};

export function fitCsm(values: CsmValues, { frustum, sun }: Outlook, renderer: RendererName): Fit {
  const { cascades, mapSize, maxFar, mode, fade, lightMargin } = values;
  const isNode = renderer === "webgpu";
  const basis = lookingAlong(sun);
  const { near } = frustum;
  const far = Math.min(frustum.far, maxFar);
  // The add-on's shader divides a depth by the range without taking the near plane off first.
  const start = isNode ? near : 0;
  const ends = mode === "custom"
    ? [...values.breaks, 1].map((share) => share * far)
    : practicalEnds(cascades, MODES[mode], near, far);
  let firstWidth: number;
  const layers = ends.map((end, i) => {
    const corners = cornersIn(basis, frustum, ends[i - 1] ?? near, end);
    const slice = boxAround(corners);
    const width = longestDiagonal(corners) + (fade ? end ** 2 / (4 * (Math.max(frustum.far, maxFar) - near)) : 0);
    const growth = values.biasByWidth ? width / (firstWidth ??= width) : 1;
    const camera = slice.min[2] - lightMargin;
    const centre = snapped(centreOf(slice), width / mapSize, Math.floor);
    return {
      // A break is a share of the far distance to the fit, and of the range to the shader.
      end: start + end / far * (far - near),
      box: squareAbout(centre, width / 2, camera + values.near, camera + values.far),
      sunOffset: -values.bias * (isNode ? i + 1 : growth) * (values.far - values.near),
      normalOffset: values.normalBias * growth,
      radius: values.radius,
    };
  });
  return { basis, start, layers };
}

export const csmLayout = (values: CsmValues, renderer: RendererName): Layout => ({
  ...shadowLayout(values, renderer),
  cascades: values.cascades,
  texels: [values.mapSize, values.mapSize],
  lookup: values.fade ? "engines/three/csm_fade" : "engines/three/csm",
});

export const impliedByBreaks = ({ breaks }: Partial<Splitting>): Partial<Splitting> =>
  breaks?.length ? { mode: "custom", cascades: breaks.length + 1 } : {};

export function checkBreaks({ mode, breaks, cascades }: Splitting): void {
  if (mode !== "custom" || breaks.length === cascades - 1) return;
  throw new InputError(
    `${cascades} cascades under mode=custom need ${cascades - 1} breaks, not ${breaks.length}. ` +
      "Give them like --set breaks=0.1,0.3, or --set mode=practical.",
  );
}

export const csmSweep = (size: string): Engine["sweep"] => ({
  split: { name: "mode", values: ["uniform", "logarithmic", "practical"] },
  cascades: { name: "cascades", values: [2, 3, 4] },
  size: { name: size, values: [512, 1024, 2048, 4096] },
});

export const csmKnobs = (extent: Extent): Record<string, Knob> => ({
  ...shadowKnobs(extent),
  maxFar: distance(extent),
  ...SPLITS,
  cascades: anyOf([4, 3, 2, 1], "shape"),
  fade: anyOf([false, true]),
});

/** The splits that the knobs give, and a depth that holds every caster. */
export function deriveCsm(
  knobs: Record<string, number>,
  { cascades, maxFar, near }: CsmValues,
  diagonal: number,
  pinned: Partial<CsmValues>,
): Partial<Splitting> & { far: number } {
  // No slice of a view up to 120° wide is deeper than four times its distance.
  const { lightMargin = rounded(diagonal, 2), mode = "custom" } = pinned;
  const { far = rounded(near + lightMargin + 4 * maxFar, 2) } = pinned;
  return { lightMargin, far, ...mode === "custom" && { mode, breaks: splitShares(knobs, cascades) } };
}
