import { type Frustum, isOrthographic } from "../cascades/frustum.ts";
import { sceneDepths } from "../cascades/range.ts";
import { addScaled, normalize, scale, type Vec3 } from "../cascades/vector.ts";
import type { InstanceTree } from "../rays/instance_tree.ts";
import { anchorAt } from "../rays/ray_scene.ts";
import type { Size } from "../views/views.ts";
import { SHADERS } from "./shaders.ts";

export const FRAME = SHADERS.struct("render/surface", "Frame");

/**
 * The matrix, column by column, for positions that are relative to the eye. Depth runs from 1 at the near plane to 0 at
 * the far one, which spreads a float's precision evenly.
 */
function clipFromWorld(frustum: Frustum, tree: InstanceTree): number[] {
  const { right, up, forward, half, spread } = frustum;
  const perspective = Number(!isOrthographic(frustum));
  const size = perspective ? spread : half;
  let { near, far } = frustum;
  if (!perspective) {
    const [start, end] = sceneDepths(frustum, tree.drawnBounds);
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

function worldFromPixel(frustum: Frustum, [width, height]: Size): number[] {
  const { right, up, forward } = frustum;
  const [x, y] = isOrthographic(frustum) ? frustum.half : frustum.spread;
  const corner = addScaled(addScaled(scale(forward, isOrthographic(frustum) ? 0 : 1), right, -x), up, y);
  return scale(right, 2 * x / width).concat(scale(up, -2 * y / height), corner);
}

/** The `Frame` of `surface.wesl`. */
export function packFrame(frustum: Frustum, sun: Vec3, size: Size, tree: InstanceTree): Float32Array<ArrayBuffer> {
  const { forward, half, spread, eye } = frustum;
  return FRAME.pack({
    clipFromWorld: clipFromWorld(frustum, tree),
    worldFromPixel: worldFromPixel(frustum, size),
    forward,
    toSun: scale(normalize(sun), -1),
    ...anchorAt(eye, tree),
    pixelSize: [2 * half[1] / size[1], 2 * spread[1] / size[1]],
  });
}
