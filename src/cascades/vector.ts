// Double-precision vectors as plain tuples, so that they can be spread, compared and written as JSON.
// A frame calls these hundreds of times before the compiler has optimised them, so they are written out.

/** A point or a direction. Space is right-handed with +Y up. */
export type Vec3 = readonly [number, number, number];

/** An axis-aligned box. */
export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const addScaled = (a: Vec3, b: Vec3, by: number): Vec3 => [a[0] + b[0] * by, a[1] + b[1] * by, a[2] + b[2] * by];
export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.hypot(a[0], a[1], a[2]);

export const normalize = (a: Vec3): Vec3 => scale(a, 1 / length(a));

/** Builds a vector from its components. */
export const perAxis = (component: (axis: number) => number): Vec3 => [component(0), component(1), component(2)];

export const centreOf = (box: Box): Vec3 => scale(add(box.min, box.max), 0.5);
export const diagonalOf = (box: Box): number => length(subtract(box.max, box.min));

export function cornersOf({ min, max }: Box): Vec3[] {
  const corners: Vec3[] = [];
  for (let i = 0; i < 8; i++) corners.push([(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]]);
  return corners;
}

/** The least and the greatest that `direction` · point is over a box. */
export function extentAlong(direction: Vec3, { min, max }: Box): [number, number] {
  let low = 0, high = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = direction[axis] * min[axis], b = direction[axis] * max[axis];
    low += a < b ? a : b;
    high += a < b ? b : a;
  }
  return [low, high];
}

export function boxAround(points: readonly Vec3[]): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[i][axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

export const union = (boxes: readonly Box[]): Box => ({
  min: perAxis((axis) => boxes.reduce((least, { min }) => Math.min(least, min[axis]), Infinity)),
  max: perAxis((axis) => boxes.reduce((most, { max }) => Math.max(most, max[axis]), -Infinity)),
});
