// Grids of configurations.
import { InputError } from "../../errors.ts";
import { parseSettings, resolveSettings, settingNamed } from "../../settings/resolve.ts";
import { flagOf, type SettingName, type Settings } from "../../settings/settings.ts";
import { essenceOf } from "./essence.ts";

const MAX_SWEEP = 10_000;

/** A setting, and the values that it takes in turn. */
export interface Axis {
  name: SettingName;
  values: readonly Settings[SettingName][];
}

/** One point of a grid. */
export interface Configuration {
  name: string;
  /** The value that it has on each axis. */
  varied: Partial<Settings>;
  settings: Settings;
  /** An earlier one that draws the same frames by the same work, and is measured for both. */
  sameAs?: string;
}

/** Reads `name=a,b,c`. The splits within one value of `splits` are parted by colons. */
export function parseAxis(text: string): Axis {
  const [, key, list] = /^\s*(?:--)?([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (!key) throw new InputError(`--vary ${text} needs a setting and its values, such as --vary map-size=1024,2048.`);
  const name = settingNamed(key);
  const values = list.split(",").map((value) => parseSettings({ [name]: value })[name]!);
  return { name, values: [...new Map(values.map((value) => [String(value), value])).values()] };
}

/** Such as "blend 4×1024" or "textbook, filter pcf5". */
export function nameOf(varied: Partial<Settings>): string {
  const { preset, split, cascades, mapSize, ...rest } = varied;
  const maps = cascades && mapSize
    ? `${cascades}×${mapSize}`
    : cascades
    ? `${cascades} cascade${cascades > 1 ? "s" : ""}`
    : mapSize && `${mapSize}²`;
  const others = Object.entries(rest).map(([name, value]) => `${flagOf(name)} ${value}`);
  return [[preset, split, maps].filter(Boolean).join(" "), ...others].filter(Boolean).join(", ");
}

/** Every combination of the axes' values laid over `overrides`, with the last axis changing fastest. */
export function gridOf(
  overrides: readonly Partial<Settings>[],
  axes: readonly Axis[],
  limit: number = MAX_SWEEP,
): Configuration[] {
  const repeated = axes.find(({ name }, i) => axes.findIndex((axis) => axis.name === name) < i);
  if (repeated) throw new InputError(`--vary names ${flagOf(repeated.name)} twice. Put all its values in one list.`);
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > limit) {
    throw new InputError(
      `--vary makes ${size} configurations, and the limit is ${limit}. Vary fewer settings or values.`,
    );
  }
  return axes
    .reduce<Partial<Settings>[]>(
      (points, { name, values }) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
      [{}],
    )
    .map((varied) => {
      // Joined with the last override, so that a value on an axis does not undo a mode which the user has set beside it.
      const settings = resolveSettings(...overrides.slice(0, -1), { ...overrides.at(-1), ...varied });
      return { name: nameOf(varied) || settings.preset, varied, settings };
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
export function isAboutCache(overrides: readonly Partial<Settings>[], axes: readonly Axis[] = []): boolean {
  return overrides.at(-1)?.cache === "on" || axes.some(({ name }) => name === "cache");
}
