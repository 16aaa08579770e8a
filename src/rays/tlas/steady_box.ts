import { type Box, diagonalOf, perAxis } from "../../cascades/vector.ts";

/** A box's sides move in steps of about this share of its diagonal. */
const STEP = 1 / 32;

/**
 * The least box round `box` whose sides are whole steps from those of `anchor`. It stays put while `box` changes a
 * little, and so do the cascades that are fitted to it.
 */
export function steadyBox(box: Box, anchor: Box): Box {
  const octaves = Math.round(Math.log2(diagonalOf(box) / diagonalOf(anchor)));
  const step = STEP * diagonalOf(anchor) * 2 ** octaves;
  if (!(step > 0 && step < Infinity)) return box;
  const steps = (beyond: number) => step * Math.ceil(beyond / step);
  return {
    min: perAxis((axis) => anchor.min[axis] - steps(anchor.min[axis] - box.min[axis])),
    max: perAxis((axis) => anchor.max[axis] + steps(box.max[axis] - anchor.max[axis])),
  };
}
