// Babylon.js's own rounding. Unless cascades are stabilised, it decides the size of a texel to a few parts in ten
// thousand, and so where the texels lie, thousands of them from the origin.
import { mat4, vec3n } from "wgpu-matrix";
import { type Frustum, isOrthographic } from "../../cascades/frustum.ts";
import { addScaled, dot, subtract, type Vec3 } from "../../cascades/vector.ts";
import { InputError } from "../../errors.ts";

/** A half float's smallest exponent, and the bits after its point. */
const HALF = { leastExponent: -14, bits: 10 };

/** Rounding may halve the frustum's length. With less than this share left, its far corners were at infinity. */
const LEAST_KEPT = 0.1;

/** What a 16-bit target keeps of a number from 0 to 1. It rounds toward zero. */
export function halfFloat(value: number): number {
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), HALF.leastExponent) - HALF.bits);
  return Math.max(Math.floor(value / step) * step, 0);
}

/** For WebGL's depths, from −1 to 1. Under WebGPU the engine rounds once more, which only puts the texels elsewhere. */
function clipFromView(frustum: Frustum): Float32Array {
  const { near, far, half, spread } = frustum;
  const flat = isOrthographic(frustum);
  const [x, y] = flat ? half : spread;
  const depth = flat ? [2, 0, -(far + near), far - near] : [far + near, far - near, -2 * far * near, 0];
  const [a, b, c, d] = depth.map((value) => value / (far - near));
  return mat4.create(1 / x, 0, 0, 0, 0, 1 / y, 0, 0, 0, 0, a, b, 0, 0, c, d);
}

/** Gives the corners between two view depths, as the engine finds them: by inverting a matrix of single floats. */
export function roundedSlices(frustum: Frustum): (start: number, end: number) => Vec3[] {
  const { eye, right, up, forward, near, far } = frustum;
  const rows = [right, up, forward].flatMap((axis) => [...axis, -dot(axis, eye)]);
  const viewFromWorld = mat4.transpose(Float32Array.of(...rows, 0, 0, 0, 1));
  const worldFromClip = mat4.inverse(mat4.multiply(clipFromView(frustum), viewFromWorld));
  const edges = [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(([x, y]) =>
    [-1, 1].map((z) => vec3n.transformMat4([x, y, z], worldFromClip) as unknown as Vec3)
  );
  if (!edges.every(([from, to]) => dot(subtract(to, from), forward) > LEAST_KEPT * (far - near))) {
    throw new InputError(
      `Babylon.js loses its cascades to rounding with the near plane at ${near} and the far one at ${far}. ` +
        "Give a smaller --far or a larger --near, and the same in the engine.",
    );
  }
  return (...depths) =>
    depths.flatMap((depth) =>
      edges.map(([from, to]) => addScaled(from, subtract(to, from), (depth - near) / (far - near)))
    );
}
