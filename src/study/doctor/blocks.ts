// A small scene of blocks, and its shadows worked out on the CPU. The CPU meets the blocks as solids, by their slabs,
// so it shares no triangle, hierarchy or line of code with the rays that it checks.
import type { Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { placeMeshes } from "../../geometry/place.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Size, View } from "../../views/views.ts";

/** A block's centre, its half sizes, and the radians by which it is turned about the vertical. */
type Block = [centre: Vec3, half: Vec3, yaw: number];

/** Ground; walls that the camera or the sun only grazes; a roof on a post; a wire; and boxes near and far. */
const BLOCKS: Block[] = [
  [[0, -0.5, -20], [45, 0.5, 45], 0],
  [[-4.5, 4, -16], [1.5, 4, 19], 0.03],
  [[9, 3, -18], [2, 3, 14], -0.06],
  [[3.5, 2.2, -9], [0.3, 2.2, 3], 1.1],
  [[0.2, 2.4, 0], [1.3, 0.06, 1], 0.4],
  [[0.2, 1.2, 0], [0.12, 1.2, 0.12], 0.4],
  [[2, 3.3, 2], [5, 0.05, 0.05], 0.2],
  [[2.4, 0.5, 3.5], [0.5, 0.5, 0.5], 0.8],
  [[1, 2.5, -38], [3, 2.5, 2], -0.3],
];
/** Far enough from the origin that single precision alone would misplace the shadows. */
const OFFSET = [30_000.3, 0, -70_000.7];
const EYE: Vec3 = [0.7, 3, 10];
const PITCH = 0.2;
const FOV = 50;
const TO_SUN: Vec3 = [0.48, 0.6, 0.64];
/** A ray starts this far from its surface, which is far more than a double's error and far less than a pixel. */
const CLEARANCE = 1e-7;

const moved = ([x, y, z]: Vec3): Vec3 => [x + OFFSET[0], y + OFFSET[1], z + OFFSET[2]];

export const BLOCKS_VIEW: View = {
  camera: {
    eye: moved(EYE),
    target: moved([EYE[0], EYE[1] - Math.sin(PITCH), EYE[2] - Math.cos(PITCH)]),
    fov: FOV,
    near: 0.1,
    far: 200,
  },
  sun: [-TO_SUN[0], -TO_SUN[1], -TO_SUN[2]],
  time: 0,
};

export function blocksScene(): Scene {
  const faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
  const mesh: Mesh = {
    positions: new Float32Array(24).map((_, i) => Math.floor(i / 3) >> i % 3 & 1 ? 1 : -1),
    indices: Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  };
  const placements = BLOCKS.map(([centre, [x, y, z], yaw]) => {
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    return { mesh, matrix: [x * cos, 0, -x * sin, 0, 0, y, 0, 0, z * sin, 0, z * cos, 0, ...moved(centre), 1] };
  });
  return { name: "blocks", ...placeMeshes(placements) };
}

/** For each block, the rows of the rotation into its own axes. */
const AXES = BLOCKS.map((
  [, , yaw],
) => [[Math.cos(yaw), 0, -Math.sin(yaw)], [0, 1, 0], [Math.sin(yaw), 0, Math.cos(yaw)]]);

/** The nearest face that a ray enters, as 3 · block + axis, and how far along it is. */
function firstHit(origin: Vec3, direction: Vec3): { face: number; distance: number } {
  const hit = { face: -1, distance: Infinity };
  for (let block = 0; block < BLOCKS.length; block++) {
    const [centre, half] = BLOCKS[block];
    let enter = -Infinity;
    let leave = Infinity;
    let entered = 0;
    for (let axis = 0; axis < 3; axis++) {
      const row = AXES[block][axis];
      const at = row[0] * (origin[0] - centre[0]) + row[1] * (origin[1] - centre[1]) + row[2] * (origin[2] - centre[2]);
      const along = row[0] * direction[0] + row[1] * direction[1] + row[2] * direction[2];
      const reach = half[axis] / Math.abs(along);
      if (-at / along - reach > enter) entered = axis;
      enter = Math.max(enter, -at / along - reach);
      leave = Math.min(leave, -at / along + reach);
    }
    if (enter <= leave && leave > 0 && enter < hit.distance) {
      Object.assign(hit, { face: 3 * block + entered, distance: enter });
    }
  }
  return hit;
}

/** What a point of the image shows: -1 for sky, and otherwise twice its face, plus one if the sun reaches it. */
function sightAt(x: number, y: number, [width, height]: Size): number {
  const scale = Math.tan(FOV * Math.PI / 360) / height;
  const up = (height - 2 * y) * scale;
  const [cos, sin] = [Math.cos(PITCH), Math.sin(PITCH)];
  const direction: Vec3 = [(2 * x - width) * scale, up * cos - sin, -up * sin - cos];
  const { face, distance } = firstHit(EYE, direction);
  if (face < 0) return -1;
  const [px, py, pz] = direction.map((step, axis) => EYE[axis] + step * (distance - CLEARANCE));
  return 2 * face + Number(firstHit([px, py, pz], TO_SUN).face < 0);
}

/**
 * For each pixel, 255 in light and 0 in shadow; or -1 if it shows sky, or if anything changes within `margin` pixels of
 * its centre, where rounding or a filter may fairly decide otherwise.
 */
export function blocksTruth(size: Size, margin: number): Int16Array {
  const offsets = [[-1, -1], [1, -1], [-1, 1], [1, 1]];
  return new Int16Array(size[0] * size[1]).map((_, i) => {
    const x = i % size[0] + 0.5;
    const y = Math.floor(i / size[0]) + 0.5;
    const sight = sightAt(x, y, size);
    const settled = sight >= 0 && offsets.every(([u, v]) => sightAt(x + u * margin, y + v * margin, size) === sight);
    return settled ? 255 * (sight & 1) : -1;
  });
}

/** The percentage of the pixels that `truth` settles at which `visibility` is on the other side of one half. */
export function wrongAgainst(truth: Int16Array, visibility: Uint8Array): number {
  const wrong = truth.filter((value, i) => value >= 0 && (value ^ visibility[i]) >= 128);
  return 100 * wrong.length / truth.filter((value) => value >= 0).length;
}
