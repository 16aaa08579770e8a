// From the flags to what the page starts with. The scene is loaded here too, so that bad input is refused at once.
import { basename } from "node:path";
import { resolveConfig } from "../../engines/config.ts";
import type { SceneSource } from "../../gltf/source.ts";
import { readJson } from "../../json_file.ts";
import { onDisk } from "../../load/disk.ts";
import { DEFAULT_SCENE, loadFrom } from "../../load/load.ts";
import { LOCAL_SHELL } from "../../shell.ts";
import { type Launch, LAUNCH_FILE, type ServedModel } from "../../viewer/launch.ts";
import { overrideFor } from "../../viewer/state/configs.ts";
import { DEFAULTS } from "../../viewer/state/state.ts";
import { hashOf } from "../../viewer/state/url.ts";
import { viewOf } from "../../views/views.ts";
import { type DrawFlags, overridesFrom } from "../flags.ts";
import { warn } from "../terminal.ts";
import { remarkOnView } from "../view_remarks.ts";
import { encoded, sceneFileName, type Site } from "./site.ts";

interface Audience {
  /** What copied commands start with. */
  program: string;
  /** Whether others will see it. They are then told files' names, and not this machine's folders. */
  published: boolean;
}

/** `source`, and the path of each file that is opened through it, by the name that it was asked for by. */
function watched(source: SceneSource): [SceneSource, Map<string | undefined, string>] {
  const opened = new Map<string | undefined, string>();
  const open = async (relative?: string) => {
    const file = await source.open(relative);
    opened.set(relative, file.id);
    return file;
  };
  return [{ ...source, open }, opened];
}

/** The launch file, and the files that loading the scene reads. No others are ever served. */
export async function launchFiles(name = DEFAULT_SCENE, flags: DrawFlags, audience: Audience): Promise<Site> {
  const config = resolveConfig(...await overridesFrom(flags));
  const [source, opened] = watched(onDisk(name));
  const scene = await loadFrom(source, { ...flags, warn });
  viewOf(scene, flags);
  remarkOnView(scene, flags);

  const shown = (path: string) => audience.published ? basename(path) : path;
  const paths = [...new Set(opened.values())];
  const urlOf = (path: string) => sceneFileName(paths.indexOf(path));
  const model: ServedModel | undefined = opened.size === 0 ? undefined : {
    path: shown(name),
    name: source.name,
    url: urlOf(opened.get(undefined)!),
    beside: [...opened].flatMap(([relative, path]) => relative === undefined ? [] : [[relative, urlOf(path)]]),
  };
  const path: Launch["path"] = typeof flags.path === "string"
    ? [shown(flags.path), await readJson(flags.path, "a camera path")]
    : undefined;
  const start = hashOf({
    ...flags,
    ...DEFAULTS,
    scene: shown(name),
    path: path?.[0],
    noOptionalFeatures: !flags.optionalFeatures,
    a: overrideFor(config),
  });
  const launch: Launch = {
    program: audience.program,
    shell: audience.published ? undefined : LOCAL_SHELL,
    start,
    model,
    path,
  };
  const site: Site = new Map(paths.map((path) => [urlOf(path), { path }]));
  return site.set(LAUNCH_FILE, encoded(JSON.stringify(launch)));
}
