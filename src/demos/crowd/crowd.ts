// A town square full of people, who walk in by one street and leave by another. Each is skinned, and has a pose of its own.

import { add } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { gridFloor } from "../../scene/ground.ts";
import { Random } from "../../scene/random.ts";
import type { Scene } from "../../scene/scene.ts";
import { house, plainHouse, STYLES, widthOf } from "../kit/buildings.ts";
import { overviewCamera, pathCamera } from "../kit/cameras.ts";
import { rgb } from "../kit/color.ts";
import { horizon, meadow, roundTree } from "../kit/countryside.ts";
import { riggedFigure } from "../kit/figure.ts";
import { bench, lampPost } from "../kit/furniture.ts";
import { Layout } from "../kit/layout.ts";
import { Model } from "../kit/model.ts";
import { angles, around, lathe, times, torus } from "../kit/shapes.ts";
import { STRIDE, walk } from "./gait.ts";
import { BACK_LANE, FRONTS, randomRoute, STREET_WIDTH } from "./route.ts";

const FIGURES = 200;
/** The seconds for which a figure stays away before it comes in again. */
const ABSENCE = [2, 10];
const SHIRTS = [0xd6574a, 0x3f7f78, 0xf2c860, 0x5688ad, 0xf5efe0, 0x8a5a9c, 0xe88a3c, 0x6fae6c];
const TROUSERS = [0x34456e, 0x4a4a50, 0x8a7358];
const SKINS = [0xe8b896, 0xc68a62, 0x8a5a3c, 0x5e3c2a, 0xf0cdb0];

function fountain(): Mesh {
  const model = new Model("fountain");
  const stone = rgb(0xe2d6c0);
  model.add(lathe([[3.1, -0.05], [3.1, 0.3], [2.9, 0.3]], 20), rgb(0x7fb8c8));
  model.add(torus(3.1, 0.26, 20, 6), stone, { at: [0, 0.24, 0], size: [1, 1.5, 1] });
  model.add(
    lathe([[0.7, 0], [0.3, 0.9], [0.3, 1.4], [1.4, 1.9], [1.4, 2], [0.2, 2], [0.2, 2.8], [0.7, 3.1], [0.1, 3.2], [
      0,
      4,
    ]], 12),
    stone,
  );
  return model.flat();
}

function placeSquare(layout: Layout, random: Random): void {
  const houses = STYLES.map(house);
  const [tree, seat, lamp, closing] = [
    roundTree(2, rgb(0x9cbf55)),
    bench(),
    lampPost(),
    plainHouse(0xf0dfc0, 0xc56a45),
  ];
  for (const angle of angles(4)) {
    const at = (out: number, across: number) => add(around(angle, out, 0), around(angle + Math.PI / 2, across, 0));
    const yaw = angle - Math.PI / 2;
    for (const side of [-1, 1]) {
      for (let edge = STREET_WIDTH / 2; edge < FRONTS - 5;) {
        const style = Math.floor(random.between(0, STYLES.length));
        const width = widthOf(STYLES[style]) + 0.02;
        layout.place(houses[style], { at: at(FRONTS + random.between(0, 0.4), side * (edge + width / 2)), yaw });
        edge += width;
      }
      layout.place(lamp, { at: at(FRONTS - 2, side * 7.5), yaw: angle + Math.PI });
      layout.place(seat, { at: at(FRONTS - 2.5, side * 12), yaw });
    }
    for (const across of [-9.1, 0, 9.1]) layout.place(closing, { at: at(BACK_LANE + 3, across), yaw });
    layout.place(tree, { at: at(FRONTS - 5.5, FRONTS - 5.5), size: 1.15, yaw: random.angle() });
  }
  const paved = BACK_LANE + 14;
  layout.place(fountain());
  layout.place(gridFloor(paved, 1, { color: [...rgb(0xe4d8c2), 1], roughness: 1, grid: true }));
  layout.place(meadow(300, [paved, paved]));
  layout.place(horizon(7, 180));
}

function placeFigures(layout: Layout, random: Random, count: number): void {
  const body = riggedFigure();
  const { skin, ...standing } = body;
  const outfits = times(24, (i) => {
    const [shirt, trousers, skin] = [SHIRTS, TROUSERS, SKINS].map((colors) => rgb(colors[i % colors.length]));
    return riggedFigure({ shirt, trousers, skin }).colors;
  });
  const rest = { positions: body.positions, indices: body.indices, normals: body.normals, skin };
  const poseAfter = walk();
  for (let i = 0; i < count; i++) {
    const route = randomRoute(random);
    const size = random.between(0.88, 1.06);
    const speed = size * random.between(1.05, 1.6);
    const lap = route.length + speed * random.between(ABSENCE[0], ABSENCE[1]);
    const start = random.between(0, lap);
    const distanceAt = (time: number) => ((start + speed * time) % lap + lap) % lap;
    const poseAt = (time: number) => poseAfter(distanceAt(time) / size / STRIDE);
    layout.animate(
      { ...standing, colors: random.pick(outfits), deforms: true, animation: { rest, poseAt } },
      (time) => {
        const { x, z, yaw } = route.at(distanceAt(time));
        return { at: [x, 0, z], size, yaw };
      },
      (time) => distanceAt(time) < route.length,
    );
  }
}

/** The square with any number of figures. A larger crowd starts with all of a smaller one. */
export function crowd(figures = FIGURES): Scene {
  const layout = new Layout();
  placeSquare(layout, new Random(51));
  placeFigures(layout, new Random(52), figures);
  const path = pathCamera(24, (t) => {
    const eye = around(-1.15 + 0.9 * t, 19.5, 3.4 + 0.5 * Math.sin(Math.PI * t));
    return { eye, target: [0, 0.2, 0], fov: 55, near: 0.1, far: 400 };
  });
  const overview = overviewCamera({ eye: [15, 30, 24], target: [0, 0, 0.5], fov: 50, near: 0.1, far: 400 });
  return { name: "crowd", ...layout.finish(), cameras: [path, overview], sunAt: () => [0.72, -0.6, 0.12] };
}
