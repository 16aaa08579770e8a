// How an engine declares its parameters, and how values for them are checked.
import { InputError } from "../errors.ts";
import { toNumber } from "../settings/resolve.ts";
import { suggest } from "../suggest.ts";

/** The value of one of an engine's parameters. */
export type Value = number | boolean | string | readonly number[];

/** An engine's parameters by name. */
export type Values = Readonly<Record<string, Value>>;

/** The values that a parameter takes. */
export type Domain =
  | { type: "number"; min: number; max: number }
  | { type: "integer"; min: number; max: number; powerOfTwo?: boolean }
  | { type: "boolean" }
  /** A number above 0, or `auto`. */
  | { type: "distance" }
  /** Up to `most` rising numbers between 0 and `below`. */
  | { type: "list"; below: number; most: number }
  /** A place in the world. */
  | { type: "point" }
  | Choice;

export interface Choice {
  type: "choice";
  choices: readonly string[];
  /** Other spellings, such as the engine's constants, in lower case. */
  aliases?: Readonly<Record<string, string>>;
  /** Choices that the engine has, and its model does not. */
  unmodelled?: RegExp;
}

export type Parameter<T extends Value = Value> = Domain & { default: T; help: string };

export type ValuesOf<P extends Record<string, Parameter>> = { readonly [Name in keyof P]: P[Name]["default"] };

/** Stands for no limit, where an engine sets none. The squares of larger distances would overflow on the GPU. */
export const UNBOUNDED = 1e15;

export { integer, number } from "../settings/settings.ts";

export const powerOfTwo = (fallback: number, min: number, max: number, help: string): Parameter<number> => (
  { type: "integer", powerOfTwo: true, default: fallback, min, max, help }
);

export const toggle = (fallback: boolean, help: string): Parameter<boolean> => (
  { type: "boolean", default: fallback, help }
);

export const list = (below: number, most: number, help: string): Parameter<readonly number[]> => (
  { type: "list", default: [], below, most, help }
);

export const point = (help: string): Parameter<readonly number[]> => ({ type: "point", default: [0, 0, 0], help });

/** The choices are the keys of `table`. */
export function choice<T extends string>(
  fallback: NoInfer<T>,
  table: Readonly<Record<T, unknown>>,
  help: string,
  spellings: Pick<Choice, "aliases" | "unmodelled"> = {},
): Parameter<T> {
  return { type: "choice", default: fallback, choices: Object.keys(table), help, ...spellings };
}

/** The values that a parameter takes, in words. */
export function rangeOf(domain: Domain): string {
  switch (domain.type) {
    case "choice":
      return domain.choices.join(", ");
    case "boolean":
      return "true or false";
    case "distance":
      return "a distance above 0, or auto";
    case "point":
      return "x,y,z";
    case "list":
      return `up to ${domain.most} rising numbers above 0${
        domain.below < UNBOUNDED ? ` and below ${domain.below}` : ""
      }`;
    default: {
      const kind = domain.type === "number" ? "a number" : domain.powerOfTwo ? "a power of two" : "a whole number";
      if (domain.min === -UNBOUNDED) return kind;
      return `${kind} from ${domain.min} ${domain.max < UNBOUNDED ? `to ${domain.max}` : "up"}`;
    }
  }
}

export const NOT_MODELLED = "is not modelled: only PCF of a fixed width is.";

const BOOLEANS = new Map([["true", true], ["on", true], ["1", true], ["false", false], ["off", false], ["0", false]]);

function nearestNumber(domain: Domain & { type: "number" | "integer" }, value: number): number {
  const held = Math.min(Math.max(value, domain.min), domain.max);
  if (domain.type === "number") return held;
  return domain.powerOfTwo ? 2 ** Math.round(Math.log2(held)) : Math.round(held);
}

function parseChoice(
  { choices, aliases = {}, unmodelled }: Choice,
  text: string,
  fail: (fix: string) => never,
): string {
  // The last part of a constant such as THREE.BackSide.
  const word = text.toLowerCase().replace(/^.*[.:]/, "");
  const known = Object.hasOwn(aliases, word) ? aliases[word] : choices.find((name) => name.toLowerCase() === word);
  return known ?? fail(`${unmodelled?.test(word) ? NOT_MODELLED : "is not known."} ${suggest(text, choices)}`);
}

/** Checks a value, given as one or as text. Throws an `InputError` that names the nearest that would do. */
export function parseValue(name: string, domain: Domain, value: unknown): Value {
  const text = typeof value === "object" && !Array.isArray(value) ? JSON.stringify(value) : String(value).trim();
  const fail = (fix: string): never => {
    throw new InputError(`--set ${name}=${text} ${fix}`);
  };
  const outOfRange = (nearest = ""): never => fail(`is out of range. Give ${rangeOf(domain)}${nearest}.`);
  const given = toNumber(value);
  const numbers = text === "" ? [] : text.replace(/^\[(.*)\]$/, "$1").split(/[,:]/).map(toNumber);
  switch (domain.type) {
    case "choice":
      return parseChoice(domain, text, fail);
    case "boolean":
      return BOOLEANS.get(text.toLowerCase()) ?? outOfRange();
    case "distance":
      return text === "auto" ? text : given > 0 && given <= UNBOUNDED ? given : outOfRange();
    case "point":
      return numbers.length === 3 && numbers.every((each) => Math.abs(each) <= UNBOUNDED) ? numbers : outOfRange();
    case "list": {
      const rising = numbers.every((each, i) => each > (numbers[i - 1] ?? 0) && each < domain.below);
      return rising && numbers.length <= domain.most ? numbers : outOfRange();
    }
    default: {
      if (Number.isNaN(given)) return outOfRange();
      const nearest = nearestNumber(domain, given);
      return nearest === given ? given : outOfRange(`; the nearest is ${nearest}`);
    }
  }
}
