// Text as editors save it, from bytes that a caller has read.
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { InputError } from "./errors.ts";

/** Decodes UTF-8 or UTF-16 text, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe || first > 0 && second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe && second === 0xff || first === 0 && second > 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** Parses JSON with any line ends, comments and trailing commas. Errors call the file `path`, which should be `what`. */
export function parseJsonText(text: string, path: string, what: string): unknown {
  if (text.startsWith("version https://git-lfs")) {
    throw new InputError(`${path} is a Git LFS pointer, not ${what}. Run \`git lfs pull\`.`);
  }
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new InputError(`${path} is nested too deeply to be ${what}. Check the path.`);
  }
  if (errors.length === 0) return value;
  const line = text.slice(0, errors[0].offset).split(/\r\n?|\n/).length;
  const problem = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&").toLowerCase();
  throw new InputError(`${path} is not valid JSON: ${problem} on line ${line}. Mend it, or give the path of ${what}.`);
}

/** Throws unless a file's `version` is one that this release reads. */
export function checkVersion(path: string, version: unknown, current: number): void {
  if (version === current || version === `${current}`) return;
  const fix = typeof version === "number" && version > current ? "Update Sundial to read it." : "Check the path.";
  throw new InputError(
    `${path} has the format version ${JSON.stringify(version)}, and this release reads ${current}. ${fix}`,
  );
}

/** A file's name as Windows and macOS compare it. */
export const folded = (name: string): string => name.normalize().toLowerCase();
