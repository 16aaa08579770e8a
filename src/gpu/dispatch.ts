import { SHADERS } from "./shaders.ts";

export const DISPATCH_ROW: number = SHADERS.constant("gpu/dispatch", "DISPATCH_ROW");

/** Dispatches at least `groups` workgroups, in rows of `DISPATCH_ROW`. */
export function dispatchMany(pass: GPUComputePassEncoder, groups: number): void {
  if (groups > 0) pass.dispatchWorkgroups(Math.min(groups, DISPATCH_ROW), Math.ceil(groups / DISPATCH_ROW));
}
