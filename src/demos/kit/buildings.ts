// Buildings stand on y = 0, with the middle of their front wall at the origin, and face +Z.
import type { Mesh } from "../../geometry/mesh.ts";
import { type Rgb, rgb, shade } from "./color.ts";
import { Model } from "./model.ts";
import { angles, box, lathe, prism, times, tube } from "./shapes.ts";
import { addBalcony, addDoor, addShop, addWindow, GLASS, IRON, TRIM } from "./facade.ts";

/** What tells one house from another. Colours are 0xrrggbb. */
export interface HouseStyle {
  bays: number;
  storeys: number;
  wall: number;
  /** Of the door, the shutters and the awning. */
  paint: number;
  tiles: number;
  /** Whether the roof shows its gable to the street, rather than its eaves. */
  gabled?: boolean;
  shop?: boolean;
  shutters?: boolean;
  /** The bays that have balconies. */
  balconies?: readonly number[];
}

export const STYLES: readonly HouseStyle[] = [
  { bays: 3, storeys: 3, wall: 0xf2c879, paint: 0x3f7f78, tiles: 0xc0623f, shop: true, balconies: [1] },
  { bays: 2, storeys: 3, wall: 0xe8987c, paint: 0x4d6a58, tiles: 0x77707a, gabled: true, shutters: true },
  { bays: 4, storeys: 2, wall: 0xf5e8d0, paint: 0xc9483c, tiles: 0xcf7448, shop: true, shutters: true },
  { bays: 3, storeys: 4, wall: 0xa9c8d6, paint: 0x34567e, tiles: 0x6c7480, balconies: [0, 2] },
  { bays: 3, storeys: 2, wall: 0xbdd0a4, paint: 0xd98a34, tiles: 0xb0573c, gabled: true, shop: true, balconies: [1] },
  { bays: 3, storeys: 3, wall: 0xf3cfc0, paint: 0x5688ad, tiles: 0xbb6a4a, shutters: true, balconies: [1] },
];

const BAY = 2.6;
const STOREY = 3.1;
const DEPTH = 9;

export const widthOf = ({ bays }: HouseStyle): number => bays * BAY + 0.6;

/** A pitched roof and a chimney on walls of the given size. */
function addRoof(model: Model, [width, height]: readonly number[], gabled: boolean, wall: Rgb, tiles: Rgb): void {
  const [half, length] = gabled ? [width / 2, DEPTH / 2] : [DEPTH / 2, width / 2];
  const slope = gabled ? 0.75 : 0.55;
  const rise = half * slope;
  const eave = half + 0.5;
  const drop = -0.5 * slope;
  const placing = { at: [0, height, -DEPTH / 2], yaw: gabled ? 0 : Math.PI / 2 } as const;
  model.add(prism([[-half + 0.01, 0], [half - 0.01, 0], [0, rise]], -length, length), wall, placing);
  [0, Math.PI].forEach((turn, side) => {
    const reach = length + (gabled ? 0.4 : 0.15) + side * 0.01;
    const slab = prism([[0, rise - 0.03], [eave, drop - 0.03], [eave, drop + 0.17], [0, rise + 0.17]], -reach, reach);
    model.add(slab, tiles, { ...placing, yaw: placing.yaw + turn });
  });
  model.add(box([width / 4, height, -3], [0.7, rise + 0.7, 0.9]), rgb(0xb9775c));
  model.add(box([width / 4, height + rise + 0.65, -3], [0.9, 0.15, 1.1]), TRIM);
}

export function house(style: HouseStyle): Mesh {
  const { bays, storeys, gabled = false, balconies = [] } = style;
  const wall = rgb(style.wall);
  const paint = rgb(style.paint);
  const model = new Model("house");
  const width = widthOf(style);
  const height = storeys * STOREY + 0.6;
  const centres = times(bays, (bay) => (bay - (bays - 1) / 2) * BAY);
  const shutters = style.shutters ? paint : undefined;
  model.add(box([0, 0, -DEPTH / 2], [width, height, DEPTH]), wall);
  model.add(box([0, -0.05, -DEPTH / 2], [width + 0.04, 0.7, DEPTH + 0.1]), shade(wall, 0.65));
  model.add(box([0, STOREY + 0.1, -DEPTH / 2], [width + 0.04, 0.16, DEPTH + 0.2]), TRIM);
  model.add(tube([[width / 2 - 0.2, 0, 0.12], [width / 2 - 0.2, height - 0.1, 0.12]], 0.06), rgb(0x8a9094));
  addRoof(model, [width, height], gabled, wall, rgb(style.tiles));
  addDoor(model, centres[0], paint);
  if (style.shop) addShop(model, BAY / 2, (bays - 1) * BAY - 0.4, paint);
  else for (const x of centres.slice(1)) addWindow(model, x, 1.2, shutters);
  for (let storey = 1; storey < storeys; storey++) {
    const floor = storey * STOREY + 0.25;
    centres.forEach((x, bay) => {
      if (balconies.includes(bay) && storey < 3) addBalcony(model, x, floor);
      else addWindow(model, x, floor + 0.75, shutters);
    });
    // Each of these passes through the house, to make a window in both side walls.
    for (const z of [-2.4, -6.6]) model.add(box([0, floor + 0.75, z], [width + 0.03, 1.4, 0.9]), GLASS);
  }
  return model.flat();
}

/** A house with few triangles, for the streets behind. */
export function plainHouse(wall: number, tiles: number): Mesh {
  const model = new Model("plain house");
  const width = 9;
  const height = 6.4;
  model.add(box([0, 0, -DEPTH / 2], [width, height, DEPTH]), rgb(wall));
  addRoof(model, [width, height], false, rgb(wall), rgb(tiles));
  for (const y of [1.1, 4]) {
    for (const x of [-2.3, 2.3]) model.add(box([x, y, -DEPTH / 2], [1.1, 1.4, DEPTH + 0.06]), GLASS);
    model.add(box([0, y + 0.01, -DEPTH / 2], [width + 0.06, 1.4, 1.1]), GLASS);
  }
  return model.flat();
}

/** A clock tower 34 m high, centred on the origin. */
export function clockTower(): Mesh {
  const model = new Model("clock tower");
  const stone = rgb(0xe9d3ac);
  model.add(box([0, 0, 0], [6.5, 21, 6.5]), stone);
  for (const y of [6.5, 14.5, 20.8, 25]) model.add(box([0, y, 0], [7.3, 0.5, 7.3]), TRIM);
  model.add(lathe([[4.8, 25.4], [1.6, 28.5], [0, 34]], 4), rgb(0x6fae9c), { yaw: Math.PI / 4 });
  for (const yaw of angles(4)) {
    const dial = angles(14).map((angle) => [1.9 * Math.cos(angle), 17.8 + 1.9 * Math.sin(angle)] as const);
    model.add(prism(dial, 3.2, 3.4), rgb(0xfffcf2), { yaw });
    model.add(tube([[0, 17.8, 3.45], [0, 19.4, 3.45]], 0.12, 3), IRON, { yaw });
    model.add(tube([[0, 17.8, 3.45], [1, 17.3, 3.45]], 0.14, 3), IRON, { yaw });
    for (const x of [0, 2.7]) model.add(box([x, 21.2, 2.7], [1, 3.9, 1]), stone, { yaw });
    model.add(box([0, 8.8, 3.25], [1.2, 3.4, 0.1]), GLASS, { yaw });
    model.add(box([0, 0, 3.25], [2.4, 4, 0.2]), rgb(0x7a4e36), { yaw });
  }
  return model.flat();
}
