// three.js's `SunLight`, under the WebGPU renderer.
import { boxAround, normalize } from "../../cascades/vector.ts";
import type { Engine, Fit, Outlook, Snippet } from "../engine.ts";
import { distance } from "../model/knobs.ts";
import { cornersIn, lookingAlong, meanSphere, practicalEnds, snapped, squareAbout } from "../model/slices.ts";
import { integer, number, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { biasesOf, SHADOW, SHADOW_KNOBS, SHADOW_STARTS, shadowLayout, shadowLines, VERSION } from "./common.ts";

const CASCADES = 2;
const LAMBDA = 0.5;
/** The share of a slice that blends into the next, or fades out. */
const BLEND = 0.1;
/** A sun that is steeper than this cosine takes +Z for up. */
const STEEP = 0.99;

const PARAMETERS = {
  mapSize: integer(1024, 16, 8192, "Texels along each side of a cascade's tile; there are two, side by side"),
  near: number(0.5, 0, UNBOUNDED, "`shadow.camera.near`, which pads the maps' depth"),
  far: number(500, 1e-6, UNBOUNDED, "`shadow.camera.far`: where shadows end"),
  ...SHADOW,
};

type Sun = ValuesOf<typeof PARAMETERS>;

/** A tile keeps a border that the filter may read, of at most a quarter of it on each side. */
const usedTexels = ({ mapSize, radius }: Sun): number =>
  Math.round(Math.max(mapSize - 2 * (Math.ceil(radius) + 1), mapSize / 2));

function fit(values: Sun, { frustum, sun }: Outlook): Fit {
  const basis = lookingAlong(sun, Math.abs(normalize(sun)[1]) > STEEP ? [0, 0, 1] : undefined);
  const { near } = frustum;
  const far = Math.max(near + 1e-6, Math.min(values.far, frustum.far));
  const texels = usedTexels(values);
  const ends = practicalEnds(CASCADES, near > 0 ? LAMBDA : 0, near, far);
  const blendStarts = ends.map((end, i) => end - BLEND * (end - (ends[i - 1] ?? near)));
  const ceiling = boxAround(cornersIn(basis, frustum, near, far)).min[2] - far;
  const layers = ends.map((end, i) => {
    const corners = cornersIn(basis, frustum, blendStarts[i - 1] ?? near, end);
    const { centre, radius } = meanSphere(corners);
    const half = radius / (1 - 1 / texels);
    const floor = boxAround(corners).max[2] + values.near;
    return {
      end,
      blendStart: blendStarts[i],
      box: squareAbout(snapped(centre, 2 * half / texels, Math.round), half, ceiling, floor),
      sunOffset: -values.bias * (floor - ceiling),
      normalOffset: values.normalBias,
      radius: values.radius,
    };
  });
  return { basis, start: near, layers, fadeStart: blendStarts.at(-1) };
}

function snippets(values: Sun): Snippet[] {
  const lines = [
    'import * as THREE from "three/webgpu";',
    "",
    "// `light` is a SunLight. Run this before the first frame.",
    ...shadowLines(values),
  ];
  return [{ language: "JavaScript", code: lines.join("\n") }];
}

export const THREE_SUN: Engine<Sun> = {
  title: "three.js SunLight",
  version: VERSION,
  checked: true,
  parameters: PARAMETERS,
  layout: (values) => ({
    ...shadowLayout(values),
    cascades: CASCADES,
    texels: [usedTexels(values), usedTexels(values)],
    allocated: CASCADES * values.mapSize ** 2,
    lookup: "engines/three/sun",
  }),
  fit,
  snippets,
  // The split is fixed, so only the distance moves it.
  sweep: {
    split: { name: "far", values: [100, 250, 500] },
    size: { name: "mapSize", values: [512, 1024, 2048, 4096] },
  },
  search: {
    knobs: (extent) => ({ ...SHADOW_KNOBS, far: distance(extent) }),
    starts: SHADOW_STARTS,
    // A map is about two shadow distances deep, and with only two cascades its texels are twice as wide.
    derive: (knobs, { far, mapSize }) => biasesOf(knobs, 2 * far, 2 * far, mapSize),
  },
};
