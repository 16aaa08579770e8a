// Cut-out textures of foliage. They are nearly white, so that vertex colours can tint them.
import type { Material } from "../../geometry/mesh.ts";
import { Random } from "../../scene/random.ts";

const SIZE = 256;

/** Draws a pointed blade from (u, v), at `angle` from +v. Lengths are fractions of the texture's side. */
type Brush = (u: number, v: number, angle: number, length: number, halfWidth: number, brightness: number) => void;

function paint(draw: (blade: Brush) => void): Material {
  // Clear texels have the leaves' colour too, or filtering would darken every edge.
  const rgba = new Uint8Array(4 * SIZE * SIZE).fill(228);
  for (let i = 3; i < rgba.length; i += 4) rgba[i] = 0;
  draw((u, v, angle, length, halfWidth, brightness) => {
    const du = Math.sin(angle), dv = Math.cos(angle);
    const texels = (start: number, step: number) => [
      Math.max(1, Math.floor((Math.min(start, start + step * length) - halfWidth) * SIZE)),
      Math.min(SIZE - 2, Math.ceil((Math.max(start, start + step * length) + halfWidth) * SIZE)),
    ];
    const [left, right] = texels(u, du);
    const [top, bottom] = texels(v, dv);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const x = (column + 0.5) / SIZE - u, y = (row + 0.5) / SIZE - v;
        const along = (x * du + y * dv) / length;
        const across = x * dv - y * du;
        const inside = (4 * halfWidth * along * (1 - along) - Math.abs(across)) * SIZE;
        if (inside <= -0.5) continue;
        const at = 4 * (row * SIZE + column);
        const grey = 255 * brightness * (across < 0 ? 0.9 : 1);
        rgba[at] = rgba[at + 1] = rgba[at + 2] = grey;
        rgba[at + 3] = Math.max(rgba[at + 3], 255 * Math.min(inside + 0.5, 1));
      }
    }
  });
  const texture = { width: SIZE, height: SIZE, rgba, wrap: ["clamp-to-edge", "clamp-to-edge"] } as const;
  return { color: [1, 1, 1, 1], roughness: 0.9, texture, alphaCutoff: 0.5, doubleSided: true };
}

/** Twigs of broad leaves that spread from the middle of the texture. */
export function broadLeaves(): Material {
  const random = new Random(11);
  return paint((blade) => {
    for (let twig = 0; twig < 7; twig++) {
      const angle = 2 * Math.PI * twig / 7 + random.between(-0.15, 0.15);
      blade(0.5, 0.5, angle, 0.38, 0.007, 0.5);
      for (const [reach, turn] of [[0.06, 0.5], [0.15, -0.7], [0.21, 0.8], [0.28, -0.75], [0.33, 0.1]]) {
        const u = 0.5 + reach * Math.sin(angle), v = 0.5 + reach * Math.cos(angle);
        blade(u, v, angle + turn, random.between(0.13, 0.16), 0.04, random.between(0.82, 1));
      }
    }
  });
}

/** A feathered frond from v = 0 to v = 1, for the boughs of firs and for ferns. */
export function fronds(): Material {
  const random = new Random(12);
  return paint((blade) => {
    blade(0.5, 0, 0, 0.98, 0.014, 0.7);
    for (let v = 0.04; v < 0.92; v += 0.062) {
      const length = 0.56 * Math.min(0.55 + 2 * v, 1, 1.4 * (1.02 - v));
      for (const side of [-1, 1]) blade(0.5, v, side * 1.05, length, 0.027, random.between(0.8, 1));
    }
  });
}
