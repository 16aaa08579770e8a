// The ground of the town. The street runs along Z, with its middle at x = 0.
import type { Mesh } from "../../geometry/mesh.ts";
import { gridFloor } from "../../scene/ground.ts";
import { rgb } from "../kit/color.ts";
import { Model } from "../kit/model.ts";
import { box } from "../kit/shapes.ts";

/** From the middle of the street to the kerb, to the house fronts, and to where the grass starts. */
export const KERB = 3.6;
export const FRONTS = 7.4;
export const VERGE = 19.6;
/** The paving reaches this far each way along Z. */
export const HALF_LENGTH = 100;
export const PAVEMENT_HEIGHT = 0.12;

/** The flagstones of one side, centred on the origin. */
export function pavement(): Mesh {
  const half = (VERGE - KERB) / 2;
  const stone = 0.8;
  const floor = gridFloor(1, 1, { color: [...rgb(0xdcd0bb), 1], roughness: 1, grid: true });
  const positions = floor.positions.map((value, i) => value * [half, 0, HALF_LENGTH][i % 3]);
  const uvs = floor.uvs!.map((value, i) => value * [half, HALF_LENGTH][i % 2] / stone);
  return { ...floor, name: "pavement", positions, uvs };
}

/** The carriageway with its kerbs and markings, and a zebra crossing at each z of `crossings`. */
export function road(crossings: readonly number[]): Mesh {
  const model = new Model("road");
  const paint = rgb(0xf4f0e4);
  model.add(box([0, -0.2, 0], [2 * KERB, 0.2, 2 * HALF_LENGTH]), rgb(0x9a9896));
  for (const x of [-KERB, KERB, -VERGE, VERGE]) {
    model.add(box([x, -0.1, 0], [0.24, PAVEMENT_HEIGHT + 0.12, 2 * HALF_LENGTH]), rgb(0xc4c0b8));
  }
  for (let z = -78; z < HALF_LENGTH; z += 6) {
    if (crossings.every((at) => Math.abs(at - z) > 4)) model.add(box([0, -0.01, z], [0.14, 0.014, 2.4]), paint);
  }
  for (const z of crossings) {
    for (let x = -2.7; x < 3; x += 0.9) model.add(box([x, -0.01, z], [0.48, 0.014, 2.8]), paint);
  }
  return model.flat();
}
