// A configuration of shadows is either Sundial's own settings, or an engine's parameters.
import { flagOf, InputError } from "../errors.ts";
import { parseSettings, resolveSettings } from "../settings/resolve.ts";
import { SETTING_NAMES, type Settings } from "../settings/settings.ts";
import { nearest, suggest } from "../suggest.ts";
import type { Layout } from "./engine.ts";
import { ENGINE_NAMES, type EngineName, ENGINES } from "./engines.ts";
import { NOT_MODELLED, parseValue, type Values } from "./parameters.ts";

/** What the ray-traced truth takes from a configuration. The defaults are left out. */
export interface Sampling {
  /** The width of the sun, in degrees. */
  sunAngle?: number;
  /** Whether a pixel has the mean of its whole footprint. */
  antialias?: Settings["antialias"];
}

/** An engine, a value for each of its parameters, and the truth that it is scored against. */
export interface EngineSettings extends Sampling {
  engine: EngineName;
  set: Values;
}

export type Config = Settings | EngineSettings;

/** What a file, the flags or a point of a sweep says. The values in `set` may be text. */
export type Override = Partial<Settings> & { engine?: EngineName; set?: Readonly<Record<string, unknown>> };

export const isEngine = (config: Config): config is EngineSettings => "engine" in config;

export const layoutOf = ({ engine, set }: EngineSettings): Layout => ENGINES[engine].layout(set);

/** The settings that change the truth. They apply to an engine's model, and to a given mask, as well. */
const SAMPLING_NAMES: readonly string[] = ["sunAngle", "antialias"] satisfies (keyof Sampling)[];

export const changesTruth = (name: string): boolean => SAMPLING_NAMES.includes(name);

/** The last value that any of `sources` gives for each of those settings. Throws an `InputError` if one is not valid. */
export const parseSampling = (...sources: object[]): Sampling =>
  samplingOf(parseSettings(Object.fromEntries(
    sources.flatMap(Object.entries).filter(([name, value]) => changesTruth(name) && value !== undefined),
  )));

/** The truth that a configuration is scored against. */
export const samplingOf = ({ sunAngle, antialias }: Sampling): Sampling => ({
  ...sunAngle ? { sunAngle } : {},
  ...antialias === "on" && { antialias },
});

/** Whether that truth takes many rays for each pixel. */
export const isSampled = (sampling: Sampling): boolean => Object.keys(samplingOf(sampling)).length > 0;

export const instancingOf = (config: Config): Settings["instancing"] => isEngine(config) ? "on" : config.instancing;

/** Every value of a configuration, by name. */
export const valuesIn = (config: Config): Readonly<Record<string, unknown>> =>
  isEngine(config) ? { engine: config.engine, ...config.set, ...samplingOf(config) } : { ...config };

export function engineNamed(name: unknown): EngineName {
  const engine = ENGINE_NAMES.find((known) => known === String(name).trim().toLowerCase());
  if (engine) return engine;
  if (/^three(\.?js)?$/i.test(String(name).trim())) {
    const choices = ENGINE_NAMES.filter((known) => ENGINES[known].use);
    const details = choices.map((known) => `${known.padEnd(19)}${ENGINES[known].use}`);
    throw new InputError(`three.js has several kinds of sun. Give --engine one of ${choices.join(", ")}.`, { details });
  }
  throw new InputError(`--engine ${String(name) || '""'} is not known. ${suggest(String(name), ENGINE_NAMES)}`);
}

/** The engine that `overrides` end with, if they name any. */
export const engineIn = (overrides: readonly Override[]): EngineName | undefined =>
  overrides.filter(({ engine }) => engine !== undefined).map(({ engine }) => engineNamed(engine)).at(-1);

/** Whether `word` is how one of Sundial's own settings is spelt. */
const isOwn = (word: string): boolean => SETTING_NAMES.some((name) => flagOf(name) === flagOf(word));

