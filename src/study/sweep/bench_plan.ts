// What a bench measures.
import type { Size } from "../../scene/views.ts";
import { RECIPES } from "../../settings/presets.ts";
import { type PresetName, type SettingName, SETTINGS, type Settings } from "../../settings/settings.ts";
import { type Axis, type Configuration, gridOf, withRepeatsMarked } from "./sweep.ts";

export interface Depth {
  cascades: number[];
  mapSizes: number[];
  /** The smaller grid under `CLASSIC`. */
  classic: { cascades: number[]; mapSizes: number[] };
  presets: readonly PresetName[];
  size: Size;
  views: number;
  samples: number;
}

const STANDARD: Depth = {
  cascades: [1, 2, 3, 4, 8],
  mapSizes: [512, 1024, 2048, 4096],
  classic: { cascades: [2, 4], mapSizes: [1024, 2048] },
  presets: ["balanced", "fast", "exact", ...RECIPES],
  size: [1280, 720],
  views: 3,
  samples: 3,
};

export const DEPTHS = {
  quick: {
    cascades: [2, 4],
    mapSizes: [512, 1024],
    classic: { cascades: [4], mapSizes: [1024] },
    presets: ["balanced", "fast", "exact", "textbook"],
    size: [640, 360],
    views: 2,
    samples: 7,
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

/** What most engines have: a snapped sphere round each slice, and biases that suit 3×3 PCF. */
const CLASSIC: Partial<Settings> = { fit: "stable", biasMode: "manual", slopeBias: 2 };
/** A user who sets one of these has said what their engine has. */
const NOT_CLASSIC: SettingName[] = ["preset", "fit", "biasMode", "depthBias", "slopeBias", "normalBias"];

/** The value that an axis keeps on the sheets of the others: the setting's default, or the middle one. */
function anchorOf({ name, values }: Axis): Axis["values"][number] {
  return values.find((value) => value === SETTINGS[name].default) ??
    (name === "split" ? values.at(-1)! : values[values.length >> 1]);
}

/** `vary` replaces the standard grids and presets. Otherwise a setting that `overrides` fix leaves the grid. */
export function planBench(depth: Depth, overrides: readonly Partial<Settings>[], vary?: readonly Axis[]): BenchPlan {
  const fixed: Partial<Settings> = Object.assign({}, ...overrides);
  const manual = !!fixed.splits?.length;
  const axesOver = ({ cascades, mapSizes }: Depth["classic"]): Axis[] =>
    ([
      { name: "split", values: ["uniform", "log", "blend"] },
      { name: "cascades", values: cascades },
      { name: "mapSize", values: mapSizes },
    ] satisfies Axis[]).filter(({ name }) => !(name in fixed) && (!manual || name === "mapSize"));
  const axes = vary ?? axesOver(depth);
  const grid = gridOf(overrides, axes);
  const classic = vary || axes.length === 0 || NOT_CLASSIC.some((name) => name in fixed)
    ? []
    : gridOf([CLASSIC, ...overrides], axesOver(depth.classic)).map((row) => ({ ...row, name: `classic ${row.name}` }));
  const presets = vary || fixed.preset || axes.length === 0
    ? []
    : gridOf(overrides, [{ name: "preset", values: depth.presets }]);
  const sheets = axes.filter(({ values }) => values.length > 1 && values.length <= MAX_SHEET_CELLS).map((axis) => ({
    axis,
    rows: grid.filter(({ varied }) => axes.every((other) => other === axis || varied[other.name] === anchorOf(other)))
      .map(({ name }) => name),
  }));
  return { configurations: withRepeatsMarked([...grid, ...classic, ...presets]), sheets };
}
