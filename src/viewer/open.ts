// Opens the files that the user drops on the page or picks.
import { resolveConfig } from "../engines/config.ts";
import { InputError } from "../errors.ts";
import { decodeText, parseJsonText } from "../text.ts";
import { withPath } from "../views/path_file.ts";
import type { Pilot } from "./input/pilot.ts";
import { say } from "./page/messages.ts";
import type { Library } from "./scene/library.ts";
import { dropped } from "./scene/sources.ts";
import { titleOf } from "./state/configs.ts";
import { isPath, overrideInFile } from "./state/files.ts";
import { CAMERA_FIELDS, opening, type Side, type State, type Store, without } from "./state/state.ts";

const isJson = ({ name }: File): boolean => /\.jsonc?$/i.test(name);

async function parsed(file: File): Promise<{ name: string; json: unknown }> {
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  return { name: file.name, json: parseJsonText(text, file.name, "a settings file or a camera path") };
}

/**
 * `files` may hold a model with the files that it names, a camera path, and settings. One settings file goes to `side`,
 * and two go to A and B. If any file is refused, the state stays as it was.
 */
export async function openFiles(
  files: File[],
  side: Side,
  store: Store,
  library: Library,
  pilot: Pilot,
): Promise<void> {
  const texts = await Promise.all(files.filter(isJson).map(parsed));
  const { paths = [], settings = [] } = Object.groupBy(texts, ({ json }) => isPath(json) ? "paths" : "settings");
  if (settings.length > 2) {
    throw new InputError(`These are ${settings.length} settings files. Give one, or two for A and B.`);
  }
  const sides: Side[] = settings.length > 1 ? ["a", "b"] : [side];
  const configs = settings.map(({ name, json }, i) => ({ name, side: sides[i], given: overrideInFile(json, name) }));
  const { now } = pilot;
  if (now) { for (const { name, json } of paths) withPath(now.world.scene, json, name); }

  const change: Partial<State> = {};
  const others = files.filter((file) => !isJson(file));
  if (others.length > 0) {
    const source = dropped(others);
    await library.add(source);
    // The same name is a new export of the level, or the file that the address asked for. The view is still good.
    if (source.path !== store.state.scene) Object.assign(change, opening(source.path));
  }
  for (const { name, json } of paths) {
    library.paths.add(name, json);
    Object.assign(change, without(CAMERA_FIELDS), { path: name });
  }
  for (const { side, given } of configs) Object.assign(change, { [side]: given }, side === "b" && { wipe: "b" });
  store.update(change);
  const opened = configs.map(({ name, side, given }) =>
    `Opened ${name} in ${side.toUpperCase()}: ${titleOf(resolveConfig(given))}.`
  );
  if (opened.length > 0) say(opened.join(" "));
}
