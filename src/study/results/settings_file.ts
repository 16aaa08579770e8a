// Reads a settings file from disk. Its format is in `settings_json.ts`, which a browser can import too.
import type { Override } from "../../engines/config.ts";
import { ENGINE_NAMES } from "../../engines/engines.ts";
import { InputError } from "../../errors.ts";
import { readJson } from "../../json_file.ts";
import { settingsIn } from "./settings_json.ts";

/** `hasEngine` says that the command names an engine itself, so that the file need not. */
export async function readSettingsFile(path: string, hasEngine = true): Promise<Override> {
  const settings = settingsIn(await readJson(path, "a settings file"), path);
  if (hasEngine || settings.engine || Object.keys(settings.set ?? {}).length === 0) return settings;
  throw new InputError(
    `${path} has "set" but no "engine", which says whose parameters those are. Add that key, with one of ` +
      `${ENGINE_NAMES.join(", ")}.`,
  );
}
