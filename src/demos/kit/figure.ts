// A person, built of closed parts. The figure stands on the origin and faces +Z.

import type { Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Rgb } from "./color.ts";
import { Model } from "./model.ts";
import { box, lathe, sphere, tube } from "./shapes.ts";

/** In metres: the top of the head, and the eyes. */
export const FIGURE = { height: 1.78, eyeHeight: 1.65 };

const SKIN: Rgb = [0.62, 0.4, 0.28];
const SHOES: Rgb = [0.04, 0.035, 0.03];
const TROUSERS: Rgb = [0.06, 0.09, 0.2];

/** The soles reach this far below the origin, so that they meet a floor that is not quite level. */
const SOLE = 0.03;

export function figure(shirt: Rgb = [0.65, 0.12, 0.08]): Mesh {
  const model = new Model("figure");
  const trunk = lathe([[0.16, 0.86], [0.175, 0.98], [0.15, 1.12], [0.19, 1.34], [0.19, 1.44], [0.06, 1.51]], 10);
  model.add(trunk, shirt, { size: [1, 1, 0.62] });
  model.add(tube([[0, 1.48, 0], [0, 1.6, 0]], 0.045, 6), SKIN);
  model.add(sphere(0.1, 10), SKIN, { at: [0, FIGURE.height - 0.12, 0.01], size: [0.9, 1.2, 1] });
  for (const side of [-1, 1]) {
    const at = (x: number, y: number, z = 0): Vec3 => [side * x, y, z];
    model.add(
      tube([at(0.09, 0.92), at(0.1, 0.6), at(0.1, 0.5), at(0.11, 0.4), at(0.11, 0.05)], 0.085, 8, 0.05),
      TROUSERS,
    );
    model.add(box(at(0.11, -SOLE, 0.05), [0.1, 0.08 + SOLE, 0.26]), SHOES);
    model.add(
      tube([at(0.2, 1.44), at(0.24, 1.2), at(0.25, 1.13), at(0.26, 1.06), at(0.27, 0.86)], 0.05, 6, 0.035),
      shirt,
    );
    model.add(sphere(0.045, 6), SKIN, { at: at(0.27, 0.81), size: [0.8, 1.5, 1] });
  }
  return model.smooth();
}
