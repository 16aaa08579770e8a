import { diagonalOf, type Vec3 } from "../../cascades/vector.ts";
import { type Hit, Probe } from "../../geometry/rays/probe.ts";
import type { Original } from "../../gltf/read.ts";
import { geometryAt, isAnimated, shownAt } from "../../scene/animation.ts";
import { focusOf } from "../../scene/focus.ts";
import { withGround } from "../../scene/ground.ts";
import { isBackdrop } from "../../scene/instances.ts";
import type { Handle } from "../../scene/roles/names.ts";
import { assignRoles, type Cast } from "../../scene/roles/roles.ts";
import type { Scene } from "../../scene/scene.ts";
import { withPath } from "../../views/path_file.ts";
import { chosenCamera, type Size, type View, viewsOver } from "../../views/views.ts";
import { Last } from "../last.ts";
import { keyOf } from "../state/fields.ts";
import { CAMERA_FIELDS, type State } from "../state/state.ts";
import type { Paths } from "./paths.ts";

/** A scene as the flags arrange it, and the answers to the page's questions about it. */
export class World {
  readonly scene: Scene;
  /** What was skipped or replaced. */
  readonly notes: string[];
  readonly #cast: Cast;
  readonly #withPath = new Last<Scene>();
  readonly #views = new Last<(time: number) => View>();
  readonly #probe = new Last<Probe>();
  #extent?: number;

  constructor(readonly original: Original, notes: readonly string[], state: State, private readonly paths: Paths) {
    this.notes = [...notes];
    const warn = (note: string) => this.notes.push(`${original.scene.name}: ${note}`);
    this.#cast = assignRoles(original.scene, state, warn, original.origins);
    this.scene = state.ground ? withGround(this.#cast.scene) : this.#cast.scene;
  }

  /** The diagonal of what there is to look at. */
  get extent(): number {
    return this.#extent ??= diagonalOf(focusOf(this.scene));
  }

  /** The scene, with the state's path as its first camera. */
  sceneFor({ path }: State): Scene {
    if (path === undefined) return this.scene;
    const json = this.paths.get(path);
    return this.#withPath.of([json], () => withPath(this.scene, json, path));
  }

  /** The view that a command with the same flags would draw. Throws an `InputError` if it would refuse them. */
  viewOf(state: State, size: Size): View {
    const scene = this.sceneFor(state);
    const options = { ...state, size };
    const key = keyOf(options, [...CAMERA_FIELDS, "sun", "size"]);
    return this.#views.of([scene, key], () => viewsOver(scene, options))(state.time ?? 0);
  }

  /** Whether the camera is the scene's own or a path's. Any other depends on what is in the scene, or is the user's. */
  hasOwnCamera(state: State): boolean {
    const scene = this.sceneFor(state);
    return !!scene.cameras?.includes(chosenCamera(scene, state)!);
  }

  /** The seconds that the camera's path lasts; 0 if it stands still. */
  pathLength(state: State): number {
    return chosenCamera(this.sceneFor(state), state)?.duration ?? 0;
  }

  /** The seconds that there are to play: of the camera's path, or else of the animation. */
  durationOf(state: State): number {
    return this.pathLength(state) || this.original.duration;
  }

  /** The first surface along a unit `direction`. A sky counts only if `backdrops` is set. */
  cast(origin: Vec3, direction: Vec3, time: number, backdrops = false): Hit | undefined {
    const { scene } = this;
    const probe = this.#probe.of(
      [isAnimated(scene) && time],
      () => new Probe(geometryAt(scene, time), shownAt(scene, time)),
    );
    return probe.cast(
      origin,
      direction,
      Infinity,
      (i) => backdrops || !isBackdrop(scene.meshes[scene.instanceMeshes[i]]),
    );
  }

  /** The names that pick an instance in a flag. An added floor has none. */
  handlesOf(instance: number): Handle[] {
    const { names, drawn } = this.#cast;
    const all = this.original.scene.instanceMeshes.length;
    const handles = instance < drawn.length ? names.handlesOf(drawn[instance]) : [];
    return handles.filter(({ kind, picks }) => kind !== "parent" || picks < all);
  }
}
