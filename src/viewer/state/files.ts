// Tells what a JSON file holds, and reads the settings in one.
import { type Override, resolveConfig } from "../../engines/config.ts";
import { InputError } from "../../errors.ts";
import { settingsIn } from "../../study/results/settings_json.ts";
import { overrideFor } from "./configs.ts";

/** The properties of a camera path. None is a setting, so a path with a mistake in it is still taken for a path. */
const PATH_PROPERTIES = ["keys", "fov", "near", "far", "sun"];

export const isPath = (json: unknown): boolean =>
  Array.isArray(json) || PATH_PROPERTIES.some((name) => Object.hasOwn(Object(json), name));

/** The configuration in a settings file, or the winner in what `tune --json` prints. Throws an `InputError` if neither. */
export function overrideInFile(json: unknown, name: string): Override {
  const given = settingsIn(Object(json).winner?.settings ?? json, name);
  try {
    // A file names every value. Only those that differ from the preset are kept, so that a later change implies others.
    return overrideFor(resolveConfig(given));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
