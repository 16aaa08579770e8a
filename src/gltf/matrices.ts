// Transforms as glTF stores them: 4×4, column by column. All are in double precision.
import { type mat4, MathUtils, type vec3, type vec4 } from "@gltf-transform/core";

/** Two products that agree to this share differ only by the rounding of doubles. */
const CANCELLATION = 1e-12;

export type Matrix = Float64Array;

const unitRotation: vec4 = [0, 0, 0, 1];

/** Writes translation × rotation × scale to `out`. The rotation is normalised, as a quantised one needs. */
export function compose(
  translation: ArrayLike<number>,
  rotation: ArrayLike<number>,
  scale: ArrayLike<number>,
  out: Matrix,
): Matrix {
  const length = Math.sqrt(rotation[0] ** 2 + rotation[1] ** 2 + rotation[2] ** 2 + rotation[3] ** 2) || 1;
  for (let i = 0; i < 4; i++) unitRotation[i] = rotation[i] / length;
  MathUtils.compose(translation as vec3, unitRotation, scale as vec3, out as unknown as mat4);
  return out;
}

/** Writes the top three rows of `matrix` at `out[at]`, as a scene stores a transform. */
export function writeRows(matrix: Matrix, out: Float64Array, at: number): void {
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 4; column++) out[at + 4 * row + column] = matrix[4 * column + row];
  }
}

/** Whether `m` squashes everything to a line or a point. What it only flattens to a plane can still be seen. */
export function collapses(m: Matrix): boolean {
  for (let a = 0; a < 12; a += 4) {
    const b = (a + 4) % 12;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const first = m[a + i] * m[b + j];
      if (Math.abs(first - m[a + j] * m[b + i]) > CANCELLATION * Math.abs(first)) return false;
    }
  }
  return true;
}
