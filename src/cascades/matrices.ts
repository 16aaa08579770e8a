// A camera's frustum, read from its matrices.
import { InputError } from "../errors.ts";
import type { Frustum } from "./frustum.ts";
import { addScaled, cross, dot, length, normalize, perAxis, scale, type Vec3 } from "./vector.ts";

/**
 * A camera as a renderer holds it: sixteen numbers each, column by column. The projection may be perspective or
 * orthographic, off centre, jittered, reversed, infinite or oblique. Its depths run from 0 to 1, as WebGPU's do.
 */
export interface CameraMatrices {
  /** View from world. An orthographic camera looks along its own -z. */
  view: ArrayLike<number>;
  /** Clip from view. */
  projection: ArrayLike<number>;
}

export interface ProjectedFrustum extends Frustum {
  /** The `depthRow` of `pack.wesl`, which says how hardware depth follows view depth. */
  depthRow: readonly number[];
  /** Whether hardware depth falls with distance. */
  reversed: boolean;
}

/** Single precision leaves a matrix's axes at right angles to within less than this cosine. */
const SKEW = 1e-4;

function refuse(problem: string): never {
  throw new InputError(`The camera's ${problem}.`);
}

/** Throws an `InputError` for matrices that are not a camera's. */
export function frustumFrom({ view, projection }: CameraMatrices): ProjectedFrustum {
  if (![view, projection].every((matrix) => matrix?.length === 16 && Array.from(matrix).every(Number.isFinite))) {
    refuse("view and projection need 16 finite numbers each, column by column");
  }
  const axes = [0, 1, 2].map((row) => perAxis((column) => view[4 * column + row]));
  const combined = (rows: Vec3[], [a, b, c]: Vec3) => addScaled(addScaled(scale(rows[0], a), rows[1], b), rows[2], c);
  const inverse = [0, 1, 2].map((i) => cross(axes[(i + 1) % 3], axes[(i + 2) % 3]));
  const eye = scale(combined(inverse, [view[12], view[13], view[14]]), -1 / dot(axes[0], inverse[0]));
  // Each row of clipFromWorld, for positions relative to the eye: a vector, and a constant.
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => ({
    vector: combined(axes, perAxis((column) => projection[4 * column + row])),
    constant: projection[12 + row],
  }));
  const perspective = length(w.vector) > 0;
  const forward = normalize(perspective ? w.vector : scale(axes[2], -1));
  const unit = perspective ? length(w.vector) : w.constant;
  const [across, down] = [x, y].map(({ vector, constant }) => {
    const along = dot(vector, forward);
    const side = addScaled(vector, forward, -along);
    // A perspective view must start at the eye, and an orthographic one must run along the camera's axis.
    const stray = Math.abs(perspective ? constant : along) / length(side);
    return { axis: normalize(side), size: unit / length(side), shift: -(perspective ? along : constant) / unit, stray };
  });
  if (
    ![across.stray, down.stray, Math.abs(dot(across.axis, down.axis))].every((error) => error < SKEW) || !(unit > 0)
  ) {
    refuse("matrices are singular or skewed. Check that they are column by column, and not multiplied together");
  }

  const slopes = [across, down].map(({ axis, size }) => dot(z.vector, axis) * size / unit);
  const shifted = slopes[0] * across.shift + slopes[1] * down.shift;
  const [along, constant] = [dot(z.vector, forward) / unit, z.constant / unit];
  const depthRow = [...slopes, shifted + (perspective ? along : constant), perspective ? constant : along];
  const reversed = depthRow[3] > 0 === perspective;
  // The view depths at which the corners of the image reach a hardware depth.
  const depthsAt = (depth: number) =>
    [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(([u, v]) => {
      const term = depth - depthRow[2] - slopes[0] * u - slopes[1] * v;
      return !perspective ? term / depthRow[3] : depthRow[3] / term > 0 ? depthRow[3] / term : Infinity;
    });
  const [near, far] = [Math.min(...depthsAt(Number(reversed))), Math.max(...depthsAt(Number(!reversed)))];
  // An orthographic near plane of 0 may be rounded to just behind the eye.
  if (!(near < far && near > -SKEW * Math.min(far, across.size))) {
    refuse(`planes are at ${near} and ${far}, and the near one must lie in front of it. Move the camera back`);
  }
  const size = [Math.fround(across.size), Math.fround(down.size)] as const;
  return {
    eye,
    right: across.axis,
    up: down.axis,
    forward,
    near: Math.max(near, 0),
    far,
    half: perspective ? [0, 0] : size,
    spread: perspective ? size : [0, 0],
    shift: [across.shift, down.shift],
    depthRow,
    reversed,
  };
}
