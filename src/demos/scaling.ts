// Scenes of any size that look the same from their camera. They grow outward in square rings at a constant density,
// and whatever is in a cell depends only on where the cell is, so a larger scene starts with all of a smaller one.
import { InputError } from "../errors.ts";
import { type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import { placeAt } from "../geometry/transform.ts";
import { gridFloor } from "../scene/ground.ts";
import { hash } from "../scene/random.ts";
import type { Scene } from "../scene/scene.ts";
import { overviewCamera } from "./kit/cameras.ts";
import { mix, rgb } from "./kit/color.ts";
import { Model } from "./kit/model.ts";
import { box, lathe, sphere, times, torus } from "./kit/shapes.ts";
import { type Land, noise, terrainTile } from "./kit/terrain.ts";

/** The smallest scenes are complete for 60 m round the eye, and the frustum's far corners are 56 m from it at 16:9. */
const CAMERA = overviewCamera({ eye: [0, 12, 0], target: [5, 0, -13], fov: 40, near: 0.1, far: 45 });

/** The side of an object's cell in metres, and of a floor tile in cells. */
const CELL = 4;
const FLOOR_CELLS = 9;
/** The side of a terrain tile in metres, and in cells of two triangles. */
const TILE = 40;
const TILE_CELLS = 64;

/** The cell at `index` in a spiral that starts at (0, 0) and finishes each square ring before the next. */
function spiral(index: number): [number, number] {
  if (index === 0) return [0, 0];
  const ring = Math.floor((Math.sqrt(index) + 1) / 2);
  const step = index - (2 * ring - 1) ** 2;
  const side = Math.floor(step / (2 * ring));
  const along = step % (2 * ring) - ring;
  return side === 0 ? [along, -ring] : side === 1 ? [ring, along] : side === 2 ? [-along, ring] : [-ring, -along];
}

function checkCount(count: number, unit: string, least: number, most: number): void {
  if (Number.isInteger(count) && count >= least && count <= most) return;
  const [low, high] = [least, most].map((bound) => bound.toLocaleString("en-US"));
  throw new InputError(`A scaling scene cannot have ${count} ${unit}. Give a whole number from ${low} to ${high}.`);
}

function smallMeshes(): Mesh[] {
  return [
    new Model("block").add(box([0, 0, 0], [1.1, 1.8, 1.1]), rgb(0xe8987c)).flat(),
    new Model("cone").add(lathe([[0.8, 0], [0, 2.6]], 10), rgb(0x6fae8c)).flat(),
    new Model("ball").add(sphere(0.8, 8), rgb(0xf2c860), { at: [0, 0.75, 0] }).flat(),
    new Model("ring").add(torus(0.8, 0.2, 10, 4), rgb(0x6f9fd6), { at: [0, 0.9, 0], pitch: Math.PI / 2 }).flat(),
  ];
}

/** Exactly `count` instances, from 1,000 to 1,000,000. About one in eighty is a tile of floor under the rest. */
export function instanceField(count: number): Scene {
  checkCount(count, "instances", 1_000, 1_000_000);
  const objects = smallMeshes();
  const tile = CELL * FLOOR_CELLS;
  const floored = new Set<number>();
  const instanceMeshes = new Uint32Array(count);
  const transforms = new Float64Array(count * TRANSFORM_LENGTH);
  let placed = 0;
  const place = (mesh: number, transform: number[]) => {
    instanceMeshes[placed] = mesh;
    transforms.set(transform, placed++ * TRANSFORM_LENGTH);
  };
  for (let cell = 0; placed < count; cell++) {
    const [i, j] = spiral(cell);
    const tileI = Math.round(i / FLOOR_CELLS);
    const tileJ = Math.round(j / FLOOR_CELLS);
    const key = tileI * 1024 + tileJ;
    if (!floored.has(key)) place(objects.length, placeAt([tileI * tile, 0, tileJ * tile]));
    floored.add(key);
    if (placed === count) break;
    const x = CELL * (i + 0.4 * (hash(i, j, 0) - 0.5)), z = CELL * (j + 0.4 * (hash(i, j, 1) - 0.5));
    const size = 0.6 + 0.6 * hash(i, j, 2);
    const yaw = 2 * Math.PI * hash(i, j, 3);
    place(Math.floor(objects.length * hash(i, j, 4)), placeAt([x, 0, z], [size, size, size], yaw));
  }
  const meshes = [...objects, gridFloor(tile / 2, 2)];
  return { name: "instance field", meshes, instanceMeshes, transforms, cameras: [CAMERA], sunAt: () => [7, -5, -2] };
}

function downs(): Land {
  const hills = noise(41, 22);
  const knolls = noise(42, 7);
  const bumps = noise(43, 2.5);
  const low = rgb(0x86ad5c);
  const high = rgb(0xdccf8e);
  const bare = rgb(0xb59f86);
  return {
    heightAt: (x, z) => 2.2 * hills(x, z) + 0.6 * knolls(x, z) + 0.1 * bumps(x, z),
    colorAt: (_x, y, _z, upright) => mix(mix(low, high, 0.4 + y / 4), bare, 4 * (0.85 - upright)),
  };
}

/** Hills of 100,000 to 5,000,000 unique triangles, rounded to whole tiles of 8,192. */
export function denseTerrain(triangles: number): Scene {
  checkCount(triangles, "triangles", 100_000, 5_000_000);
  const land = downs();
  const count = Math.round(triangles / (2 * TILE_CELLS ** 2));
  const lines = (tile: number) => times(TILE_CELLS + 3, (i) => TILE * (tile - 0.5 + (i - 1) / TILE_CELLS));
  const meshes = times(count, spiral).map(([i, j]) => terrainTile(land, lines(i), lines(j)));
  const instanceMeshes = Uint32Array.from(meshes.keys());
  const transforms = new Float64Array(meshes.flatMap(() => placeAt([0, 0, 0])));
  return { name: "dense terrain", meshes, instanceMeshes, transforms, cameras: [CAMERA], sunAt: () => [7, -2.6, 2] };
}
