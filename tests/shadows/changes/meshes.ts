// Meshes that can be posed, and an independent way to pose them, in double precision.
import { mat4d } from "wgpu-matrix";
import { smoothGrid } from "../../support/scenes.ts";

export const TWO_SIDED = { color: [1, 1, 1, 1], doubleSided: true };

/** A flat sheet of `side` squares each way, one unit across. `heightAt(x, z)` may bend it. */
export function sheet(side, heightAt = () => 0) {
  const { positions, indices } = smoothGrid(
    side,
    side,
    (u, v) => [[u - 0.5, heightAt(u - 0.5, v - 0.5), v - 0.5], [0, 1, 0]],
  );
  const uvs = positions.filter((_, i) => i % 3 !== 1).map((value) => value + 0.5);
  return { positions, indices, uvs, material: TWO_SIDED };
}

/** A closed, square column one unit high, with flat sides. Each vertex follows `width` joints, of `jointCount`. */
export function column(jointCount = 3, width = 4) {
  const corners = [[-1, -1], [-1, 1], [1, 1], [1, -1], [-1, -1]];
  const { positions, indices } = smoothGrid(4, 8, (u, v) => {
    const ring = Math.round(8 * v), radius = ring % 8 === 0 ? 0 : 0.15;
    const [x, z] = corners[Math.round(4 * u)];
    return [[radius * x, 1 - Math.min(Math.max(ring - 1, 0), 6) / 6, radius * z], [0, 1, 0]];
  });
  const joints = new Uint16Array(positions.length / 3 * width).map((_, i) => i % width % jointCount);
  const weights = Float32Array.from(joints, (joint, i) => {
    const height = positions[3 * Math.floor(i / width) + 1];
    return Math.max(0, 1.2 - Math.abs(height * (jointCount - 1) - joint));
  });
  return { positions, indices, skin: { joints, weights }, material: TWO_SIDED };
}

/** The same mesh with a morph target for each function of a position. */
export function withMorphs(mesh, ...offsetsAt) {
  const points = Array.from({ length: mesh.positions.length / 3 }, (_, i) => mesh.positions.subarray(3 * i, 3 * i + 3));
  const morphs = offsetsAt.map((offsetAt) => ({
    positions: Float32Array.from(points.flatMap((point) => offsetAt(...point))),
  }));
  return { ...mesh, morphs };
}

/** The joints of a column that bends by each of `angles`, as flat matrices. They all then go through `outer`. */
export function bentBy(angles, outer = mat4d.identity()) {
  let matrix = outer;
  return angles.flatMap((angle, joint) => {
    const height = (joint - 0.5) / (angles.length - 1);
    matrix = mat4d.translate(mat4d.rotateZ(mat4d.translate(matrix, [0, height, 0]), angle), [0, -height, 0]);
    return [...matrix];
  });
}

/** A rigid mesh with the shape that `mesh` has in a pose. */
export function posed(mesh, { joints, weights = [] } = {}) {
  const { skin, morphs = [], ...rigid } = mesh;
  const positions = Float64Array.from(
    mesh.positions,
    (value, i) => weights.reduce((sum, weight, target) => sum + weight * morphs[target].positions[i], value),
  );
  const width = skin && 3 * skin.weights.length / positions.length;
  const skinned = (_, i) => {
    const vertex = Math.floor(i / 3), [x, y, z] = positions.subarray(3 * vertex);
    let sum = 0, total = 0;
    for (let k = vertex * width; k < (vertex + 1) * width; k++) {
      const at = 16 * skin.joints[k] + i % 3;
      sum += skin.weights[k] * (joints[at] * x + joints[at + 4] * y + joints[at + 8] * z + joints[at + 12]);
      total += skin.weights[k];
    }
    return sum / total;
  };
  return { ...rigid, positions: skin && joints ? positions.map(skinned) : positions };
}
