import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { InputError } from "./errors.ts";
import { decodeText, fileProblem } from "./files.ts";

const MAX_BYTES = 256 * 2 ** 20;

async function readText(path: string): Promise<string> {
  const info = await Deno.stat(path);
  if (info.isDirectory) throw new Error("it is a folder");
  if (info.size > MAX_BYTES || info.isCharDevice) throw new Error(`it is over ${MAX_BYTES / 2 ** 20} MiB`);
  return decodeText(await Deno.readFile(path));
}

/** Reads JSON as editors save it: in UTF-8 or UTF-16, with any line ends, comments and trailing commas. */
export async function readJson(path: string, what: string): Promise<unknown> {
  const text = await readText(path).catch((error) => {
    throw new InputError(`Cannot read ${path}: ${fileProblem(error)}. Give the path of ${what}.`);
  });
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
