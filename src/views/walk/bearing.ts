import type { Vec3 } from "../../cascades/vector.ts";

/** The level direction that is `turns` of a circle from +Z towards +X. */
export const bearing = (turns: number): Vec3 => [Math.sin(2 * Math.PI * turns), 0, Math.cos(2 * Math.PI * turns)];

export const ROUND_ABOUT = Array.from({ length: 8 }, (_, i) => bearing((i + 0.5) / 8));
