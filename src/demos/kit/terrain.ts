import { createNoise2D } from "simplex-noise";
import type { Mesh } from "../../geometry/mesh.ts";
import { Random } from "../../scene/random.ts";
import type { Rgb } from "./color.ts";
import { MATT } from "./model.ts";

/** A number at each place on the ground. */
export type Field = (x: number, z: number) => number;

/** The shape and the colour of the ground, everywhere. */
export interface Land {
  heightAt: Field;
  /** `upright` is the y of the ground's normal. */
  colorAt(x: number, y: number, z: number, upright: number): Rgb;
}

/** Smooth noise between -1 and 1, with features about `size` across. */
export function noise(seed: number, size: number): Field {
  const random = new Random(seed);
  const sample = createNoise2D(() => random.between(0, 1));
  return (x, z) => sample(x / size, z / size);
}

/**
 * The ground over a grid with lines at the rising `xs` and `zs`. The first and last line each way lie outside the
 * tile and only steer its normals, so that neighbouring tiles are shaded alike along their seam.
 */
export function terrainTile({ heightAt, colorAt }: Land, xs: readonly number[], zs: readonly number[]): Mesh {
  const stride = xs.length;
  const columns = stride - 2;
  const rows = zs.length - 2;
  const count = columns * rows;
  const heights = new Float64Array(stride * zs.length).map((_, i) => heightAt(xs[i % stride], zs[i / stride | 0]));
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  const colors = new Float32Array(4 * count).fill(1);
  const indices = new Uint32Array(6 * (columns - 1) * (rows - 1));
  for (let row = 1, vertex = 0, corner = 0; row <= rows; row++) {
    for (let column = 1; column <= columns; column++, vertex++) {
      const i = row * stride + column;
      const x = xs[column];
      const y = heights[i];
      const z = zs[row];
      const slopeX = (heights[i + 1] - heights[i - 1]) / (xs[column + 1] - xs[column - 1]);
      const slopeZ = (heights[i + stride] - heights[i - stride]) / (zs[row + 1] - zs[row - 1]);
      const upright = 1 / Math.sqrt(1 + slopeX * slopeX + slopeZ * slopeZ);
      positions.set([x, y, z], 3 * vertex);
      normals.set([-slopeX * upright, upright, -slopeZ * upright], 3 * vertex);
      colors.set(colorAt(x, y, z, upright), 4 * vertex);
      if (row === rows || column === columns) continue;
      indices.set([vertex, vertex + columns, vertex + 1, vertex + 1, vertex + columns, vertex + columns + 1], corner);
      corner += 6;
    }
  }
  return { name: "terrain", positions, normals, colors, indices, material: MATT };
}
