// What a bench measures.
import { engineIn, givenTo, type Override } from "../../engines/config.ts";
import { type EngineName, ENGINES } from "../../engines/engines.ts";
import { BIAS_SETTINGS, RECIPES } from "../../settings/settings.ts";
import { type PresetName, type SettingName, SETTINGS, type Settings } from "../../settings/settings.ts";
import type { Size } from "../../views/views.ts";
import type { Axis } from "./axes.ts";
import { type Configuration, gridOf, withRepeatsMarked } from "./sweep.ts";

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
const NOT_CLASSIC: SettingName[] = ["preset", "fit", ...BIAS_SETTINGS];

/** The value that an axis keeps on the sheets of the others: its default, or the middle one. */
function anchorOf({ name, values, parameter }: Axis, engine?: EngineName): unknown {
  const fallback = (parameter ? engine && ENGINES[engine].parameters[name] : SETTINGS[name as SettingName])?.default;
  return values.find((value) => value === fallback) ?? (name === "split" ? values.at(-1) : values[values.length >> 1]);
}

/** The axes of the main grid, and the rows that follow it. */
interface Sweep {
  axes: readonly Axis[];
  others: Configuration[];
}

function ownSweep(depth: Depth, overrides: readonly Override[]): Sweep {
  const fixed: Override = Object.assign({}, ...overrides);
  const manual = !!fixed.splits?.length;
  const axesOver = ({ cascades, mapSizes }: Depth["classic"]): Axis[] =>
    [
      { name: "split", values: ["uniform", "log", "blend"] },
      { name: "cascades", values: cascades },
      { name: "mapSize", values: mapSizes },
    ].filter(({ name }) => !(name in fixed) && (!manual || name === "mapSize"));
  const axes = axesOver(depth);
  const classic = axes.length === 0 || NOT_CLASSIC.some((name) => name in fixed)
    ? []
    : gridOf([CLASSIC, ...overrides], axesOver(depth.classic)).map((row) => ({ ...row, name: `classic ${row.name}` }));
  const presets = fixed.preset || axes.length === 0
    ? []
    : gridOf(overrides, [{ name: "preset", values: depth.presets }]);
  return { axes, others: [...classic, ...presets] };
}

/** An engine's own split, cascade and size parameters, as many of each as `depth` has; then the engine as it is set. */
function engineSweep(depth: Depth, overrides: readonly Override[], engine: EngineName): Sweep {
  const { split, cascades, size } = ENGINES[engine].sweep;
  const fixed = givenTo(engine, overrides);
  // A list of splits leaves the parameter that would place them nothing to do.
  const listed = Object.values(fixed).some((value) => Array.isArray(value) && value.length > 0);
  const axes = [
    ...listed ? [] : [split],
    ...cascades ? [{ ...cascades, values: cascades.values.slice(-depth.cascades.length) }] : [],
    { ...size, values: size.values.slice(0, depth.mapSizes.length) },
  ].filter(({ name }) => !(name in fixed)).map(({ name, values }) => ({ name, values, parameter: true }));
  return { axes, others: axes.length > 0 ? gridOf(overrides, []) : [] };
}

/** `vary` replaces the standard grids and presets. Otherwise a setting that `overrides` fix leaves the grid. */
export function planBench(depth: Depth, overrides: readonly Override[], vary?: readonly Axis[]): BenchPlan {
  const engine = engineIn(overrides);
  const { axes, others }: Sweep = vary
    ? { axes: vary, others: [] }
    : engine
    ? engineSweep(depth, overrides, engine)
    : ownSweep(depth, overrides);
  const grid = gridOf(overrides, axes);
  const sheets = axes.filter(({ values }) => values.length > 1 && values.length <= MAX_SHEET_CELLS).map((axis) => ({
    axis,
    rows: grid
      .filter(({ varied }) => axes.every((other) => other === axis || varied[other.name] === anchorOf(other, engine)))
      .map(({ name }) => name),
  }));
  return { configurations: withRepeatsMarked([...grid, ...others]), sheets };
}
