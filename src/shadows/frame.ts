// What one frame's view and settings come to, before any cascade is fitted.
import type { FitContext } from "../cascades/fit.ts";
import { type Camera, checkCamera, checkSun, frustumOf } from "../cascades/frustum.ts";
import { lightBoxAround, viewAlignedBasis, worldAlignedBasis } from "../cascades/light.ts";
import { type ShadowRange, shadowRange } from "../cascades/range.ts";
import { type Box, cornersOf, type Vec3 } from "../cascades/vector.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import type { Settings } from "../settings/settings.ts";
import { spareTexels } from "./lookup/filters.ts";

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

/** What Sundial's own renderer can add. */
export interface OwnFrame extends ShadowFrame {
  /** Set when `viewDepth` shows nothing but the casters, so that a still frame can skip the fit as well. */
  onlyCasters?: boolean;
  /** Gives the `timestampWrites` for each pass by name. */
  stamp?: Stamper;
}

export interface FramePlan extends FitContext {
  range: ShadowRange;
  /** Whether flat ground at the bottom of the scene is left out of the maps, since it can shade nothing. */
  skipFloor: boolean;
}

/** The tangent of the sun's angular radius. */
export const sunSpread = (sunAngle: number): number => Math.tan(sunAngle * Math.PI / 360);

export function planFrame({ camera, sun, size }: ShadowFrame, settings: Settings, scene: Box): FramePlan {
  checkCamera(camera);
  checkSun(sun);
  const frustum = frustumOf(camera, size[0] / size[1]);
  const stable = settings.fit === "stable";
  const basis = stable ? worldAlignedBasis(sun) : viewAlignedBasis(sun, frustum);
  const { min, max } = lightBoxAround(basis, cornersOf(scene));
  return {
    frustum,
    basis,
    scene,
    mapSize: settings.mapSize,
    filterTexels: spareTexels(settings),
    penumbra: settings.filter === "pcss" ? sunSpread(settings.sunAngle) * (max[2] - min[2]) : 0,
    range: shadowRange(frustum, scene, settings.shadowDistance, stable),
    // Manual bias must be free to show its acne on the ground, and moments depend on the receivers too.
    skipFloor: sun[1] < 0 && settings.biasMode === "auto" && settings.filter !== "evsm",
  };
}
