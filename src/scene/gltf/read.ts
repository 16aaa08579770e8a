// The glTF 2.0 reader. docs/scenes.md states what it reads and its rules.
import { basename } from "node:path";
import { InputError } from "../../errors.ts";
import { assignRoles, type RoleOptions } from "../roles/roles.ts";
import type { Scene } from "../scene.ts";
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
import { readCameras, readSun } from "./views.ts";

/** What to take from a glTF file, and where its notes go. */
export interface GltfOptions extends RoleOptions {
  /** The seconds into the animation at which nodes, skins and morphs are posed. Defaults to 0. */
  time?: number;
  /** The name or index of one of the file's scenes. Defaults to the file's own default, or else its first. */
  scene?: string;
  /** Gets each note on what was skipped or replaced, once, after the file has loaded. By default notes are dropped. */
  warn?: (message: string) => void;
}

async function readScene(path: string, { time = 0, ...options }: GltfOptions, notes: Notes): Promise<Scene> {
  const { json, binary } = await readContainer(path);
  const gltf = parseGltf(json, notes);
  const parents = parentsOf(gltf, notes);
  const nodes = visibleNodes(gltf, parents, options.scene, notes.warn);
  checkClaims(gltf, nodes, notes.warn);

  const resources = new Resources(path);
  const buffers = await loadBuffers(gltf, resources, notes, binary);
  const accessors = new Accessors(gltf, await decodeAccessors(gltf, buffers, notes));
  const rig = new Rig(gltf, parents, readAnimations(gltf, accessors, notes));
  const cameras = readCameras(gltf, nodes, rig, notes);
  const sunAt = readSun(gltf, nodes, rig, notes);

  const model = { gltf, accessors, rig, time, notes };
  const { shapes, materialOf } = readShapes(model, nodes);
  const { instanceNodes, ...geometry } = createInstances(model, readPlacements(model, shapes));
  // Images come last: they are the slowest to decode, and a bad file should not wait for them.
  const clear = await applyMaterials({ gltf, buffers, resources }, materialOf, notes.warn);
  const scene = { name: basename(path), ...geometry, cameras, ...sunAt && { sunAt } };
  const tree = { names: gltf.nodes.map(({ name }) => name), parents, instanceNodes };
  return assignRoles(scene, options, notes.warn, { tree, clear });
}

/**
 * Reads a `.gltf` or `.glb` file, and the local files that it names. It prints nothing and fetches nothing.
 *
 * @throws {InputError} If the file cannot be drawn. The message names the file, the bad value and the fix.
 */
export async function readGltf(path: string, options: GltfOptions = {}): Promise<Scene> {
  const { time = 0, warn } = options;
  if (!Number.isFinite(time)) throw new InputError(`--time ${time} is not a time. Give seconds, such as 1.5.`);
  const notes = new Notes();
  const scene = await readScene(path, options, notes).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    const { firstLoss } = notes;
    const cause = error instanceof NothingToDraw && firstLoss
      ? invalid(`nothing is left to draw: ${firstLoss}`)
      : error;
    throw new InputError(`Cannot read ${path}: ${cause.message}`);
  });
  for (const note of notes.lines()) warn?.(`${path}: ${note}`);
  return scene;
}
