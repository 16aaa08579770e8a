// The file that `tune` writes and `--settings` reads: a version, and any settings by name; or an engine, and its `set`.
import { z } from "zod";
import { type Config, type Override, parseOverride } from "../../engines/config.ts";
import { InputError } from "../../errors.ts";
import { checkVersion } from "../../text.ts";

const VERSION = 1;
const FILE = z.looseObject({ version: z.unknown().optional(), $schema: z.string().optional() });

export function settingsJson(settings: Config): string {
  return JSON.stringify({ version: VERSION, ...settings }, null, 2) + "\n";
}

/** What the JSON of the file at `path` says. Throws an `InputError` if it is not a settings file. */
export function settingsIn(json: unknown, path: string): Override {
  const parsed = FILE.safeParse(json);
  if (!parsed.success) throw new InputError(`${path} must hold an object of settings, such as {"mapSize": 2048}.`);
  const { version = VERSION, $schema: _, ...settings } = parsed.data;
  checkVersion(path, version, VERSION);
  try {
    return parseOverride(settings);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
