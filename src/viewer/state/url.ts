// The state as the part of a URL after its #, which no server sees. The second configuration's flags start with "b.".
import type { Override } from "../../engines/config.ts";
import { flagOf, InputError } from "../../errors.ts";

import { overrideIn } from "./configs.ts";
import { entriesOf, type Entry, FIELDS, parseField } from "./fields.ts";
import { DEFAULTS, type Side, type State } from "./state.ts";

const PREFIXES: Readonly<Record<Side, string>> = { a: "", b: "b." };

/** Commas and slashes are harmless there, and keep vectors and paths readable. */
const escaped = (text: string): string =>
  encodeURIComponent(text.toWellFormed()).replaceAll("%2C", ",").replaceAll("%2F", "/").replaceAll("%3D", "=");

function configEntries({ set = {}, ...own }: Override, prefix: string): Entry[] {
  const given = (values: object) => Object.entries(values).filter(([, value]) => value !== undefined && `${value}`);
  return [
    ...given(own).map(([name, value]): Entry => [prefix + flagOf(name), `${value}`]),
    ...Object.entries(set).map(([name, value]): Entry => [`${prefix}set`, `${name}=${value}`]),
  ];
}

export function hashOf(state: State): string {
  const configs = (["a", "b"] as const).flatMap((side) => configEntries(state[side], PREFIXES[side]));
  return [...entriesOf(state, FIELDS), ...configs]
    .map(([flag, value]) => value === undefined ? flag : `${flag}=${escaped(value)}`).join("&");
}

/** `scene` is for a hash that names none. Throws an `InputError` if it holds anything that is not understood. */
export function stateOf(hash: string, scene: string): State {
  const params = new URLSearchParams(hash.replace(/^#/, ""));
  try {
    const given = FIELDS.filter((field) => params.has(flagOf(field)));
    const fields = Object.fromEntries(given.map((field) => [field, parseField(field, params.getAll(flagOf(field)))]));
    const rest = [...params].filter(([flag]) => !given.some((field) => flagOf(field) === flag));
    const { a = [], b = [] } = Object.groupBy(rest, ([flag]) => flag.startsWith(PREFIXES.b) ? "b" : "a");
    const second = overrideIn(b.map(([flag, value]) => [flag.slice(PREFIXES.b.length), value]));
    return { ...DEFAULTS, scene, ...fields, a: overrideIn(a), b: second };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`The page's address cannot be used: ${error.message}`) : error;
  }
}
