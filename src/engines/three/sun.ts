// three.js's `SunLight`, under either renderer.
import { type Box, boxAround, normalize, perAxis } from "../../cascades/vector.ts";
import type { Engine, Fit, Outlook, Snippet, Staging } from "../engine.ts";
import { distance } from "../model/knobs.ts";
import { cornersIn, lookingAlong, meanSphere, practicalEnds, snapped, squareAbout } from "../model/slices.ts";
import { integer, number, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { biasesOf, rendererChoice, SHADOW, shadowKnobs, shadowLayout, shadowSearch, VERSION } from "./common.ts";
import { headLines, javaScript, lightLines, sceneLines, sideRemarks } from "./snippets.ts";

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
  renderer: rendererChoice("webgpu"),
};

type Sun = ValuesOf<typeof PARAMETERS>;

/**
 * A tile keeps a border that the filter may read. The engine works out what is left as shares of the tile, and rounds
 * the viewport down, so at some sizes it draws a texel away from where it reads, or a texel narrower. `read` is the
 * width that it reads and `drawn` the one that it draws, and `shift` is from the one's corner to the other's.
 */
function tileOf({ mapSize, radius, renderer }: Sun, layer: number): { read: number; drawn: number; shift: number[] } {
  const inset = Math.min((Math.ceil(radius) + 1) / mapSize, 0.25);
  const share = 1 - 2 * inset;
  const drawn = Math.floor(mapSize * share);
  const left = Math.floor(mapSize * (layer + inset)) - mapSize * layer;
  const top = renderer === "webgl"
    ? mapSize - Math.floor(mapSize * inset) - drawn
    : Math.floor(mapSize - mapSize * (inset + share));
  return { read: mapSize * share, drawn, shift: [left, top].map((edge) => edge - mapSize * inset) };
}

/** Whether both tiles are drawn just where they are read. */
const isAligned = (values: Sun): boolean =>
  [0, 1].map((layer) => tileOf(values, layer))
    .every(({ read, drawn, shift }) => [read - drawn, ...shift].every((gap) => Math.abs(gap) < 0.5));

/** Where the texels that were drawn of `box` lie, to the lookup. */
function misread({ min, max }: Box, { read, drawn, shift }: ReturnType<typeof tileOf>): Box {
  const at = (texels: number, z: number) =>
    perAxis((axis) => axis < 2 ? min[axis] + (shift[axis] + texels) * (max[axis] - min[axis]) / read : z);
  return { min: at(0, min[2]), max: at(drawn, max[2]) };
}

function fit(values: Sun, { frustum, sun }: Outlook): Fit {
  const basis = lookingAlong(sun, Math.abs(normalize(sun)[1]) > STEEP ? [0, 0, 1] : undefined);
  const { near } = frustum;
  const far = Math.max(near + 1e-6, Math.min(values.far, frustum.far));
  const texels = tileOf(values, 0).read;
  const ends = practicalEnds(CASCADES, near > 0 ? LAMBDA : 0, near, far);
  const blendStarts = ends.map((end, i) => end - BLEND * (end - (ends[i - 1] ?? near)));
  const ceiling = boxAround(cornersIn(basis, frustum, near, far)).min[2] - far;
  const layers = ends.map((end, i) => {
    const corners = cornersIn(basis, frustum, blendStarts[i - 1] ?? near, end);
    const { centre, radius } = meanSphere(corners);
    const half = radius / (1 - 1 / texels);
    const floor = boxAround(corners).max[2] + values.near;
    const box = squareAbout(snapped(centre, 2 * half / texels, Math.round), half, ceiling, floor);
    return {
      end,
      blendStart: blendStarts[i],
      box,
      read: misread(box, tileOf(values, i)),
      sunOffset: -values.bias * (floor - ceiling),
      normalOffset: values.normalBias,
      radius: values.radius,
    };
  });
  return { basis, start: near, layers, fadeStart: blendStarts.at(-1) };
}

function snippets(values: Sun, staging: Staging): Snippet[] {
  const { renderer } = values;
  const isNode = renderer === "webgpu";
  const addons = isNode ? ["lights/SunLight", "lights/SunLightNode"] : [];
  return [javaScript([
    ...headLines({ renderer, versions: VERSION, addons, light: "your SunLight" }),
    ...isNode ? ["SunLight.registerNode(SunLightNode);"] : [],
    ...sceneLines(values, staging),
    ...lightLines(values),
  ])];
}

export const THREE_SUN: Engine<Sun> = {
  title: "three.js SunLight",
  version: VERSION,
  use: "SunLight: two cascades with little to set, under WebGPURenderer or with --set renderer=webgl",
  checked: true,
  parameters: PARAMETERS,
  layout: (values) => ({
    ...shadowLayout(values, values.renderer),
    cascades: CASCADES,
    texels: [tileOf(values, 0).drawn, tileOf(values, 0).drawn],
    allocated: CASCADES * values.mapSize ** 2,
    lookup: "engines/three/sun",
  }),
  fit,
  snippets,
  remarks: sideRemarks,
  // The split is fixed, so only the distance moves it.
  sweep: {
    split: { name: "far", values: [100, 250, 500] },
    size: { name: "mapSize", values: [512, 1024, 2048, 4096] },
  },
  search: {
    ...shadowSearch(),
    knobs: (extent) => ({ ...shadowKnobs(extent), far: distance(extent) }),
    // A map is about two shadow distances deep, and with only two cascades its texels are twice as wide.
    derive: (knobs, { far, mapSize, renderer }, { hasNormals }) =>
      biasesOf(knobs, { distance: 2 * far, depth: 2 * far, mapSize, offsets: hasNormals || renderer === "webgpu" }),
    suits: isAligned,
  },
};
