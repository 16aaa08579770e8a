// The file that `tune` writes and `--settings` reads: a version, and any settings by name.
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { checkVersion, readJson } from "../../json_file.ts";
import { parseSettings } from "../../settings/resolve.ts";
import type { Settings } from "../../settings/settings.ts";

const VERSION = 1;
const FILE = z.looseObject({ version: z.unknown().optional(), $schema: z.string().optional() });

export function settingsJson(settings: Settings): string {
  return JSON.stringify({ version: VERSION, ...settings }, null, 2) + "\n";
}

export async function readSettingsFile(path: string): Promise<Partial<Settings>> {
  const parsed = FILE.safeParse(await readJson(path, "a settings file"));
  if (!parsed.success) throw new InputError(`${path} must hold an object of settings, such as {"mapSize": 2048}.`);
  const { version = VERSION, $schema: _, ...settings } = parsed.data;
  checkVersion(path, version, VERSION);
  try {
    return parseSettings(settings);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
