// A distance field of a cut-out's outline, by which a beam passes a clear or solid part without reading each ray's alpha.
import { SHADERS } from "./shaders.ts";

const PRESENT = SHADERS.constant("rays/alpha", "PRESENT");
/** The chamfer metric's steps: to a cell beside, and to one across a corner. */
const [STRAIGHT, DIAGONAL] = [2, 3];

/**
 * A byte for each of the `corners`, which lie in rows of `columns` and hold four alphas each. It has `PRESENT` if all
 * four reach `cutoff`. The rest is the chamfer distance from the corner's cell to the nearest that the outline may
 * cross. An axis that `repeats` is taken to have an outline at its ends.
 */
export function alphaDistances(corners: Uint32Array, columns: number, cutoff: number, repeats: boolean[]): Uint8Array {
  const [rows, least] = [corners.length / columns, 255 * cutoff];
  // A border of one cell saves testing for the ends of the rows.
  const pitch = columns + 2;
  const distances = new Uint8Array(pitch * (rows + 2)).fill(PRESENT - 1);
  const bytes = new Uint8Array(corners.length);
  for (let y = 0, at = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++, at++) {
      let present = 0;
      for (let shift = 0; shift < 32; shift += 8) present += Number((corners[at] >>> shift & 255) >= least);
      if (present === 4) bytes[at] = PRESENT;
      const atSeam = repeats[0] && x % (columns - 1) === 0 || repeats[1] && y % (rows - 1) === 0;
      if (present % 4 === 0 && !atSeam) continue;
      // The cells that touch this one are no distance from it either.
      for (let row = y; row < y + 3; row++) distances.fill(0, row * pitch + x, row * pitch + x + 3);
    }
  }
  for (const step of [1, -1]) {
    for (let y = step > 0 ? 0 : rows - 1; y >= 0 && y < rows; y += step) {
      for (let x = step > 0 ? 0 : columns - 1; x >= 0 && x < columns; x += step) {
        const at = (y + 1) * pitch + x + 1, before = at - step * pitch;
        distances[at] = Math.min(
          distances[at],
          Math.min(distances[at - step], distances[before]) + STRAIGHT,
          Math.min(distances[before - 1], distances[before + 1]) + DIAGONAL,
        );
        if (step < 0) bytes[y * columns + x] |= distances[at];
      }
    }
  }
  return bytes;
}
