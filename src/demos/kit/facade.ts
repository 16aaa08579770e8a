// The parts of a house front. The wall is the plane z = 0, and the street is towards +Z.
import type { Vec3 } from "../../cascades/vector.ts";
import { type Rgb, rgb } from "./color.ts";
import type { Model } from "./model.ts";
import { box, prism, tube } from "./shapes.ts";

export const TRIM = rgb(0xf6efe0);
export const GLASS = rgb(0x54708a);
export const IRON = rgb(0x3c4448);

/** A window whose sill is at `y`, with shutters if they are given a colour. */
export function addWindow(model: Model, x: number, y: number, shutters?: Rgb): void {
  model.add(box([x, y, 0], [0.95, 1.5, 0.06]), GLASS);
  model.add(tube([[x, y, 0.03], [x, y + 1.5, 0.03]], 0.04, 3), TRIM);
  model.add(box([x, y - 0.1, 0.08], [1.25, 0.11, 0.3]), TRIM);
  if (!shutters) model.add(box([x, y + 1.49, 0.06], [1.3, 0.18, 0.26]), TRIM);
  else for (const side of [-1, 1]) model.add(box([x + side * 0.68, y + 0.02, 0.02], [0.42, 1.5, 0.14]), shutters);
}

/** A glazed door and a railed platform, at the floor level `y`. */
export function addBalcony(model: Model, x: number, y: number): void {
  const half = 1;
  const reach = 0.9;
  const top = y + 1.05;
  model.add(box([x, y, 0], [1.05, 2.35, 0.06]), GLASS);
  model.add(box([x, y + 2.34, 0.06], [1.3, 0.18, 0.26]), TRIM);
  model.add(box([x, y - 0.08, reach / 2], [2 * half + 0.15, 0.16, reach + 0.15]), TRIM);
  const corners: Vec3[] = [[x - half, top, 0], [x - half, top, reach], [x + half, top, reach], [x + half, top, 0]];
  [3, 7, 3].forEach((bars, side) => {
    const from = corners[side];
    const to = corners[side + 1];
    model.add(tube([from, to], 0.03, 3), IRON);
    for (let bar = 1; bar <= bars; bar++) {
      const [barX, , barZ] = from.map((start, axis) => start + (to[axis] - start) * bar / bars);
      model.add(tube([[barX, y, barZ], [barX, top, barZ]], 0.018, 3), IRON);
    }
  });
}

export function addDoor(model: Model, x: number, color: Rgb): void {
  model.add(box([x, 0, 0], [1.5, 2.65, 0.16]), TRIM);
  model.add(box([x, 0.1, 0], [1.1, 2.35, 0.22]), color);
  model.add(box([x, 0, 0.2], [1.7, 0.28, 0.6]), rgb(0xbdb5a6));
  model.add(box([x, 2.64, 0.2], [1.8, 0.1, 0.7]), TRIM);
}

/** A shop window `width` across, under a striped awning. */
export function addShop(model: Model, x: number, width: number, color: Rgb): void {
  model.add(box([x, 0, 0], [width, 2.8, 0.16]), color);
  for (const side of [-1, 1]) {
    model.add(box([x + side * (width / 4 - 0.03), 0.8, 0], [width / 2 - 0.2, 1.8, 0.2]), GLASS);
  }
  const stripes = 2 * Math.round(width / 1.2) + 1;
  const stripe = width / stripes;
  for (let i = 0; i < stripes; i++) {
    // Each stripe reaches a hair into the next, so that they share no corners and no light gets between.
    const wedge = prism([[-1.6, 2.42], [0, 3.15], [-1.6, 2.6]], -stripe / 2, stripe / 2 + 1e-4);
    model.add(wedge, i % 2 ? TRIM : color, { at: [x + (i + 0.5) * stripe - width / 2, 0, 0], yaw: Math.PI / 2 });
  }
}
