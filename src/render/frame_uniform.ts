import { mat4d } from "wgpu-matrix";
import { type Frustum, isOrthographic } from "../cascades/frustum.ts";
import { sceneDepths } from "../cascades/range.ts";
import { addScaled, normalize, scale, type Vec3 } from "../cascades/vector.ts";
import type { InstanceTree } from "../rays/instance_tree.ts";
import { anchorAt } from "../rays/ray_scene.ts";
import type { Size } from "../scene/views.ts";
import { SHADERS } from "./shaders.ts";

export const FRAME = SHADERS.struct("render/surface", "Frame");

/** Depth runs from 1 at the near plane to 0 at the far one, which spreads a float's precision evenly. */
function clipFromView(frustum: Frustum, tree: InstanceTree): Float64Array {
  const { half: [x, y], spread, near, far } = frustum;
  if (!isOrthographic(frustum)) {
    return mat4d.perspectiveReverseZ(2 * Math.atan(spread[1]), spread[0] / spread[1], near, far);
  }
  const [start, end] = sceneDepths(frustum, tree.drawnBounds);
  const inView = start < far && end > near;
  return mat4d.ortho(-x, x, -y, y, inView ? Math.min(far, end) : 2 * near + 1, inView ? Math.max(near, start) : near);
}

function worldFromPixel(frustum: Frustum, [width, height]: Size): number[] {
  const { right, up, forward } = frustum;
  const [x, y] = isOrthographic(frustum) ? frustum.half : frustum.spread;
  const corner = addScaled(addScaled(scale(forward, isOrthographic(frustum) ? 0 : 1), right, -x), up, y);
  return [...scale(right, 2 * x / width), ...scale(up, -2 * y / height), ...corner];
}

/** The `Frame` of `surface.wesl`. */
export function packFrame(frustum: Frustum, sun: Vec3, size: Size, tree: InstanceTree): Float32Array<ArrayBuffer> {
  const { right, up, forward, half, spread, eye } = frustum;
  const viewFromWorld = mat4d.transpose(mat4d.create(...right, 0, ...up, 0, ...scale(forward, -1), 0, 0, 0, 0, 1));
  return FRAME.pack({
    clipFromWorld: mat4d.multiply(clipFromView(frustum, tree), viewFromWorld),
    worldFromPixel: worldFromPixel(frustum, size),
    forward,
    toSun: scale(normalize(sun), -1),
    ...anchorAt(eye, tree),
    pixelSize: [2 * half[1] / size[1], 2 * spread[1] / size[1]],
  });
}
