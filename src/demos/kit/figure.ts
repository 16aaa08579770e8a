// A person, built of closed parts. The figure stands on the origin and faces +Z.

import type { Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Rgb } from "./color.ts";
import { Model } from "./model.ts";
import { box, lathe, sphere, tube } from "./shapes.ts";

/** In metres: the top of the head, and the eyes. */
export const FIGURE = { height: 1.78, eyeHeight: 1.65 };

export interface Outfit {
  shirt: Rgb;
  trousers: Rgb;
  skin: Rgb;
}

const PLAIN: Outfit = { shirt: [0.65, 0.12, 0.08], trousers: [0.06, 0.09, 0.2], skin: [0.62, 0.4, 0.28] };
const SHOES: Rgb = [0.04, 0.035, 0.03];
/** The soles reach this far below the origin, so that they meet a floor that is not quite level. */
const SOLE = 0.03;

/**
 * The heights of the joints in each chain of bones. A pose lists the body's, and then a leg's and an arm's on each
 * side.
 */
export const CHAINS = { body: [0.92, 1.12, 1.5], leg: [0.92, 0.5, 0.07], arm: [1.42, 1.13] };
export const JOINT_COUNT = CHAINS.body.length + 2 * (CHAINS.leg.length + CHAINS.arm.length);
/** A vertex within this distance of a joint follows both of its bones. */
const BLEND = 0.08;

/** A figure at rest, with its skin. */
export function riggedFigure({ shirt, trousers, skin }: Outfit = PLAIN): Mesh {
  const model = new Model("figure");
  const joints: number[] = [], weights: number[] = [];
  let firstJoint = 0;
  /** Binds the vertices that have been added since the last chain to the bones of the next. */
  const bindTo = (heights: number[]) => {
    const way = Math.sign(heights[1] - heights[0]);
    for (const [, y] of model.points.slice(joints.length / 2)) {
      const bone = Math.max(1, heights.findLastIndex((height) => way * (y - height) > -BLEND));
      const share = Math.min(Math.max(0.5 + way * (y - heights[bone]) / (2 * BLEND), 0), 1);
      joints.push(firstJoint + bone - 1, firstJoint + bone);
      weights.push(1 - share, share);
    }
    firstJoint += heights.length;
  };
  const trunk = lathe([[0.16, 0.86], [0.175, 0.98], [0.15, 1.12], [0.19, 1.34], [0.19, 1.44], [0.06, 1.51]], 10);
  model.add(trunk, shirt, { size: [1, 1, 0.62] });
  model.add(tube([[0, 1.48, 0], [0, 1.6, 0]], 0.045, 6), skin);
  model.add(sphere(0.1, 10), skin, { at: [0, FIGURE.height - 0.12, 0.01], size: [0.9, 1.2, 1] });
  bindTo(CHAINS.body);
  for (const side of [-1, 1]) {
    const at = (x: number, y: number, z = 0): Vec3 => [side * x, y, z];
    model.add(
      tube([at(0.09, 0.92), at(0.1, 0.6), at(0.1, 0.5), at(0.11, 0.4), at(0.11, 0.05)], 0.085, 8, 0.05),
      trousers,
    );
    model.add(box(at(0.11, -SOLE, 0.05), [0.1, 0.08 + SOLE, 0.26]), SHOES);
    bindTo(CHAINS.leg);
    model.add(
      tube([at(0.2, 1.44), at(0.24, 1.2), at(0.25, 1.13), at(0.26, 1.06), at(0.27, 0.86)], 0.05, 6, 0.035),
      shirt,
    );
    model.add(sphere(0.045, 6), skin, { at: at(0.27, 0.81), size: [0.8, 1.5, 1] });
    bindTo(CHAINS.arm);
  }
  return { ...model.smooth(), skin: { joints: Uint8Array.from(joints), weights: Float32Array.from(weights) } };
}

/** A figure that stands still. */
export const figure = (): Mesh => ({ ...riggedFigure(), skin: undefined });
