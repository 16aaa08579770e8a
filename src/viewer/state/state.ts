// All that decides what the page shows. Most of it is the commands' flags, under their names.
import type { Camera } from "../../cascades/frustum.ts";
import type { Override } from "../../engines/config.ts";
import type { AdapterName } from "../../gpu/device.ts";
import type { RoleOptions } from "../../scene/roles/roles.ts";
import type { ViewOptions } from "../../views/views.ts";

export const SHOWS = ["lit", "errors", "cascades", "maps", "texels"] as const;
export const WIPES = ["off", "b", "truth"] as const;
export const DRAFTS = ["auto", "full", "half", "quarter"] as const;

/** One of the two configurations. The wipe has the first on its left. */
export type Side = "a" | "b";

export interface State extends ViewOptions, RoleOptions, Record<Side, Override> {
  /** A built-in name, or a file's path. */
  scene: string;
  gltfScene?: string;
  ground?: boolean;
  /** The name of a camera path's file. */
  path?: string;
  adapter?: AdapterName;
  noOptionalFeatures?: boolean;
  show: typeof SHOWS[number];
  /** What lies to the right of the wipe. */
  wipe: typeof WIPES[number];
  /** The share of the width that lies to its left. */
  wipeAt: number;
  /** The camera that the cascades are fitted to, if that is not the one that is seen through. */
  frozen?: Camera;
  /** The image's size while the view moves. */
  draft: typeof DRAFTS[number];
  noScore?: boolean;
}

export type Field = Exclude<keyof State, Side>;

export const ROLES = ["hide", "skipCaster", "keepCaster", "skipReceiver"] as const;
/** What describes the scene, whichever camera it is seen through. */
export const SCENE_FIELDS: readonly Field[] = ["gltfScene", "up", "ground", "eyeHeight", ...ROLES];
export const CAMERA_FIELDS: readonly Field[] = [
  "camera",
  "path",
  "eye",
  "target",
  "fov",
  "ortho",
  "near",
  "far",
];

export const DEFAULTS: Omit<State, "scene"> = { a: {}, b: {}, show: "lit", wipe: "off", wipeAt: 0.5, draft: "auto" };

/** A change that takes `fields` back to what the scene itself says. */
export const without = (fields: readonly Field[]): Partial<State> =>
  Object.fromEntries(fields.map((field) => [field, undefined]));

/** The change that opens another scene. Names and places mean nothing there, and the shadows' settings are kept. */
export const opening = (scene: string): Partial<State> => ({
  ...without([...SCENE_FIELDS, ...CAMERA_FIELDS, "sun", "time", "frozen"]),
  scene,
});

export class Store {
  readonly #listeners: (() => void)[] = [];
  #state: State;

  constructor(state: State) {
    this.#state = state;
  }

  get state(): State {
    return this.#state;
  }

  replace(state: State): void {
    this.#state = state;
    for (const listener of this.#listeners) listener();
  }

  update(change: Partial<State>): void {
    this.replace({ ...this.#state, ...change });
  }

  watch(listener: () => void): void {
    this.#listeners.push(listener);
  }
}
