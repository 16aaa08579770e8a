// The glTF 2.0 reader. docs/scenes.md states what it reads and its rules.
import { InputError } from "../errors.ts";
import { assignRoles, type Origins, type RoleOptions } from "../scene/roles/roles.ts";
import type { Scene } from "../scene/scene.ts";
import { Accessors } from "./accessors.ts";
import { readAnimations } from "./animations.ts";
import { loadBuffers } from "./buffers.ts";
import { checkClaims } from "./claims.ts";
import { readContainer } from "./container.ts";
import { decodeAccessors } from "./decode.ts";
import { parentsOf, visibleNodes } from "./hierarchy.ts";
import { createInstances, readPlacements } from "./instances.ts";
import { applyMaterials } from "./materials.ts";
import { readShapes } from "./meshes.ts";
import { Notes } from "./notes.ts";
import { parseGltf } from "./parse.ts";
import { invalid, NothingToDraw } from "./problems.ts";
import { Resources } from "./resources.ts";
import { Rig } from "./rig.ts";
import type { SceneSource, Step } from "./source.ts";
import { readCameras, readSun } from "./views.ts";

/** What to take from a glTF file, and where its notes go. */
export interface GltfOptions extends RoleOptions {
  /** The seconds into the animation for which the scene's own arrays are filled. Defaults to 0. */
  time?: number;
  /** The name or index of one of the file's scenes. Defaults to the file's own default, or else its first. */
  scene?: string;
  /** Gets each note on what was skipped or replaced, once, after the file has loaded. By default notes are dropped. */
  warn?: (message: string) => void;
  step?: Step;
}

/** All that a file holds, before anything is hidden or kept from casting. */
export interface Original {
  scene: Scene;
  origins?: Origins;
  /** The seconds that its animation lasts. */
  duration: number;
}

async function readAll(source: SceneSource, options: GltfOptions, notes: Notes): Promise<Original> {
  const { time = 0, step } = options;
  const { json, binary } = await readContainer(source);
  const gltf = parseGltf(json, notes);
  const parents = parentsOf(gltf, notes);
  const nodes = visibleNodes(gltf, parents, options.scene, notes.warn);
  checkClaims(gltf, nodes, notes.warn);

  const resources = new Resources(source, notes);
  const buffers = await loadBuffers(gltf, resources, notes, binary);
  await step?.("Decoding the meshes");
  const accessors = new Accessors(gltf, await decodeAccessors(gltf, buffers, notes));
  const tracks = readAnimations(gltf, accessors, notes);
  const rig = new Rig(gltf, parents, tracks);
  const cameras = readCameras(gltf, nodes, rig, notes);
  const sunAt = readSun(gltf, nodes, rig, notes);

  const model = { gltf, accessors, rig, time, notes };
  const { shapes, materialOf } = readShapes(model, nodes);
  const { instanceNodes, ...geometry } = createInstances(model, readPlacements(model, shapes));
  // Images come last: they are the slowest to decode, and a bad file should not wait for them.
  const clear = await applyMaterials({ gltf, buffers, resources, step }, materialOf, notes.warn);
  const tree = { names: gltf.nodes.map(({ name }) => name), parents, instanceNodes };
  return {
    scene: { name: source.name, inMetres: true, ...geometry, cameras, ...sunAt && { sunAt } },
    origins: { tree, clear },
    duration: tracks.values().flatMap(Object.values).reduce((most, { duration }) => Math.max(most, duration), 0),
  };
}

/** Runs `read`, and puts the file's path before its error or its notes. */
async function naming<T>(path: string, options: GltfOptions, read: (notes: Notes) => Promise<T>): Promise<T> {
  const { time = 0, warn } = options;
  if (!Number.isFinite(time)) throw new InputError(`--time ${time} is not a time. Give seconds, such as 1.5.`);
  const notes = new Notes();
  const result = await read(notes).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    const { firstLoss } = notes;
    const cause = error instanceof NothingToDraw && firstLoss
      ? invalid(`nothing is left to draw: ${firstLoss}`)
      : error;
    throw new InputError(`Cannot read ${path}: ${cause.message}`);
  });
  for (const note of notes.lines()) warn?.(`${path}: ${note}`);
  return result;
}

/** As `readGltf`, for a caller that will assign roles itself, perhaps many times. */
export function readOriginal(source: SceneSource, options: GltfOptions): Promise<Original> {
  return naming(source.path, options, (notes) => readAll(source, options, notes));
}

/**
 * Reads a `.gltf` or `.glb` file, and the files that it names, from `source`. It prints nothing and fetches nothing.
 *
 * @throws {InputError} If the file cannot be drawn. The message names the file, the bad value and the fix.
 */
export function readGltf(source: SceneSource, options: GltfOptions = {}): Promise<Scene> {
  return naming(source.path, options, async (notes) => {
    const { scene, origins } = await readAll(source, options, notes);
    return assignRoles(scene, options, notes.warn, origins).scene;
  });
}
