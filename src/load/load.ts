import { BUILT_IN_SCENES } from "../demos/mod.ts";
import { InputError } from "../errors.ts";
import type { SceneSource } from "../gltf/source.ts";
import { readJson } from "../json_file.ts";
import { withGround } from "../scene/ground.ts";
import { assignRoles, type RoleOptions } from "../scene/roles/roles.ts";
import type { Scene } from "../scene/scene.ts";
import { suggest } from "../suggest.ts";
import type { CameraPath } from "../views/path_file.ts";
import { onDisk } from "./disk.ts";

/** How to load a scene. */
export interface LoadOptions extends RoleOptions {
  /** Adds a grid floor under the scene. */
  ground?: boolean;
  /** The time, in seconds, whose poses and transforms the scene's own arrays hold. It is drawn at any time. */
  time?: number;
  /** One of a glTF file's scenes, by name or index. */
  gltfScene?: string;
  /** A camera path, or the name of a JSON file that holds one. It becomes the first camera, named `path`. */
  path?: string | CameraPath;
  /** Receives a note for each thing in the file that is skipped or replaced. */
  warn?: (message: string) => void;
}

export const DEFAULT_SCENE = "street";

async function open(source: SceneSource, options: LoadOptions): Promise<Scene> {
  const name = source.path;
  if (Object.hasOwn(BUILT_IN_SCENES, name)) return assignRoles(BUILT_IN_SCENES[name].build(), options).scene;
  if (!/[./\\]/.test(name) && !await source.open().catch(() => undefined)) {
    const names = Object.keys(BUILT_IN_SCENES);
    throw new InputError(`The scene "${name}" is not built in. ${suggest(name, names)} Or give a .gltf or .glb file.`);
  }
  const { readGltf } = await import("../gltf/read.ts");
  return await readGltf(source, { ...options, scene: options.gltfScene });
}

/** As `loadScene`, with a file's bytes from `source`. */
export async function loadFrom(source: SceneSource, options: LoadOptions): Promise<Scene> {
  const { up = "y", path, ground } = options;
  if (up !== "y" && up !== "z") throw new InputError(`--up ${up} is not an up axis. Give y or z.`);
  const keys = typeof path === "string" ? await readJson(path, "a camera path") : path;
  let scene = await open(source, options);
  if (path !== undefined) {
    const { withPath } = await import("../views/path_file.ts");
    scene = withPath(scene, keys, typeof path === "string" ? path : "the path");
  }
  return ground ? withGround(scene) : scene;
}

/**
 * Loads a built-in scene by name (`street`, `forest`, `yard` or `crowd`), or a `.gltf` or `.glb` file by path.
 * Throws an `InputError` that names the cause and the fix if it cannot.
 */
export async function loadScene(name: string = DEFAULT_SCENE, options: LoadOptions = {}): Promise<Scene> {
  return await loadFrom(onDisk(name), options);
}
