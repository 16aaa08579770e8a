import { SHADERS } from "./shaders.ts";

export const DISPATCH_ROW: number = SHADERS.constant("gpu/dispatch", "DISPATCH_ROW");
const TILE = SHADERS.constant("gpu/tiles", "TILE");
/** The tiles that one workgroup reduces. */
export const GROUP_TILES: number = SHADERS.constant("gpu/tiles", "GROUP_TILES");

/** The tiles across and down an image. */
export const tilesOf = (size: readonly number[]): number[] => size.map((pixels) => Math.ceil(pixels / TILE));

/** Dispatches at least `groups` workgroups, in rows of `DISPATCH_ROW`. */
export function dispatchMany(pass: GPUComputePassEncoder, groups: number): void {
  if (groups > 0) pass.dispatchWorkgroups(Math.min(groups, DISPATCH_ROW), Math.ceil(groups / DISPATCH_ROW));
}
