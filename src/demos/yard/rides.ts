// The things in the yard that turn. Each function places its fixed parts and its moving ones.
import { add, type Vec3 } from "../../cascades/vector.ts";
import { rgb } from "../kit/color.ts";
import type { Layout } from "../kit/layout.ts";
import { GLOSSY, Model } from "../kit/model.ts";
import { angles, around, box, lathe, prism, type Shape, sphere, torus, tube } from "../kit/shapes.ts";

const CREAM = rgb(0xf8f0dc);
const RED = rgb(0xd9503f);
const TEAL = rgb(0x3fa3a0);
const GOLD = rgb(0xf2bd45);
const WOOD = rgb(0x9a6c45);
const PAINTS = [TEAL, GOLD, rgb(0x5f8fd6), rgb(0xee8f6a)];

/** A windmill with lattice sails, which face +Z when `yaw` is 0. */
export function placeWindmill(layout: Layout, at: Vec3, yaw: number): void {
  const tower = new Model("windmill");
  const sails = new Model("sails");
  const hub = 5.5;
  const reach = 1.9;
  tower.add(lathe([[1.65, 0], [1.6, 0.6]], 8), rgb(0xa8a094)).add(lathe([[1.5, 0.5], [0.95, 5]], 8), CREAM);
  tower.add(lathe([[1.25, 4.95], [1, 5.9], [0, 6.8]], 8), RED);
  tower.add(tube([[0, hub, 0], [0, hub, reach]], 0.12, 8), WOOD);
  tower.add(box([0, 0, 1.2], [0.8, 1.8, 0.95]), TEAL).add(box([0, 3, 0.9], [0.5, 0.7, 0.7]), TEAL);
  sails.add(sphere(0.27, 8), RED);
  for (const roll of angles(4)) {
    sails.add(tube([[0, 0.1, 0], [0, 3.7, 0]], 0.07), WOOD, { roll });
    for (const x of [0.45, 0.9]) sails.add(box([x, 0.88, 0], [0.04, 2.79, 0.05]), CREAM, { roll });
    for (let y = 0.9; y < 3.7; y += 0.34) sails.add(box([0.45, y, 0], [0.9, 0.05, 0.03]), CREAM, { roll });
    sails.add(box([-0.17, 0.9, 0], [0.28, 2.75, 0.02]), RED, { roll });
  }
  layout.place(tower.flat(), { at, yaw });
  const centre = add(at, around(yaw - Math.PI / 2, reach, hub));
  layout.animate(sails.flat(), (time) => ({ at: centre, yaw, roll: 0.5 + 0.45 * time }));
}

/** One of twelve wedges of a conical roof, a hair wider than its share. */
function roofWedge(): Shape {
  const points: Vec3[] = [[0, 3.1, 0], around(0, 3, 3), around(Math.PI / 6 + 1e-4, 3, 3), [0, 4.4, 0]];
  return { points, indices: [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3] };
}

function horse(paint: number): Model {
  const model = new Model("horse");
  const coat = PAINTS[paint];
  model.add(sphere(1, 10), CREAM, { size: [0.48, 0.22, 0.19] }).add(box([0, 0.08, 0], [0.3, 0.16, 0.39]), coat);
  model.add(tube([[0.3, 0, 0], [0.52, 0.48, 0]], 0.14, 6, 0.09), CREAM);
  model.add(tube([[0.44, 0.5, 0], [0.78, 0.35, 0]], 0.11, 6, 0.06), CREAM);
  model.add(prism([[0.15, 0.15], [0.35, 0.2], [0.5, 0.64], [0.35, 0.56]], -0.025, 0.025), coat);
  model.add(tube([[-0.43, 0.08, 0], [-0.7, -0.25, 0]], 0.04, 5, 0.08), coat);
  for (const x of [-0.28, 0.28]) {
    for (const z of [-0.09, 0.09]) model.add(tube([[x, -0.05, z], [1.7 * x, -0.55, z]], 0.065, 5, 0.035), CREAM);
  }
  return model;
}

/** A roundabout whose horses rise and fall. */
export function placeCarousel(layout: Layout, at: Vec3): void {
  const frame = new Model("carousel");
  const radius = 2.1;
  const speed = 0.3;
  const horses = PAINTS.map((_, i) => horse(i).flat(GLOSSY));
  frame.add(lathe([[2.9, 0], [2.9, 0.2]], 24), RED).add(lathe([[2.7, 0.1], [2.7, 0.3]], 24), rgb(0xe3c79a));
  frame.add(lathe([[0.5, 0.25], [0.32, 0.8], [0.32, 2.6], [0.6, 3.2]], 12), TEAL);
  frame.add(sphere(0.18, 10), GOLD, { at: [0, 4.48, 0] });
  angles(12).forEach((yaw, i) => frame.add(roofWedge(), i % 2 ? RED : CREAM, { at: [0, i * 1e-4, 0], yaw }));
  for (const angle of angles(24)) frame.add(sphere(0.09, 6), GOLD, { at: around(angle + Math.PI / 24, 2.92, 2.95) });
  angles(8).forEach((angle, i) => {
    frame.add(tube([around(angle, radius, 0.25), around(angle, radius, 3.1)], 0.03, 6), GOLD);
    layout.animate(horses[i % horses.length], (time) => {
      const turned = angle + speed * time;
      const height = 1.25 + 0.22 * Math.sin(1.4 * time + 2.4 * i);
      return { at: add(at, around(turned, radius, height)), yaw: turned + Math.PI / 2 };
    });
  });
  layout.animate(frame.flat(), (time) => ({ at, yaw: speed * time }));
}

/** Polished rings that tumble one inside another, on a plinth. */
export function placeGyroscope(layout: Layout, at: Vec3): void {
  const centre = add(at, [0, 2.05, 0]);
  const spin = (time: number) => 0.5 + 0.35 * time;
  const ring = (radius: number) => torus(radius, 0.1, 40, 10);
  const upright = { pitch: Math.PI / 2 };
  const outer = new Model("outer ring").add(ring(1.2), TEAL, upright);
  const inner = new Model("inner ring").add(ring(0.85), GOLD, upright).add(sphere(0.36, 20), RED);
  inner.add(tube([[-1.2, 0, 0], [1.2, 0, 0]], 0.035, 8), CREAM);
  layout.place(new Model("plinth").add(lathe([[0.75, 0], [0.7, 0.2], [0.3, 0.35], [0.14, 0.8]], 12), CREAM).flat(), {
    at,
  });
  layout.animate(outer.smooth(GLOSSY), (time) => ({ at: centre, yaw: spin(time) }));
  layout.animate(inner.smooth(GLOSSY), (time) => ({ at: centre, yaw: spin(time), pitch: 1 + 0.8 * time }));
}

/** Polished balls that lie on the ground, each given as x, z and radius. */
export function placeBalls(layout: Layout, balls: readonly Vec3[]): void {
  const meshes = [RED, ...PAINTS].map((paint) => new Model("ball").add(sphere(1, 24), paint).smooth(GLOSSY));
  balls.forEach(([x, z, size], i) => layout.place(meshes[i % meshes.length], { at: [x, size, z], size }));
}
