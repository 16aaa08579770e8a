// A town street that runs towards a clock tower at -Z. Its thin casters reach from arm's length to 150 m.
import { Random } from "../../scene/random.ts";
import type { Scene } from "../../scene/scene.ts";
import { clockTower, house, plainHouse, STYLES, widthOf } from "../kit/buildings.ts";
import { overviewCamera, pathCamera } from "../kit/cameras.ts";
import { rgb } from "../kit/color.ts";
import { cypress, horizon, meadow, roundTree } from "../kit/countryside.ts";
import { bench, bunting, car, lampPost, POLE_SPACING, railing, RAILING_LENGTH, utilityPole } from "../kit/furniture.ts";
import { Layout } from "../kit/layout.ts";
import { FRONTS, HALF_LENGTH, KERB, pavement, PAVEMENT_HEIGHT, road, VERGE } from "./paving.ts";

/** Each side from its near end: a digit is a house of that style, and a dot is a gap with a tree in it. */
const ROWS = [[-1, "14...2..41.04.51.24.02"], [1, "25031.540213.502.14"]] as const;
const ROW_START = 82;
const GAP = 6.5;
const CROSSINGS = [46, 14, -44];
/** Places along the street that have a house on each side to hang a line from. */
const BUNTING = [43, 20, -11];

function placeHouses(layout: Layout, random: Random): void {
  const houses = STYLES.map(house);
  const tree = roundTree(2, rgb(0x9cbf55));
  const seat = bench();
  for (const [side, row] of ROWS) {
    const yaw = -side * Math.PI / 2;
    let z = ROW_START;
    for (const plot of row) {
      const width = plot === "." ? GAP : widthOf(STYLES[+plot]) + 0.02;
      const middle = z - width / 2;
      z -= width;
      if (plot !== ".") {
        layout.place(houses[+plot], { at: [side * (FRONTS + random.between(0, 0.5)), 0, middle], yaw });
        continue;
      }
      layout.place(tree, { at: [side * (FRONTS + random.between(1.5, 4)), 0, middle], yaw: random.angle() });
      layout.place(seat, { at: [side * (FRONTS - 0.8), PAVEMENT_HEIGHT, middle], yaw });
    }
  }
  layout.place(clockTower(), { at: [0, 0, -88] });
  for (const side of [-1, 1]) layout.place(houses[side < 0 ? 5 : 0], { at: [side * 7.5, 0, -88] });
  for (let z = 0; z > -80; z -= 24) layout.place(tree, { at: [-KERB - 1.1, 0, z - 6], size: 0.8, yaw: z });
}

function placeFurniture(layout: Layout): void {
  const lamp = lampPost();
  const panel = railing();
  const flags = bunting(FRONTS + 0.6);
  const pole = utilityPole(true);
  const lastPole = utilityPole(false);
  const y = PAVEMENT_HEIGHT;
  const edge = KERB + 0.4;
  for (let z = 71; z > -80; z -= 18) {
    layout.place(lamp, { at: [-edge - 0.2, y, z] });
    layout.place(lamp, { at: [edge + 0.2, y, z - 10], yaw: Math.PI });
  }
  for (const [x, start] of [[edge + 0.6, 74], [-edge - 0.6, 83]]) {
    for (let i = 0; i <= 6; i++) layout.place(i < 6 ? pole : lastPole, { at: [x, y, start - i * POLE_SPACING] });
  }
  for (const crossing of CROSSINGS) {
    for (const x of [-edge, edge]) {
      for (const step of [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6]) {
        layout.place(panel, { at: [x, y, crossing + Math.sign(step) * 0.6 + step * RAILING_LENGTH] });
      }
    }
  }
  for (const z of BUNTING) layout.place(flags, { at: [0, 0, z] });
  const cars = [car(0xd6574a), car(0x7fbfc4)];
  [[1, 27], [-1, 21], [1, -14], [-1, -28]].forEach(([side, z], i) => {
    layout.place(cars[i % 2], { at: [side * (KERB - 1.1), 0, z], yaw: side * Math.PI / 2 });
  });
}

function placeOutskirts(layout: Layout, random: Random): void {
  const houses = [plainHouse(0xf0dfc0, 0xc56a45), plainHouse(0xe6b48e, 0x85787a)];
  const tree = cypress();
  for (const side of [-1, 1]) {
    for (let z = 88; z > -100; z -= 15) {
      for (const x of [28, 46]) {
        const at = [side * (x + random.between(0, 4)), 0, z + random.between(-1.5, 1.5)] as const;
        const size = [1, random.between(0.85, 1.2), 1] as const;
        if (random.chance(0.7)) layout.place(random.pick(houses), { at, size, yaw: -side * Math.PI / 2 });
        else layout.place(tree, { at, size: 1.4 * size[1] });
      }
      layout.place(tree, { at: [side * random.between(22, 25), 0, z - 7], size: random.between(0.7, 1.1) });
    }
  }
  layout.place(meadow(400, [VERGE, HALF_LENGTH]));
  layout.place(horizon(4, 240));
}

export function street(): Scene {
  const layout = new Layout();
  const random = new Random(1);
  const flagstones = pavement();
  placeHouses(layout, random);
  placeFurniture(layout);
  placeOutskirts(layout, random);
  layout.place(road(CROSSINGS));
  for (const side of [-1, 1]) layout.place(flagstones, { at: [side * (KERB + VERGE) / 2, PAVEMENT_HEIGHT, 0] });
  const path = pathCamera(24, (t) => {
    const x = -0.6 * Math.cos(Math.PI * t), y = 2.5 - 0.3 * Math.cos(2 * Math.PI * t), z = 64 - 30 * t;
    const aside = 0.8 + 1.8 * Math.sin(1.5 * Math.PI * t);
    return { eye: [x, y, z], target: [x + aside, y - 0.2, z - 10], fov: 55, near: 0.1, far: 500 };
  });
  const overview = overviewCamera({ eye: [-8, 30, 76], target: [0, 0, 38], fov: 45, near: 0.1, far: 500 });
  return { name: "street", ...layout.finish(), cameras: [path, overview], sunAt: () => [0.58, -0.62, -0.53] };
}
