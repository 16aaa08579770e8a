// What a comparison sheet shows.
import type { Timed } from "../../study/results/costs.ts";
import type { Rect } from "../draw/canvas.ts";
import { checkSize, type Picture } from "../draw/png.ts";

/** Masks have one byte a pixel: 255 is lit, 0 is shadowed. */
export interface Truth {
  lit: Picture;
  mask: Uint8Array;
  /** 1 where a pixel counts toward the error, else 0. */
  scored: Uint8Array;
}

export interface DrawnCell extends Timed {
  label: string;
  lit: Picture;
  mask: Uint8Array;
  shadowBytes: number;
  flip: number;
  /** In percent. */
  wrong: number;
  /** What this cell is scored against, if not the sheet's truth: its sun may be another size. */
  truth?: Truth;
}

export interface SkippedCell {
  label: string;
  /** Why it could not be drawn. */
  skipped: string;
}

export type Cell = DrawnCell | SkippedCell;

/** Configurations beside the truth. All pictures and masks have the same size. */
export interface Sheet {
  title: string;
  subtitle: string;
  /** Sentences that go under the subtitle, a line each. */
  notes?: readonly string[];
  /** How many cells make a row: the number of values of the last setting varied. */
  columns: number;
  truth: Truth;
  cells: readonly Cell[];
  /** The pixels to magnify. The default is where the cells differ most. */
  crop?: Rect;
}

export const isDrawn = (cell: Cell): cell is DrawnCell => (cell as Partial<SkippedCell>).skipped === undefined;

/** Whether pixel `i` of `mask` is scored, and on the other side of one half from the truth. */
export function isWrong(truth: Truth, mask: Uint8Array, i: number): boolean {
  return (mask[i] ^ truth.mask[i]) >= 128 && truth.scored[i] !== 0;
}

/** Throws unless every picture and mask has the size of the truth's picture. */
export function checkSheet({ truth, cells }: Sheet): void {
  const { width, height } = truth.lit;
  checkSize(width, height, 1, truth.scored);
  for (const { lit, mask } of [truth, ...cells.filter(isDrawn)]) {
    checkSize(width, height, 4, lit.rgba);
    checkSize(width, height, 1, mask);
  }
}
