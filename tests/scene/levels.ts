// Levels built in code, in metres. Each is a list of boxes, so that a test can work out for itself what is solid.
import { Random } from "../../src/scene/random.ts";
import { CUBE, sceneOf } from "../support/scenes.ts";

/** A box by its corners. */
const box = (x0, y0, z0, x1, y1, z1) => ({ min: [x0, y0, z0], max: [x1, y1, z1] });
const post = (x, y, z, width, height, depth = width) =>
  box(x - width / 2, y, z - depth / 2, x + width / 2, y + height, z + depth / 2);
const steps = (from, to, step) => Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);

/** A table and its legs. */
const table = (x, y, z) => [
  post(x, y + 0.7, z, 1.6, 0.05, 0.9),
  ...[-0.7, 0.7].flatMap((dx) => [-0.35, 0.35].map((dz) => post(x + dx, y, z + dz, 0.07, 0.7))),
];

/** Forty houses and some lamps, on a plain that is a hundred times as wide. */
export function town() {
  const random = new Random(5);
  const houses = steps(-42, 42, 14).flatMap((x) =>
    steps(-45, 45, 18).map((z) => post(x, 0, z, random.between(7, 10), random.between(5, 10), random.between(7, 10)))
  );
  const lamps = steps(-40, 40, 10).flatMap((x) => [-18, 0, 18].map((z) => post(x, 0, z + 2.5, 0.2, 4)));
  return [box(-5000, -1, -5000, 5000, 0, 5000), ...houses, ...lamps];
}

/** Two storeys of arcades round an open court, inside blank walls. */
export function atrium() {
  const storey = (y) => [
    ...steps(-10, 10, 2.5).flatMap((x) => [-3, 3].map((z) => post(x, y, z, 0.6, 4))),
    ...[[-7, -2.6], [2.6, 7]].map(([z0, z1]) => box(-15, y + 4, z0, 15, y + 4.5, z1)),
    ...[[-15, -10], [10, 15]].map(([x0, x1]) => box(x0, y + 4, -2.6, x1, y + 4.5, 2.6)),
  ];
  const walls = [
    box(-16, 0, -8, 16, 11, -7),
    box(-16, 0, 7, 16, 11, 8),
    box(-16, 0, -7, -15, 11, 7),
    box(15, 0, -7, 16, 11, 7),
  ];
  const pots = steps(-8.75, 8.75, 2.5).flatMap((x) => [-2.4, 2.4].map((z) => post(x, 0, z, 0.5, 0.8)));
  return [box(-40, -1, -40, 40, 0, 40), ...walls, ...storey(0), ...storey(4.5), ...pots];
}

/** Four furnished storeys with windows, on open ground. */
export function offices() {
  const storey = (y) => [
    box(-12, y + 2.8, -8, 12, y + 3, 8),
    ...[-7.9, 7.9].flatMap((z) => [
      post(0, y, z, 24, 0.9, 0.2),
      post(0, y + 2.3, z, 24, 0.5, 0.2),
      ...steps(-11.5, 11.5, 2.875).map((x) => post(x, y + 0.9, z, 1, 1.4, 0.2)),
    ]),
    ...[-11.9, 11.9].map((x) => post(x, y, 0, 0.2, 2.8, 15.6)),
    ...[-4, 4].flatMap((x) => [-4.6, 4.6].map((z) => post(x, y, z, 0.15, 2.8, 6.4))),
    ...[-9.5, -6.5, -1.5, 1.5, 6.5, 9.5].flatMap((x) => [-6, -3, 3, 6].flatMap((z) => table(x, y, z))),
  ];
  return [box(-60, -1, -60, 60, 0, 60), ...[0, 3, 6, 9].flatMap(storey)];
}

/** One room, 6 m square, with a table, a cupboard and, unless it is sealed, a window. */
export function room(sealed = false) {
  return [
    box(-3.2, -0.2, -3.2, 3.2, 0, 3.2),
    box(-3.2, 3, -3.2, 3.2, 3.2, 3.2),
    ...[-3.1, 3.1].map((z) => post(0, 0, z, 6.4, 3, 0.2)),
    post(3.1, 0, 0, 0.2, 3, 6),
    ...[[0, 0.9], [2.4, 0.6], ...sealed ? [[0.9, 1.5]] : []].map(([y, height]) => post(-3.1, y, 0, 0.2, height, 6)),
    ...table(-1.5, 0, 1.8),
    post(2.6, 0, -1, 0.6, 2, 1.5),
  ];
}

const crates = (xs, zs, y = 0) => xs.flatMap((x) => zs.map((z) => post(x, y, z, 0.4, 0.45)));

/** A yard 12 m square, with low walls and many small crates. Nothing in it says how large a person is. */
export function stockyard() {
  const walls = [-6, 6].flatMap((at) => [post(at, 0, 0, 0.2, 1, 12), post(0, 0, at, 12, 1, 0.2)]);
  return [box(-6.1, -0.2, -6.1, 6.1, 0, 6.1), ...walls, ...crates(steps(-5, 5, 2.5), steps(-5, 0, 0.625))];
}

/** What may be added to that yard to show its scale. */
export const SIGNS = {
  doors: [box(-4, 0, 3, -0.5, 2.6, 3.2), box(0.5, 0, 3, 4, 2.6, 3.2), box(-0.5, 2.1, 3, 0.5, 2.6, 3.2)],
  steps: steps(0, 4, 1).map((i) => box(1, 0, 2 + 0.3 * i, 3, 0.17 * (i + 1), 2.3 + 0.3 * i)),
  ceilings: [
    box(-6, 2.6, -6, 6, 2.8, 6),
    ...[-6, 6].flatMap((at) => [post(at, 1, 0, 0.2, 1.6, 12), post(0, 1, at, 12, 1.6, 0.2)]),
  ],
};

/** An open market 30 m square, with nothing but tables and the goods on them. */
export function market() {
  const stalls = steps(-12, 12, 4).flatMap((x) =>
    steps(-12, 12, 4).flatMap((z) => [...table(x, 0, z), ...crates([x - 0.4, x + 0.4], [z], 0.75)])
  );
  return [box(-15, -0.2, -15, 15, 0, 15), ...stalls];
}

/** A dozen blocks on a high plinth, whose sides hang over nothing. */
export function plinth() {
  const blocks = steps(-15, 15, 10).flatMap((x) => steps(-12, 12, 12).map((z) => post(x, 0, z, 2, 2.5)));
  return [box(-20, -40, -20, 20, 0, 20), ...blocks];
}

/** `boxes` as items for `sceneOf`, in `units` to the metre and moved by `offset`. The first is the ground. */
export function itemsOf(boxes, { units = 1, offset = [0, 0, 0], mesh = CUBE } = {}) {
  return boxes.map(({ min, max }) => {
    const base = [(min[0] + max[0]) / 2, min[1], (min[2] + max[2]) / 2].map((at, axis) => at * units + offset[axis]);
    return [mesh, base, max.map((high, axis) => (high - min[axis]) * units)];
  });
}

export const levelOf = (boxes, options) => sceneOf(itemsOf(boxes, options));
