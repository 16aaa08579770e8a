import { resolveSettings } from "../../settings/resolve.ts";
import type { Settings } from "../../settings/settings.ts";
import { essenceOf } from "../sweep/essence.ts";
import type { Axis } from "../sweep/axes.ts";
import { gridOf } from "../sweep/sweep.ts";

const LAMBDAS = [0.3, 0.5, 0.7, 0.8, 0.9, 0.95];
const MAX_GRID = 100_000;

/** The axes that are searched unless they are pinned. */
function openAxes(pinned: Partial<Settings>, base: Settings): Axis[] {
  const soft = base.sunAngle > 0 ? ["pcss" as const] : [];
  const axes: Axis[] = [
    { name: "fit", values: ["samples", "tight", "stable"] },
    { name: "split", values: ["adaptive", "blend", "uniform", "log"] },
    { name: "lambda", values: LAMBDAS },
    { name: "cascades", values: [1, 2, 3, 4, 5, 6, 8] },
    { name: "mapSize", values: [256, 512, 768, 1024, 1536, 2048, 3072, 4096] },
    { name: "filter", values: ["hard", "pcf2", "pcf3", "pcf5", "pcf7", "evsm", ...soft, "exact"] },
  ];
  const decided = new Set(Object.keys(pinned));
  if (pinned.lambda !== undefined) decided.add("split");
  if (pinned.splits?.length) { for (const name of ["split", "lambda", "cascades"]) decided.add(name); }
  return axes.filter(({ name }) => !decided.has(name));
}

/**
 * The distinct configurations to search. What `overrides` set is pinned. With `axes`, only those are searched; without,
 * the fit, split, λ, cascade count, map size and filter are.
 */
export function candidatesFor(overrides: readonly Partial<Settings>[], axes: readonly Axis[] = []): Settings[] {
  const pinned: Partial<Settings> = Object.assign({}, ...overrides);
  const base = resolveSettings(...overrides);
  const grid = gridOf(overrides, axes.length > 0 ? axes : openAxes(pinned, base), MAX_GRID)
    .map(({ settings }) => settings as Settings)
    // The exact filter would override these, and they are pinned.
    .filter((settings) =>
      (["biasMode", "casterFaces", "blend"] as const).every((name) =>
        (pinned[name] ?? settings[name]) === settings[name] || base.filter === "exact"
      )
    )
    .map((settings) => settings.split === "blend" ? settings : { ...settings, lambda: base.lambda });
  return [...Map.groupBy(grid, essenceOf).values()].map(([first]) => first);
}
