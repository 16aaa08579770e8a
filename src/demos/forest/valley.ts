// The forest's ground: a hollow among hills, with a trail that winds along Z.
import type { Mesh } from "../../geometry/mesh.ts";
import { mix, rgb } from "../kit/color.ts";
import { times } from "../kit/shapes.ts";
import { type Land, noise, terrainTile } from "../kit/terrain.ts";

const TILES = 5;
const CELLS = 24;
const MOSS = rgb(0x7fa04c);
const GRASS = rgb(0xb9c266);
const EARTH = rgb(0xdcc092);
const STONE = rgb(0x9d9a88);
const HAZE = rgb(0x86a898);

/** The x of the middle of the trail. */
export const trailAt = (z: number): number => 3.5 * Math.sin(z / 13);

export function valley(): Land {
  const hills = noise(21, 75);
  const knolls = noise(22, 19);
  const patches = noise(23, 8);
  return {
    heightAt(x, z) {
      const offTrail = 1 - Math.exp(-(((x - trailAt(z)) / 13) ** 2));
      const rim = 1 - Math.exp(-(x * x + z * z) / 130 ** 2);
      return (1.2 + 3 * offTrail) * hills(x, z) + (0.15 + 0.8 * offTrail) * knolls(x, z) + 2.5 * offTrail + 26 * rim;
    },
    colorAt(x, _y, z, upright) {
      const patch = patches(x, z);
      const turf = mix(mix(MOSS, GRASS, 0.5 + 0.6 * patch), STONE, 5 * (0.86 - upright));
      const trodden = 2 - Math.abs(x - trailAt(z)) + 0.3 * patch;
      return mix(mix(turf, EARTH, trodden), HAZE, (Math.hypot(x, z) - 70) / 120);
    },
  };
}

/** Tiles that reach about 200 m each way. Their cells grow from 0.8 m in the middle to 10 m at the edge. */
export function valleyTiles(land: Land): Mesh[] {
  const lines = times(
    TILES,
    (tile) => times(CELLS + 3, (i) => 15 * Math.sinh(((tile - TILES / 2) * CELLS + i - 1) / 18)),
  );
  return lines.flatMap((zs) => lines.map((xs) => terrainTile(land, xs, zs)));
}
