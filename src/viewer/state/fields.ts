// Each part of the state as text, the same in a URL as on a command line.
import { type Camera, checkCamera } from "../../cascades/frustum.ts";
import type { Vec3 } from "../../cascades/vector.ts";
import { flagOf, InputError } from "../../errors.ts";
import { ADAPTER_NAMES } from "../../gpu/device.ts";
import { MAX_MAGNITUDE } from "../../scene/limits.ts";
import { quoted } from "../../scene/wording.ts";
import { toNumber } from "../../settings/resolve.ts";

import { checkSize, type Size } from "../../views/views.ts";
import { DEFAULTS, DRAFTS, type Field, SHOWS, type State, WIPES } from "./state.ts";

/** A flag without its dashes, and its value. A switch has none. */
export type Entry = [flag: string, value?: string];

interface Spelling<T> {
  /** What a value must be. */
  rule: string;
  /** From every value that the flag was given. Undefined if they break the rule. */
  parse(texts: string[]): T | undefined;
  print(value: T): (string | undefined)[];
}

const single = <T>(rule: string, parse: (text: string) => T | undefined, print: (value: T) => string = String) => ({
  rule,
  parse: (texts: string[]) => parse(texts.at(-1)!),
  print: (value: T) => [print(value)],
});

function numbersIn(text: string, count: number, separator = ","): number[] | undefined {
  const values = text.split(separator).map(toNumber);
  return values.length === count && values.every((value) => Math.abs(value) <= MAX_MAGNITUDE) ? values : undefined;
}

const choice = <T extends string>(choices: readonly T[]) =>
  single<T>(`one of ${choices.join(", ")}`, (text) => choices.find((known) => known === text));

const TEXT = single<string>("text", String);
const NUMBER = single<number>("a number", (text) => numbersIn(text, 1)?.[0]);
const VECTOR = single<Vec3>("three numbers", (text) => numbersIn(text, 3) as Vec3 | undefined);
const LIST: Spelling<readonly string[]> = { rule: "text", parse: (texts) => texts, print: (texts) => [...texts] };
const SWITCH: Spelling<boolean> = { rule: "a switch", parse: () => true, print: (on) => on ? [undefined] : [] };

function parseSize(text: string): Size | undefined {
  const size = numbersIn(text, 2, "x") as Size | undefined;
  if (size) checkSize(size);
  return size;
}

/** Zero stands for a perspective view in `ortho`, and for no plane in `far`. */
const printCamera = ({ eye, target, up = [0, 1, 0], fov, ortho = 0, near, far }: Camera): string =>
  [eye, target, up, fov, ortho, near, far === Infinity ? 0 : far].join();

function parseCamera(text: string): Camera | undefined {
  const numbers = numbersIn(text, 13);
  if (!numbers) return undefined;
  const [eye, target, up] = [0, 3, 6].map((at): Vec3 => [numbers[at], numbers[at + 1], numbers[at + 2]]);
  const [fov, ortho, near, far] = numbers.slice(9);
  const camera = { eye, target, up, fov, ortho: ortho || undefined, near, far: far || Infinity };
  checkCamera(camera);
  return camera;
}

const SPELLINGS: { [Name in Field]: Spelling<NonNullable<State[Name]>> } = {
  scene: TEXT,
  gltfScene: TEXT,
  up: choice(["y", "z"]),
  ground: SWITCH,
  hide: LIST,
  skipCaster: LIST,
  keepCaster: LIST,
  skipReceiver: LIST,
  camera: single<string | number>("text", String),
  path: TEXT,
  eyeHeight: NUMBER,
  eye: VECTOR,
  target: VECTOR,
  fov: NUMBER,
  ortho: NUMBER,
  near: NUMBER,
  far: single<number>(
    "a number, or inf",
    (text) => text === "inf" ? Infinity : NUMBER.parse([text]),
    (far) => far === Infinity ? "inf" : `${far}`,
  ),
  sun: VECTOR,
  time: NUMBER,
  size: single<Size>("a size, such as 1280x720", parseSize, (size) => size.join("x")),
  adapter: choice(ADAPTER_NAMES),
  noOptionalFeatures: SWITCH,
  show: choice(SHOWS),
  wipe: choice(WIPES),
  wipeAt: single<number>("from 0 to 1", (text) => numbersIn(text, 1)?.find((share) => share >= 0 && share <= 1)),
  frozen: single<Camera>("a camera, as the page writes one", parseCamera, printCamera),
  draft: choice(DRAFTS),
  noScore: SWITCH,
};

export const FIELDS = Object.keys(SPELLINGS) as readonly Field[];

/** Those of `fields` that differ from their defaults. */
export function entriesOf(state: Partial<State>, fields: readonly Field[]): Entry[] {
  return fields.flatMap((field) => {
    const value = state[field];
    if (value === undefined || value === (DEFAULTS as Partial<State>)[field]) return [];
    return (SPELLINGS[field] as Spelling<unknown>).print(value).map((text): Entry => [flagOf(field), text]);
  });
}

/** Text that is the same for two states if they agree on `fields`. */
export const keyOf = (state: Partial<State>, fields: readonly Field[]): string =>
  JSON.stringify(entriesOf(state, fields));

/** Throws an `InputError` for a bad value. */
export function parseField<Name extends Field>(field: Name, texts: string[]): State[Name] {
  const { parse, rule } = SPELLINGS[field] as Spelling<State[Name]>;
  const value = parse(texts);
  if (value === undefined) throw new InputError(`${flagOf(field)} is ${quoted(texts.join())}, and must be ${rule}.`);
  return value;
}
