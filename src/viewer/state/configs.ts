// A configuration is kept as the flags that give it, so that it means what they do. These change one value at a time.
import { type Config, isEngine, type Override, parseOverride, parseSet, resolveConfig } from "../../engines/config.ts";
import { type EngineName, ENGINES } from "../../engines/engines.ts";
import { flagsFor } from "../../report/figures/flags.ts";
import type { SettingName, Settings } from "../../settings/settings.ts";

/** A value that is given wins over one that is implied, so an earlier choice must go for a later one to take effect. */
const DISPLACED: Partial<Record<SettingName, SettingName[]>> = {
  lambda: ["split", "splits"],
  splits: ["split", "cascades"],
  cascades: ["splits"],
  split: ["splits"],
  depthBias: ["biasMode"],
  slopeBias: ["biasMode"],
  normalBias: ["biasMode"],
};

/** Somewhere for manual splits to start from: each cascade reaches twice as far as the last. */
const doublingSplits = (cascades: number): Settings["splits"] =>
  Array.from({ length: cascades - 1 }, (_, i) => `${100 / 2 ** (cascades - 1 - i)}%` as const);

function withSetting(given: Override, name: SettingName, value: unknown): Override {
  if (name === "preset") return parseOverride({ preset: value });
  const before = resolveConfig(given) as Settings;
  const next: Record<string, unknown> = { ...given };
  for (const other of DISPLACED[name] ?? []) delete next[other];
  if (name === "cascades" && next.split === "manual") delete next.split;
  if (name === "split" && value === "manual" && before.cascades > 1) {
    next.splits = before.splits.length > 0 ? before.splits : doublingSplits(before.cascades);
  }
  const isCleared = name === "splits" && `${value}`.trim() === "";
  return parseOverride({ ...next, [name]: isCleared ? undefined : value });
}

/** Some parameters imply others. An earlier one goes if this one implies it, or overrules what it implied. */
function withParameter(engine: EngineName, earlier: Override["set"] = {}, name: string, value: unknown): Override {
  const { [name]: parsed, ...implied } = parseSet(engine, { [name]: value });
  const kept = Object.entries(earlier).filter(([other, its]) =>
    !Object.hasOwn(implied, other) && `${parseSet(engine, { [other]: its })[name] ?? parsed}` === `${parsed}`
  );
  return { engine, set: { ...Object.fromEntries(kept), [name]: parsed } };
}

/** `given` with one setting or parameter changed. Throws an `InputError` if that is refused. */
export function edited(given: Override, name: string, value: unknown): Override {
  const { engine, set } = given;
  const next = engine
    ? { ...given, ...withParameter(engine, set, name, value) }
    : withSetting(given, name as SettingName, value);
  resolveConfig(next);
  return next;
}

/** From flags without their dashes, and their values. Throws an `InputError` if a command would refuse them. */
export function overrideIn(flags: string[][]): Override {
  const set = flags.filter(([flag]) => flag === "set").map(([, text]) => {
    const [name, value = ""] = text.split(/=(.*)/s);
    return [name, value];
  });
  const own = flags.filter(([flag]) => flag !== "set");
  const override = parseOverride({ ...Object.fromEntries(own), ...set.length > 0 && { set: Object.fromEntries(set) } });
  resolveConfig(override);
  return override;
}

/** The least that gives `config`. */
export const overrideFor = (config: Config): Override =>
  overrideIn([...flagsFor(config, "posix").matchAll(/--(\S+) (\S+)/g)].map((match) => match.slice(1)));

/** The engine or the preset, and whether anything has been changed from it. */
export function titleOf(config: Config): string {
  const start = resolveConfig(isEngine(config) ? { engine: config.engine } : { preset: config.preset });
  const name = isEngine(config) ? ENGINES[config.engine].title : `Sundial, ${config.preset}`;
  return JSON.stringify(config) === JSON.stringify(start) ? name : `${name}, changed`;
}
