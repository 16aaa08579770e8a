// The filters that more than one engine has.
import type { Kernel } from "../engine.ts";

export const ONE_TAP: Kernel = { module: "engines/kernels/tap", taps: 1 };
export const TENT_3: Kernel = { module: "engines/kernels/tent", taps: 4 };
export const TENT_5: Kernel = { module: "engines/kernels/tent", taps: 9 };
export const vogel = (taps: number): Kernel => ({ module: "engines/kernels/vogel", taps });
