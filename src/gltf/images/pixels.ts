/** A decoded image: 8-bit RGBA, top row first. */
export interface Pixels {
  width: number;
  height: number;
  rgba: Uint8Array;
}
