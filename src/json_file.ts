import { InputError } from "./errors.ts";
import { fileProblem, readBounded } from "./files.ts";
import { decodeText, parseJsonText } from "./text.ts";

const MAX_BYTES = 256 * 2 ** 20;

/** Reads JSON as editors save it: in UTF-8 or UTF-16, with any line ends, comments and trailing commas. */
export async function readJson(path: string, what: string): Promise<unknown> {
  const text = await readBounded(path, MAX_BYTES).then(decodeText).catch((error) => {
    throw new InputError(`Cannot read ${path}: ${fileProblem(error)}. Give the path of ${what}.`);
  });
  return parseJsonText(text, path, what);
}
