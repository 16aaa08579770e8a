// Grids of configurations.
import {
  type Config,
  type EngineSettings,
  isEngine,
  layoutOf,
  type Override,
  resolveConfig,
} from "../../engines/config.ts";
import { ENGINES } from "../../engines/engines.ts";
import { flagOf, InputError } from "../../errors.ts";
import { counted } from "../../scene/wording.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Axis } from "./axes.ts";
import { essenceOf } from "./essence.ts";

const MAX_SWEEP = 10_000;

type Point = Readonly<Record<string, unknown>>;

/** One point of a grid. */
export interface Configuration {
  name: string;
  /** The value that it has on each axis. */
  varied: Point;
  settings: Config;
  /** An earlier one that draws the same frames by the same work, and is measured for both. */
  sameAs?: string;
}

/** Such as "blend 4×1024" or "textbook, filter pcf5". */
function ownName({ preset, split, cascades, mapSize, ...rest }: Partial<Settings>): string {
  const maps = cascades && mapSize
    ? `${cascades}×${mapSize}`
    : cascades
    ? counted(cascades, "cascade")
    : mapSize && `${mapSize}²`;
  const others = Object.entries(rest).map(([name, value]) => `${flagOf(name)} ${value}`);
  return [[preset, split, maps].filter(Boolean).join(" "), ...others].filter(Boolean).join(", ");
}

/** Such as "babylon 4×1024, lambda 0.8", or "godot 4 in 4096" where the cascades share an atlas. */
function engineName({ engine: _, ...varied }: Point, settings: EngineSettings): string {
  const { split, cascades: count, size } = ENGINES[settings.engine].sweep;
  const { cascades, texels } = layoutOf(settings);
  const side = varied[size.name];
  const isCounted = count && count.name in varied;
  const maps = isCounted && side
    ? `${cascades}${texels.every((each) => each === side) ? "×" : " in "}${side}`
    : isCounted
    ? counted(cascades, "cascade")
    : side && `${side}²`;
  const others = Object.entries(varied).filter(([name]) => name !== size.name && name !== count?.name)
    .map(([name, value]) => `${name === split.name && split.label || name} ${value}`);
  return [[settings.engine, maps].filter(Boolean).join(" "), ...others].join(", ");
}

/** Every combination of the axes' values laid over `overrides`, with the last axis changing fastest. */
export function gridOf(overrides: readonly Override[], axes: readonly Axis[], limit = MAX_SWEEP): Configuration[] {
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > limit) {
    throw new InputError(
      `--vary makes ${size} configurations, and the limit is ${limit}. Vary fewer settings or values.`,
    );
  }
  return axes
    .reduce<Point[]>(
      (points, { name, values }) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
      [{}],
    )
    .map((varied) => {
      // Joined with the last override, so that a value on an axis does not undo a mode which the user has set beside
      // it.
      const last = axes.reduce<Override>(
        (joined, { name, parameter }) =>
          parameter ? { ...joined, set: { ...joined.set, [name]: varied[name] } } : { ...joined, [name]: varied[name] },
        overrides.at(-1) ?? {},
      );
      const settings = resolveConfig(...overrides.slice(0, -1), last);
      const name = isEngine(settings) ? engineName(varied, settings) : ownName(varied) || settings.preset;
      return { name, varied, settings };
    });
}

/** Marks each configuration that repeats an earlier one. */
export function withRepeatsMarked(configurations: readonly Configuration[]): Configuration[] {
  const firsts = new Map<string, string>();
  return configurations.map((configuration) => {
    const first = firsts.getOrInsert(essenceOf(configuration.settings), configuration.name);
    return first === configuration.name ? configuration : { ...configuration, sameAs: first };
  });
}

/** Whether timed frames may keep maps: only if `cache` is varied, or switched on by the last override. */
export function isAboutCache(overrides: readonly Override[], axes: readonly Axis[] = []): boolean {
  return (overrides.at(-1)?.cache ?? "off") !== "off" || axes.some(({ name }) => name === "cache");
}
