import { type Frustum, isOrthographic } from "../cascades/frustum.ts";
import { sceneDepths } from "../cascades/range.ts";
import { normalize, type Vec3 } from "../cascades/vector.ts";
import { anchorAt } from "../rays/ray_scene.ts";
import type { Tlas } from "../rays/tlas/tlas.ts";
import { packPixelView } from "../shadows/mask/pixel_view.ts";
import type { Size } from "../views/views.ts";
import { SHADERS } from "./shaders.ts";

export const FRAME = SHADERS.struct("render/gbuffer", "Frame");

/**
 * The matrix, column by column, for positions that are relative to the eye. Depth runs from 1 at the near plane to 0 at
 * the far one, which spreads a float's precision evenly.
 */
function clipFromWorld(frustum: Frustum, tlas: Tlas): number[] {
  const { right, up, forward, half, spread } = frustum;
  const perspective = Number(!isOrthographic(frustum));
  const size = perspective ? spread : half;
  let { near, far } = frustum;
  if (!perspective) {
    const [start, end] = sceneDepths(frustum, tlas.drawnBounds);
    [near, far] = start < far && end > near ? [Math.max(near, start), Math.min(far, end)] : [near, 2 * near + 1];
  }
  const slope = (perspective ? -near : -1) / (far - near);
  const matrix = [];
  for (let i = 0; i < 3; i++) {
    matrix.push(right[i] / size[0], up[i] / size[1], slope * forward[i], perspective * forward[i]);
  }
  matrix.push(0, 0, far < Infinity ? -slope * far : near, 1 - perspective);
  return matrix;
}

/** The `Frame` of `gbuffer.wesl`. */
export function packFrame(frustum: Frustum, sun: Vec3, size: Size, tlas: Tlas): Float32Array<ArrayBuffer> {
  return FRAME.pack({
    clipFromWorld: clipFromWorld(frustum, tlas),
    view: packPixelView(frustum, normalize(sun), size),
    ...anchorAt(frustum.eye, tlas),
  });
}
