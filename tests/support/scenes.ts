// Small scenes built in code.
import { placeAt } from "../../src/geometry/transform.ts";

/** A unit cube standing on the origin. */
export function cube(material = undefined) {
  const positions = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [(i & 1) - 0.5, i >> 1 & 1, (i >> 2) - 0.5]);
  const faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
  const indices = faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices), material };
}

/** A unit square about the origin, facing up or down, with u along x and v along z. */
export function square(material = undefined, down = false) {
  return {
    positions: Float32Array.of(-0.5, 0, -0.5, -0.5, 0, 0.5, 0.5, 0, 0.5, 0.5, 0, -0.5),
    uvs: Float32Array.of(0, 0, 0, 1, 1, 1, 1, 0),
    indices: down ? Uint32Array.of(0, 2, 1, 0, 3, 2) : Uint32Array.of(0, 1, 2, 0, 2, 3),
    material,
  };
}

/** A smooth surface over a grid. `at(u, v)` gives a position and a normal, for u and v from 0 to 1. */
export function smoothGrid(columns, rows, at) {
  const points = Array.from(
    { length: (columns + 1) * (rows + 1) },
    (_, i) => at(i % (columns + 1) / columns, Math.floor(i / (columns + 1)) / rows),
  );
  const indices = Array.from({ length: columns * rows }, (_, i) => i + Math.floor(i / columns))
    .flatMap((a) => [a, a + columns + 1, a + 1, a + 1, a + columns + 1, a + columns + 2]);
  const [positions, normals] = [0, 1].map((part) => Float32Array.from(points.flatMap((point) => point[part])));
  return { positions, normals, indices: Uint32Array.from(indices) };
}

/** A smooth sphere of radius 1 about the origin. */
export const sphere = (columns = 12) =>
  smoothGrid(columns, columns / 2, (u, v) => {
    const [turn, ring] = [2 * Math.PI * (u % 1), v % 1 && Math.sin(Math.PI * v)];
    const point = [ring * Math.sin(turn), Math.cos(Math.PI * v), ring * Math.cos(turn)];
    return [point, point];
  });

/** Smooth hills, 80 units across. */
export const hills = (height = 2.5) =>
  smoothGrid(20, 20, (u, v) => {
    const [x, z] = [80 * u - 40, 80 * v - 40];
    const normal = [-height / 4 * Math.cos(x / 4) * Math.cos(z / 5), 1, height / 5 * Math.sin(x / 4) * Math.sin(z / 5)];
    return [[x, height * Math.sin(x / 4) * Math.cos(z / 5), z], normal.map((part) => part / Math.hypot(...normal))];
  });

export const CUBE = cube();
export const SQUARE = square();

/** `items` are [mesh, position, scale, yaw], or [mesh, twelve numbers]. */
export function sceneOf(items, rest = {}) {
  const meshes = [...new Set(items.map(([mesh]) => mesh))];
  return {
    name: "test",
    meshes,
    instanceMeshes: Uint32Array.from(items, ([mesh]) => meshes.indexOf(mesh)),
    transforms: Float64Array.from(items.flatMap(([, at, ...more]) => at.length === 12 ? at : placeAt(at, ...more))),
    ...rest,
  };
}

export const ground = (size = 80) => [SQUARE, [0, 0, 0], [size, 1, size]];

/** Boxes of several sizes, near and far. */
export const BOXES = [
  [CUBE, [-2, 0, 2], [2, 2, 2], 0.3],
  [CUBE, [2.5, 0, 0], [1.5, 4, 1.5], 1],
  [CUBE, [0.4, 0, 5], [0.6, 1, 0.6], 0.7],
  [CUBE, [-5, 0, -8], [4, 3, 2], -0.4],
  [CUBE, [6, 0, -14], [3, 6, 3], 0.2],
  [CUBE, [-3, 0, -25], [8, 5, 4], 0.9],
];

export const courtyard = () => sceneOf([ground(), ...BOXES]);

export function viewFrom(camera = {}, sun = [0.6, -0.7, 0.4], time = 0) {
  return { camera: { eye: [0.3, 4, 11], target: [0, 0.5, 0], fov: 55, near: 0.1, far: 100, ...camera }, sun, time };
}

/** A cut-out whose texels are present where `present(x, y)` holds. */
export function cutOut(side, present, rest = {}) {
  const rgba = new Uint8Array(side * side * 4).fill(255);
  for (let i = 0; i < side * side; i++) rgba[4 * i + 3] = present(i % side, Math.floor(i / side)) ? 255 : 0;
  const texture = { width: side, height: side, rgba, nearest: true, ...rest };
  return { color: [1, 1, 1, 1], alphaCutoff: 0.5, doubleSided: true, texture };
}

/** A scene as one mesh in world space. */
export function flatten({ meshes, instanceMeshes, transforms: m }) {
  const positions = [...instanceMeshes].flatMap((mesh, i) =>
    [...meshes[mesh].indices].flatMap((vertex) => {
      const [x, y, z] = meshes[mesh].positions.subarray(3 * vertex);
      return [0, 4, 8].map((row) => 12 * i + row).map((at) => m[at] * x + m[at + 1] * y + m[at + 2] * z + m[at + 3]);
    })
  );
  return { positions: Float32Array.from(positions), indices: new Uint32Array(positions.length / 3).map((_, i) => i) };
}

/**
 * The courtyard with one of each thing that takes its own path through the renderer, enough to cull by occlusion, and
 * enough different meshes to merge.
 */
export function medley() {
  const lamp = cube({ color: [0.2, 0.2, 0.2, 1], emissive: [0.9, 0.5, 0.1] });
  const crowd = Array.from(
    { length: 140 },
    (_, i) => [i % 2 ? CUBE : cube(), [i % 14 / 4 - 5, 0, -27 - Math.floor(i / 14)], [0.1, 0.2, 0.1]],
  );
  return sceneOf([
    ground(),
    ...BOXES.map(([mesh, ...place], i) => [i % 2 ? mesh : cube(), ...place]),
    ...crowd,
    [square(cutOut(4, (x, y) => (x + 2 * y) % 3 > 0)), [-4.5, 1.5, 4], [2.5, 1, 2.5], 0.2],
    [lamp, [3, 0, 4.5], [-0.7, 1.2, 0.7], 0.4],
    [{ ...CUBE, casts: false }, [-1.5, 0, 6], [0.5, 0.5, 0.5]],
    [{ ...CUBE, receives: false }, [5, 0, 1.5], [0.8, 0.8, 0.8]],
  ]);
}
