// Double-precision vectors as plain tuples, so that they can be spread, compared and written as JSON.
import { vec3n } from "wgpu-matrix";

/** A point or a direction. Space is right-handed with +Y up. */
export type Vec3 = readonly [number, number, number];

/** An axis-aligned box. */
export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

const tuple = (v: number[]): Vec3 => [v[0], v[1], v[2]];
const arg = (v: Vec3): number[] => v as unknown as number[];

export const add = (a: Vec3, b: Vec3): Vec3 => tuple(vec3n.add(arg(a), arg(b)));
export const subtract = (a: Vec3, b: Vec3): Vec3 => tuple(vec3n.subtract(arg(a), arg(b)));
export const scale = (a: Vec3, factor: number): Vec3 => tuple(vec3n.scale(arg(a), factor));
export const addScaled = (a: Vec3, b: Vec3, factor: number): Vec3 => tuple(vec3n.addScaled(arg(a), arg(b), factor));
export const cross = (a: Vec3, b: Vec3): Vec3 => tuple(vec3n.cross(arg(a), arg(b)));
export const dot = (a: Vec3, b: Vec3): number => vec3n.dot(arg(a), arg(b));
export const length = (a: Vec3): number => Math.hypot(...a);

/** Unlike wgpu-matrix's own, this keeps vectors shorter than 1e-5, which tiny scenes have. */
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / length(a));

/** Builds a vector from its components. */
export const perAxis = (component: (axis: number) => number): Vec3 => [component(0), component(1), component(2)];

export const centreOf = (box: Box): Vec3 => scale(add(box.min, box.max), 0.5);
export const diagonalOf = (box: Box): number => length(subtract(box.max, box.min));

export function cornersOf(box: Box): Vec3[] {
  return Array.from({ length: 8 }, (_, i) => perAxis((axis) => (i >> axis & 1 ? box.max : box.min)[axis]));
}

export function boxAround(points: readonly Vec3[]): Box {
  return {
    min: perAxis((axis) => Math.min(...points.map((point) => point[axis]))),
    max: perAxis((axis) => Math.max(...points.map((point) => point[axis]))),
  };
}

export const union = (boxes: readonly Box[]): Box => ({
  min: perAxis((axis) => boxes.reduce((least, { min }) => Math.min(least, min[axis]), Infinity)),
  max: perAxis((axis) => boxes.reduce((most, { max }) => Math.max(most, max[axis]), -Infinity)),
});
