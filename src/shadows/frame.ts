// What one frame's view and settings come to, before any cascade is fitted.
import type { FitContext } from "../cascades/fit.ts";
import { type Camera, checkCamera, checkSun, frustumOf } from "../cascades/frustum.ts";
import { type LightBasis, lightBoxAround, sunSpread, viewAlignedBasis, worldAlignedBasis } from "../cascades/light.ts";
import { type CameraMatrices, frustumFrom } from "../cascades/matrices.ts";
import { type ShadowRange, shadowRange } from "../cascades/range.ts";
import { type Box, cornersOf, extentAlong, type Vec3 } from "../cascades/vector.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { inliersSeenFrom } from "../rays/tlas/outliers.ts";
import type { Settings } from "../settings/settings.ts";
import type { Casters } from "./casters/casters.ts";
import { isSoft, spareTexels } from "./lookup/filters.ts";
import { hasDistantMap, partCasters } from "./maps/distant_map.ts";

/** What the shadow pass needs to know about a frame. */
export interface ShadowFrame {
  camera: Camera;
  /** The way the light travels. */
  sun: Vec3;
  /** The image's width and height in pixels. */
  size: readonly [number, number];
  /**
   * For the `samples` fit: a texture of `size`, drawn earlier in the frame, whose red channel is each pixel's
   * distance along the view direction, and zero or less where no shadow is needed. It is `r32float`, or a 32-bit
   * `uint` format that holds the float's bits.
   */
  viewDepth?: GPUTexture;
}

/** The same, with a camera that may be given as matrices. */
export interface AnyShadowFrame extends Omit<ShadowFrame, "camera"> {
  camera: Camera | CameraMatrices;
}

/** What a renderer within Sundial can add. */
export interface OwnFrame<C extends Camera | CameraMatrices = Camera> extends AnyShadowFrame {
  camera: C;
  /** Set when `viewDepth` shows nothing but the casters, so that a still frame can skip the fit as well. */
  onlyCasters?: boolean;
  /** Gives the `timestampWrites` for each pass by name. */
  stamp?: Stamper;
  /** The share of a texel by which every map is moved, to measure aliasing. */
  slide?: number;
}

export type AnyOwnFrame = OwnFrame<Camera | CameraMatrices>;

export interface FramePlan extends FitContext {
  range: ShadowRange;
  /** The share of the range over which shadows fade out; none if nothing lies beyond it. */
  fade?: number;
  /** Under `pcss`: the light-space box of the map of distant casters, if there are any. */
  distant?: Box;
  /** Whether flat ground at the bottom of the scene is left out of the maps, since it can shade nothing. */
  skipFloor: boolean;
}

/** Whether the sun sees two boxes overlap. */
function overlap(basis: LightBasis, ...boxes: [Box, Box]): boolean {
  const [a, b] = boxes.map((box) => lightBoxAround(basis, cornersOf(box)));
  return [0, 1].every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);
}

export function planFrame({ camera, sun, size, slide }: AnyOwnFrame, settings: Settings, casters: Casters): FramePlan {
  if (!("projection" in camera)) checkCamera(camera);
  checkSun(sun);
  const frustum = "projection" in camera ? frustumFrom(camera) : frustumOf(camera, size[0] / size[1]);
  const stable = settings.fit === "stable";
  const basis = stable ? worldAlignedBasis(sun) : viewAlignedBasis(sun, frustum);
  const { tlas } = casters;
  // Cascades that are to stay put, or be kept, must not follow every small change in the scene's bounds.
  const steady = stable || settings.fit === "samples" && settings.cache !== "off";
  const bounds = steady ? tlas.steadyBounds : tlas.bounds;
  // Splits by a formula cannot span outliers too. The adaptive split can, and the exact filter must.
  const byFormula = settings.shadowDistance === "auto" && settings.split !== "adaptive" && settings.filter !== "exact";
  const parting = byFormula ? tlas.parting(steady) : undefined;
  const inliers = parting && inliersSeenFrom(frustum.eye, parting);
  const scene = inliers && !parting.outliers.some((box) => overlap(basis, box, inliers)) ? inliers : bounds;
  const range = shadowRange(frustum, inliers ?? bounds, settings.shadowDistance, stable);
  const [first, last] = extentAlong(basis[2], scene);
  const spread = isSoft(settings) ? sunSpread(settings.sunAngle) : 0;
  return {
    frustum,
    basis,
    scene,
    mapSize: settings.mapSize,
    filterTexels: spareTexels(settings),
    penumbra: spread * (last - first),
    slide,
    range,
    fade: range.cutShort ? settings.fade : inliers && 0,
    // Manual bias must be free to show its acne on the ground, and moments depend on the receivers too.
    skipFloor: sun[1] < 0 && settings.biasMode === "auto" && settings.filter !== "evsm",
    ...hasDistantMap(settings) && partCasters(casters, { frustum, basis, range, spread }),
  };
}
