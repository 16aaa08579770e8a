// What a bench measures.
import type { Size } from "../../scene/views.ts";
import { RECIPES } from "../../settings/presets.ts";
import { type PresetName, SETTINGS, type Settings } from "../../settings/settings.ts";
import { type Axis, type Configuration, gridOf } from "./sweep.ts";

export interface Depth {
  cascades: number[];
  mapSizes: number[];
  presets: readonly PresetName[];
  size: Size;
  views: number;
  samples: number;
}

const STANDARD: Depth = {
  cascades: [1, 2, 3, 4, 8],
  mapSizes: [512, 1024, 2048, 4096],
  presets: ["balanced", "fast", "exact", ...RECIPES],
  size: [1280, 720],
  views: 3,
  samples: 3,
};

export const DEPTHS = {
  quick: {
    cascades: [2, 4],
    mapSizes: [512, 1024],
    presets: ["balanced", "fast", "exact", "textbook"],
    size: [640, 360],
    views: 2,
    samples: 6,
  },
  standard: STANDARD,
  full: { ...STANDARD, views: 4, samples: 8 },
} satisfies Record<string, Depth>;

export interface BenchPlan {
  configurations: Configuration[];
  /** For each axis of the grid, the names of the rows that differ only along it. */
  sheets: { axis: Axis; rows: string[] }[];
}

const MAX_SHEET_CELLS = 16;

/** The value that an axis keeps on the sheets of the others: the setting's default, or the middle one. */
function anchorOf({ name, values }: Axis): Axis["values"][number] {
  return values.find((value) => value === SETTINGS[name].default) ??
    (name === "split" ? values.at(-1)! : values[values.length >> 1]);
}

/** `vary` replaces the standard grid and presets. Otherwise a setting that `overrides` fix leaves the grid. */
export function planBench(depth: Depth, overrides: readonly Partial<Settings>[], vary?: readonly Axis[]): BenchPlan {
  const fixed: Partial<Settings> = Object.assign({}, ...overrides);
  const manual = !!fixed.splits?.length;
  const standard: Axis[] = [
    { name: "split", values: ["uniform", "log", "blend"] },
    { name: "cascades", values: depth.cascades },
    { name: "mapSize", values: depth.mapSizes },
  ];
  const axes = vary ?? standard.filter(({ name }) => !(name in fixed) && (!manual || name === "mapSize"));
  const grid = gridOf(overrides, axes);
  const presets = vary || fixed.preset || axes.length === 0
    ? []
    : gridOf(overrides, [{ name: "preset", values: depth.presets }]);
  const sheets = axes.filter(({ values }) => values.length > 1 && values.length <= MAX_SHEET_CELLS).map((axis) => ({
    axis,
    rows: grid.filter(({ varied }) => axes.every((other) => other === axis || varied[other.name] === anchorOf(other)))
      .map(({ name }) => name),
  }));
  return { configurations: [...grid, ...presets], sheets };
}
