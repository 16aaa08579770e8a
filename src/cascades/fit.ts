// The light-space box that one cascade's map covers.
import { type Frustum, sliceCorners, widthsAbout } from "./frustum.ts";
import { type LightBasis, lightBoxAround, nearestDepth, toLight } from "./light.ts";
import { add, addScaled, type Box, extentAlong, perAxis, subtract } from "./vector.ts";

/** A range of view depths. */
export interface Slice {
  near: number;
  far: number;
}

/** What a fit needs besides its slice. */
export interface FitContext {
  frustum: Frustum;
  basis: LightBasis;
  /** The world-space bounds of everything that casts or receives. */
  scene: Box;
  mapSize: number;
  /** Texels that the filter reads on each side of a point. */
  filterTexels: number;
  /** The widest penumbra that the filter may search, in world units. */
  penumbra: number;
  /** When distant casters have a map of their own: the light-space depth that the cascades' maps start at. */
  nearest?: number;
  /** The share of a texel by which every map is moved along both of its sides, to measure aliasing. */
  slide?: number;
}

/** A light-space box. If it is `cut`, casters may lie in front of it, and are pancaked into its first `FRONT_BAND`. */
export interface MapBox extends Box {
  cut: boolean;
}

/** A map that would be deeper than this many times its size is cut: beyond it, a float's step nears a texel's width. */
export const DEEPEST = 256;
/** A map that is cut starts this many times its size before its receivers, which then lie well behind `FRONT_BAND`. */
export const CUT_REACH = 2;
export const FRONT_BAND = 0.25;

/** A penumbra takes at most this share of a slice's width on each side. */
export const PENUMBRA_SHARE = 0.25;

/** A share of a box's size, added to its depth at both ends: many steps of even a 16-bit map. */
export const DEPTH_PADDING = 1e-3;

/** The stable fit moves in steps of this share of the map, so that small camera moves leave it where it is. */
const SNAP_SHARE = 1 / 64;

/** How far a map must reach beyond each side of a slice that is `extent` wide, for the filter to stay inside. */
export function margin(extent: number, { mapSize, filterTexels, penumbra }: FitContext): number {
  const soft = Math.min(penumbra, extent * PENUMBRA_SHARE);
  return soft + (extent + 2 * soft) * filterTexels / (mapSize - 2 * filterTexels);
}

/** Gives a box depth enough that nothing on its near or far face is clipped. */
function withDepths({ min, max }: Box, near: number, far: number, cut = false): MapBox {
  const slack = DEPTH_PADDING * Math.max(far - near, max[0] - min[0]);
  return { min: [min[0], min[1], near - slack], max: [max[0], max[1], far + slack], cut };
}

/** The box round a slice, reaching toward the sun as far as the scene does. */
export function fitTight(slice: Slice, context: FitContext): MapBox {
  const { frustum, basis, scene } = context;
  const { min, max } = lightBoxAround(basis, sliceCorners(frustum, slice.near, slice.far));
  const [x, y] = [0, 1].map((axis) => margin(max[axis] - min[axis], context));
  const box: Box = { min: [min[0] - x, min[1] - y, min[2]], max: [max[0] + x, max[1] + y, max[2]] };
  const entry = Math.min(context.nearest ?? nearestDepth(basis, box, scene), min[2]);
  const size = Math.max(...subtract(max, min));
  const cut = context.nearest === undefined && min[2] - entry > DEEPEST * size;
  return withDepths(box, cut ? min[2] - CUT_REACH * size : entry, max[2], cut);
}

/** The smallest sphere round a slice. It comes from the lens alone, so its radius is the same to the last bit. */
export function sphereAround({ near, far }: Slice, frustum: Frustum): { depth: number; radius: number } {
  const { half, spread } = frustum;
  const [x, y] = widthsAbout(frustum);
  const [a, b] = [near, far].map((z) => (x * (half[0] + z * spread[0])) ** 2 + (y * (half[1] + z * spread[1])) ** 2);
  const depth = Math.min(far, (near + far) / 2 + (b - a) / (2 * (far - near)));
  return { depth, radius: Math.sqrt((far - depth) ** 2 + b) };
}

/** A square of constant size round a slice's sphere, moved only by whole texels, and as deep as the scene. */
export function fitStable(slice: Slice, context: FitContext): MapBox {
  const { frustum, basis, scene, mapSize } = context;
  const { depth, radius } = sphereAround(slice, frustum);
  const stepTexels = Math.max(1, Math.floor(mapSize * SNAP_SHARE));
  // Snapping moves the centre by up to half a step either way.
  const texel = 2 * (radius + margin(2 * radius, context)) / (mapSize - stepTexels);
  const step = texel * stepTexels;
  const half = texel * mapSize / 2;
  const centre = toLight(basis, addScaled(frustum.eye, frustum.forward, depth));
  const [x, y] = centre.map((c) => Math.round(c / step) * step);
  const square: Box = { min: [x - half, y - half, 0], max: [x + half, y + half, 0] };
  const [first, end] = extentAlong(basis[2], scene);
  const size = 4 * half;
  if (context.nearest === undefined && end - first <= DEEPEST * size) return withDepths(square, first, end);
  // Depths that hold the sphere, and move in steps of its width.
  const last = Math.round(centre[2] / (2 * half)) * 2 * half + size / 2;
  if (context.nearest !== undefined) return withDepths(square, Math.min(context.nearest, last - size), last);
  return withDepths(square, last - (1 + CUT_REACH) * size, last, true);
}

/** A map's box, moved along both of its sides by `slide` of one of its `texels`. */
export function slid<B extends Box>(box: B, slide: number, texels: readonly number[]): B {
  const step = perAxis((axis) => axis < 2 ? slide * (box.max[axis] - box.min[axis]) / texels[axis] : 0);
  return { ...box, min: add(box.min, step), max: add(box.max, step) };
}
