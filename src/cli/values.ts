// Parsers for flags' values. Each error names the flag, the value and the fix.
import { extname } from "node:path";
import type { Vec3 } from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { toNumber } from "../settings/resolve.ts";
import { suggest } from "../suggest.ts";
import { checkSize, type Size } from "../views/views.ts";

type Parser<T> = (text: string) => T;

/** Beyond this, squares of coordinates overflow on the GPU. */
const LARGEST = 1e15;

function numbers(flag: string, text: string, count: number, example: string, separator = /,/): number[] {
  const values = text.split(separator).map(toNumber);
  if (values.length === count && values.every((value) => Math.abs(value) <= LARGEST)) return values;
  const what = count === 1 ? "a number" : `${count} numbers`;
  const size = values.some((value) => Math.abs(value) > LARGEST) ? ` no larger than ${LARGEST.toExponential()}` : "";
  throw new InputError(`--${flag} ${text || '""'} is not ${what}${size}. Write it like --${flag} ${example}.`);
}

export const number = (flag: string, example: string): Parser<number> => (text) => numbers(flag, text, 1, example)[0];

export const vector = (flag: string, example: string): Parser<Vec3> => (text) => {
  const [x, y, z] = numbers(flag, text, 3, example);
  return [x, y, z];
};

export const count = (flag: string, most: number, least = 1): Parser<number> => (text) => {
  const value = toNumber(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`--${flag} ${text} is out of range. Give a whole number from ${least} to ${most}.`);
};

export const choice = <T extends string>(flag: string, choices: readonly T[]): Parser<T> => (text) => {
  if (choices.includes(text as T)) return text as T;
  throw new InputError(`--${flag} ${text} is not known. ${suggest(text, choices)}`);
};

export function far(text: string): number {
  return /^inf(inity)?$/i.test(text) ? Infinity : number("far", "300")(text);
}

export function size(text: string): Size {
  const [width, height] = numbers("size", text, 2, "1280x720", /[x×,]/i);
  checkSize([width, height]);
  return [width, height];
}

export function crop(text: string): { x: number; y: number; width: number; height: number } {
  const [x, y, width, height] = numbers("crop", text, 4, "560,300,160,90", /[x×,]/i).map(Math.round);
  if (Math.min(x, y) >= 0 && Math.min(width, height) > 0) return { x, y, width, height };
  throw new InputError(`--crop ${text} is not a rectangle. Give x,y,width,height in pixels from the top left.`);
}

export const path = (flag: string, ...extensions: string[]): Parser<string> => (text) => {
  if (extensions.includes(extname(text).toLowerCase())) return text;
  throw new InputError(
    `--${flag} ${text || '""'} is not a kind of file that can be written. End it in ${extensions.join(" or ")}.`,
  );
};

export function assignment(text: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
  if (name) return [name, value];
  throw new InputError(`--set ${text || '""'} needs a name and a value. Write it like --set mapSize=2048.`);
}

/** For a flag that may be given more than once. */
export const repeated = <T>(parse: Parser<T>) => (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];
