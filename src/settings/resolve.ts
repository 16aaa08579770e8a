// Checks settings, from code, files or flags, and lays them over a preset.
import type { SplitPoint } from "../cascades/splits.ts";
import { flagOf, InputError, option } from "../errors.ts";
import { suggest } from "../suggest.ts";
import { PRESETS } from "./presets.ts";
import { type Domain, MAX_CASCADES, SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "./settings.ts";

const DEFAULTS = Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].default])) as unknown as Settings;

/** A number, or decimal text, as a number; anything else is NaN. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : NaN;
}

function parseSplits(value: unknown, fail: (fix: string) => never): SplitPoint[] {
  const items: unknown[] = Array.isArray(value) ? value : String(value).split(/[,:]/);
  const shares = items.filter((item) => String(item).trim().endsWith("%")).length;
  const numbers = items.map((item) => toNumber(String(item).replace(/%\s*$/, "")));
  if (!numbers.every((n) => n > 0 && n < (shares ? 100 : Infinity))) {
    fail("is not a list of splits. Give distances above 0, such as 25,90, or shares below 100%, such as 20%,50%.");
  }
  if (shares > 0 && shares < items.length) fail("mixes distances and shares. Put % after all of them or none.");
  if (numbers.some((n, i) => i > 0 && n <= numbers[i - 1])) fail("must rise. List the splits from near to far.");
  if (items.length >= MAX_CASCADES) fail(`makes too many cascades. Give at most ${MAX_CASCADES - 1} splits.`);
  return numbers.map((n): SplitPoint => shares ? `${n}%` : n);
}

function parseValue(domain: Domain, value: unknown, fail: (fix: string) => never): unknown {
  const number = toNumber(value);
  switch (domain.type) {
    case "choice": {
      const text = typeof value === "boolean" ? (value ? "on" : "off") : String(value).trim();
      return domain.choices.includes(text) ? text : fail(`is not known. ${suggest(text, domain.choices)}`);
    }
    case "splits":
      return parseSplits(value, fail);
    case "distance":
      if (value === "auto") return value;
      return number > 0 && number < Infinity ? number : fail(`is not a distance. Give a number above 0, or auto.`);
    default: {
      const whole = domain.type === "integer";
      if (number >= domain.min && number <= domain.max && (!whole || Number.isInteger(number))) return number;
      return fail(`is out of range. Give a ${whole ? "whole " : ""}number from ${domain.min} to ${domain.max}.`);
    }
  }
}

/** The setting that `key` names, in camel case or as a flag without its dashes. */
export function settingNamed(key: string): SettingName {
  const name = SETTING_NAMES.find((name) => name === key || flagOf(name) === key);
  if (name) return name;
  const spelt = (name: string) => option(name).replace("--", "");
  throw new InputError(`"${key}" is not a setting. ${suggest(spelt(key), SETTING_NAMES.map(spelt))}`);
}

/** Checks settings given as values or as text. Throws an `InputError` that names the first bad one. */
export function parseSettings(raw: object): Partial<Settings> {
  const entries = Object.entries(raw).filter(([, value]) => value !== undefined).map(([key, value]) => {
    const name = settingNamed(key);
    const shown = typeof value === "object" && !Array.isArray(value) ? JSON.stringify(value) : String(value) || '""';
    const fail = (fix: string): never => {
      throw new InputError(`${option(name)} ${shown} ${fix}`);
    };
    return [name, parseValue(SETTINGS[name], value, fail)];
  });
  return Object.fromEntries(entries);
}

/** Lays `override` over `base`. A setting that only one mode reads switches that mode on, unless the override sets it. */
function applied(base: Settings, override: Partial<Settings>): Settings {
  const next = { ...base, ...override };
  if (override.split === undefined) {
    if (override.splits?.length) next.split = "manual";
    else if (override.lambda !== undefined) next.split = "blend";
    // Inherited splits cannot serve another number of cascades.
    else if (next.split === "manual" && next.cascades !== base.cascades) next.split = "blend";
  }
  if (
    override.biasMode === undefined && (override.depthBias ?? override.slopeBias ?? override.normalBias) !== undefined
  ) {
    next.biasMode = "manual";
  }
  if (next.split === "manual" && next.splits.length > 0) {
    const count = next.splits.length + 1;
    if (override.cascades !== undefined && override.cascades !== count) {
      const [splits, given] = [`${option("splits")} ${next.splits}`, option("cascades")];
      throw new InputError(
        `${splits} makes ${count} cascades, but ${given} is ${override.cascades}. Leave ${given} out.`,
      );
    }
    next.cascades = count;
  }
  return next;
}

/**
 * Completes settings: the defaults, then the last preset named, then each override in turn.
 * Throws an `InputError` for a bad value, or for settings that contradict each other.
 */
export function resolveSettings(...overrides: Partial<Settings>[]): Settings {
  const checked = overrides.map(parseSettings);
  const preset = checked.findLast((override) => override.preset)?.preset ?? DEFAULTS.preset;
  const settings = [PRESETS[preset], ...checked].reduce(applied, DEFAULTS);
  if (settings.split === "adaptive" && settings.fit !== "samples") settings.split = "blend";
  // The exact filter trusts the map only because nothing in it is left out or nudged, and has no seams to blend.
  if (settings.filter === "exact") Object.assign(settings, { biasMode: "auto", casterFaces: "both", blend: 0 });
  if (settings.split !== "manual") settings.splits = [];
  else if (settings.splits.length === 0 && settings.cascades > 1) {
    throw new InputError(
      `${option("split")} manual needs to know where. Add ${option("splits")} 25,90 or ${option("splits")} 20%,50%.`,
    );
  }
  return settings;
}