/** Checks parameters, given as values or as text, and adds what they imply. Throws an `InputError` for a bad one. */
export function parseSet(engine: EngineName, raw: Override["set"] = {}): Values {
  const { title, parameters, unmodelled, implied } = ENGINES[engine];
  const names = Object.keys(parameters);
  const given = Object.entries(raw).filter(([, value]) => value !== undefined).map(([key, value]) => {
    const name = key.replace(/^.*[./]/, "");
    if (Object.hasOwn(parameters, name)) return [name, parseValue(name, parameters[name], value)];
    if (unmodelled?.test(name)) throw new InputError(`--set ${key} ${NOT_MODELLED} Leave it out.`);
    const whose = isOwn(name) ? "is Sundial's own setting, and" : "is";
    throw new InputError(`"${key}" ${whose} not a parameter of ${title}. ${suggest(name, names, true)}`);
  });
  const values: Values = Object.fromEntries(given);
  return { ...implied?.(values) as Values, ...values };
}

/** Checks an override from a file or from code. */
export function parseOverride({ engine, set, ...own }: Record<string, unknown>): Override {
  if (set !== undefined && (typeof set !== "object" || set === null || Array.isArray(set))) {
    throw new InputError('"set" must be an object of an engine\'s parameters, such as {"lambda": 0.8}.');
  }
  return {
    ...parseSettings(own),
    ...engine !== undefined && { engine: engineNamed(engine) },
    ...set && { set: engine === undefined ? { ...set } : parseSet(engineNamed(engine), { ...set }) },
  };
}

function refuseOwnSettings(
  engine: EngineName,
  { engine: named = engine, set, ...own }: Override,
): void {
  const { title, parameters } = ENGINES[engine];
  if (engineNamed(named) !== engine && Object.keys(set ?? {}).length > 0) {
    throw new InputError(`The settings are for --engine ${named}, not ${engine}. Leave one of the two out.`);
  }
  const [name] = Object.entries(own).find(([name, value]) => value !== undefined && !changesTruth(name)) ?? [];
  if (name === undefined) return;
  throw new InputError(
    `--${flagOf(name)} is Sundial's own setting, which ${title} does not have. Leave it out, or use --set with one ` +
      `of the engine's parameters. The nearest are ${nearest(name, Object.keys(parameters), 3).join(", ")}.`,
  );
}

/** The parameters of `engine` that `overrides` give. Throws an `InputError` if they give anything else. */
export function givenTo(engine: EngineName, overrides: readonly Override[]): Values {
  for (const override of overrides) refuseOwnSettings(engine, override);
  return Object.assign({}, ...overrides.map(({ set }) => parseSet(engine, set)));
}

export const defaultsOf = (engine: EngineName): Values =>
  Object.fromEntries(Object.entries(ENGINES[engine].parameters).map(([name, parameter]) => [name, parameter.default]));

/** Completes an engine's parameters: its defaults, then each override in turn. */
export function resolveEngine(engine: EngineName, ...overrides: Override[]): EngineSettings {
  const set = { ...defaultsOf(engine), ...givenTo(engine, overrides) };
  ENGINES[engine].check?.(set);
  return { engine, set, ...parseSampling(...overrides) };
}

/** `overrides` as Sundial's own settings. Throws an `InputError` if they give an engine's parameters. */
export function ownIn(overrides: readonly Override[]): Partial<Settings>[] {
  return overrides.map(({ engine: _, set = {}, ...own }) => {
    const [name] = Object.keys(set);
    if (name === undefined) return own;
    const fix = isOwn(name) ? `, or give Sundial's own as --${flagOf(name)}` : "";
    throw new InputError(`--set ${name} is for an engine. Add --engine with one of ${ENGINE_NAMES.join(", ")}${fix}.`);
  });
}

/** Completes a configuration of either kind. Throws an `InputError` if the overrides mix the two. */
export function resolveConfig(...overrides: Override[]): Config {
  const engine = engineIn(overrides);
  return engine ? resolveEngine(engine, ...overrides) : resolveSettings(...ownIn(overrides));
}
