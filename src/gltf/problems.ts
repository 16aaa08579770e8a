// The wording shared by the reader's errors and notes. `readGltf` puts the file's path in front of each.
import { InputError } from "../errors.ts";
import { MAX_MAGNITUDE } from "../scene/limits.ts";
import { quoted } from "../scene/wording.ts";

/** A breach of the glTF specification. It costs the part that it is in, or the file if that cannot do without it. */
export class Flaw extends InputError {
  constructor(readonly problem: string) {
    super(`${problem}. Export the model again, or find the fault with the Khronos glTF Validator.`);
  }
}

export const invalid = (problem: string): Flaw => new Flaw(problem);

/** The error for a file that has no triangle to show. */
export class NothingToDraw extends InputError {}

/** The error for a file that ends early. */
export const cutOff = (problem: string): InputError =>
  new InputError(`${problem}, so it is cut off. Download, copy or export it again.`);

/** An entry of one of the file's lists, such as `nodes[3] "Wheel"`. */
export const labelOf = (list: string, index: number, name?: string): string =>
  `${list}[${index}]${name ? ` ${quoted(name)}` : ""}`;

/** Throws if `values` hold NaN, an infinity, or a number too large to draw. */
export function checkNumbers(values: ArrayLike<number>, subject: string): void {
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) <= MAX_MAGNITUDE) continue;
    throw invalid(`${subject} holds ${values[i]}, but needs finite numbers within ±${MAX_MAGNITUDE.toExponential()}`);
  }
}
