// Reads a settings file from disk. Its format is in `settings_json.ts`, which a browser can import too.
import type { Override } from "../../engines/config.ts";
import { readJson } from "../../json_file.ts";
import { settingsIn } from "./settings_json.ts";

export async function readSettingsFile(path: string): Promise<Override> {
  return settingsIn(await readJson(path, "a settings file"), path);
}
