// Where ꟻLIP has work to do. It is zero wherever two images agree as far as its filters reach.
import { SHADERS } from "../shaders.ts";
import { RADIUS } from "./flip_filters.ts";

export const BLOCK_WIDTH: number = SHADERS.constant("study/accuracy/flip", "BLOCK_WIDTH");
export const BLOCK_HEIGHT: number = SHADERS.constant("study/accuracy/flip", "BLOCK_HEIGHT");
/** The rows of blocks that a filter reaches above and below a block. */
export const HALO_BLOCKS: number = Math.ceil(RADIUS / BLOCK_HEIGHT);

/** A flag for each block, row by row. */
export class Blocks {
  readonly #flags: Uint8Array;

  private constructor(readonly columns: number, readonly rows: number) {
    this.#flags = new Uint8Array(columns * rows);
  }

  /** The blocks within a filter's reach of a pixel at which `a` and `b` differ. */
  static differing(a: Uint32Array, b: Uint32Array, width: number): Blocks {
    const height = a.length / width;
    const blocks = new Blocks(Math.ceil(width / BLOCK_WIDTH), Math.ceil(height / BLOCK_HEIGHT));
    for (let y = 0; y < height; y++) {
      const row = Math.floor(y / BLOCK_HEIGHT) * blocks.columns;
      for (let x = 0; x < width; x++) {
        if (a[y * width + x] === b[y * width + x]) continue;
        blocks.#flags[row + Math.floor(Math.max(x - RADIUS, 0) / BLOCK_WIDTH)] = 1;
        blocks.#flags[row + Math.floor(Math.min(x + RADIUS, width - 1) / BLOCK_WIDTH)] = 1;
      }
    }
    return blocks.grown();
  }

  /** These, and all that a filter reaches up and down from them. */
  grown(): Blocks {
    const grown = new Blocks(this.columns, this.rows);
    this.#flags.forEach((flag, i) => {
      // A typed array ignores what is written beyond its ends.
      for (let rows = -HALO_BLOCKS; flag && rows <= HALO_BLOCKS; rows++) grown.#flags[i + rows * this.columns] = 1;
    });
    return grown;
  }

  /** The x and y of each flagged block's first pixel, for the rows of pixels from `top` up to `bottom`. */
  corners(top = 0, bottom = Infinity): Uint32Array {
    const corners: number[] = [];
    this.#flags.forEach((flag, i) => {
      const y = Math.floor(i / this.columns) * BLOCK_HEIGHT;
      if (flag && y >= top && y < bottom) corners.push(i % this.columns * BLOCK_WIDTH, y);
    });
    return Uint32Array.from(corners);
  }
}
