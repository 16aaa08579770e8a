import { BUILT_IN_SCENES } from "../../demos/mod.ts";
import { InputError } from "../../errors.ts";
import type { Original } from "../../gltf/read.ts";
import type { SceneSource, Step } from "../../gltf/source.ts";
import { quoted } from "../../scene/wording.ts";
import { keyOf } from "../state/fields.ts";
import { SCENE_FIELDS, type State } from "../state/state.ts";
import type { Paths } from "./paths.ts";
import { World } from "./world.ts";

type Choice = Pick<State, "scene" | "gltfScene" | "time">;

interface Read extends Choice {
  original: Original;
  notes: string[];
}

/** The scenes that the page can open. It reads one again only if it must, and keeps the last if the next fails. */
export class Library {
  readonly #sources = new Map<string, SceneSource>();
  #read?: Read;
  #arranged?: { key: string; world: World };

  constructor(readonly paths: Paths, private readonly step: Step, given?: SceneSource) {
    if (given) this.#sources.set(given.path, given);
  }

  /** Each scene's short name, unless another has the same, and what the state calls it. */
  get choices(): [label: string, scene: string][] {
    const scenes = [...Object.keys(BUILT_IN_SCENES), ...this.#sources.keys()];
    return scenes.map((scene) => {
      const name = this.#sources.get(scene)?.name ?? scene;
      return [scenes.includes(name) ? scene : name, scene];
    });
  }

  /** Reads a model, and lists it if it can be drawn. Throws an `InputError` if not. */
  async add(source: SceneSource): Promise<void> {
    this.#read = await this.#readFile(source, { scene: source.path });
    this.#sources.set(source.path, source);
  }

  async worldFor(state: State): Promise<World> {
    let read = this.#read;
    const isStale = read?.scene !== state.scene || read.gltfScene !== state.gltfScene;
    if (!read || isStale) read = this.#read = await this.#open(state);
    const key = keyOf(state, SCENE_FIELDS);
    if (this.#arranged?.key !== key || this.#arranged.world.original !== read.original) {
      await this.step("Finding what casts");
      this.#arranged = { key, world: new World(read.original, read.notes, state, this.paths) };
    }
    return this.#arranged.world;
  }

  async #open({ scene: name, gltfScene, time }: Choice): Promise<Read> {
    const source = this.#sources.get(name);
    if (source) return await this.#readFile(source, { scene: name, gltfScene, time });
    if (!Object.hasOwn(BUILT_IN_SCENES, name)) {
      throw new InputError(`The address names ${quoted(name)}, which this page does not have. Drop the file here.`);
    }
    await this.step(`Building ${name}`);
    const scene = BUILT_IN_SCENES[name].build();
    // What moves in a built-in scene does so for as long as its path lasts.
    const duration = scene.motion ? scene.cameras![0].duration : 0;
    return { scene: name, gltfScene, original: { scene, duration }, notes: [] };
  }

  async #readFile(source: SceneSource, choice: Choice): Promise<Read> {
    const { step } = this;
    await step(`Reading ${source.name}`);
    const { readOriginal } = await import("../../gltf/read.ts");
    const notes: string[] = [];
    const options = { scene: choice.gltfScene, time: choice.time, step, warn: (note: string) => notes.push(note) };
    return { ...choice, original: await readOriginal(source, options), notes };
  }
}
