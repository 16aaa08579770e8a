// What a sweep varies: Sundial's own settings, the engine, or an engine's parameters.
import { engineIn, engineNamed, type Override, parseSet } from "../../engines/config.ts";
import type { EngineName } from "../../engines/engines.ts";
import { flagOf, InputError } from "../../errors.ts";
import { parseSettings, settingNamed } from "../../settings/resolve.ts";

/** Something that is varied, and the values that it takes in turn. */
export interface Axis {
  name: string;
  values: readonly unknown[];
  /** Set if it is one of an engine's parameters. */
  parameter?: boolean;
}

/** An axis as it is typed. What its name means depends on the engine. */
export interface TypedAxis {
  key: string;
  texts: string[];
}

/** Reads `name=a,b,c`. The numbers within one value that is a list are parted by colons. */
export function parseAxis(text: string): TypedAxis {
  const [, key, list] = /^\s*(?:--)?([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (!key) throw new InputError(`--vary ${text} needs a setting and its values, such as --vary map-size=1024,2048.`);
  return { key, texts: list.split(",") };
}

function axisOf({ key, texts }: TypedAxis, engine?: EngineName): Axis {
  if (key === "engine") return { name: key, values: texts.map(engineNamed) };
  if (!engine || flagOf(key) === "sun-angle") {
    const name = settingNamed(key);
    return { name, values: texts.map((text) => parseSettings({ [name]: text })[name]) };
  }
  // What a value implies comes before it.
  const entries = texts.map((text) => Object.entries(parseSet(engine, { [key]: text })).at(-1)!);
  return { name: entries[0][0], values: entries.map(([, value]) => value), parameter: true };
}

/** Checks the axes that vary `overrides`. Throws an `InputError` for a name or a value that is not known. */
export function axesFrom(typed: readonly TypedAxis[], overrides: readonly Override[] = []): Axis[] {
  const varied = typed.find(({ key }) => key === "engine")?.texts[0];
  const engine = varied === undefined ? engineIn(overrides) : engineNamed(varied);
  const axes = typed.map((axis) => axisOf(axis, engine));
  const repeated = axes.find(({ name }, i) => axes.findIndex((axis) => axis.name === name) < i);
  if (repeated) throw new InputError(`--vary names ${titleOfAxis(repeated)} twice. Put all its values in one list.`);
  return axes.map((axis) => ({ ...axis, values: [...new Map(axis.values.map((is) => [String(is), is])).values()] }));
}

/** An axis's name as the command line has it. */
export const titleOfAxis = ({ name, parameter }: Axis): string => parameter ? name : flagOf(name);
