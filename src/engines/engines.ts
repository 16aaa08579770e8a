// Every engine that has a model.
import { BABYLON } from "./babylon/babylon.ts";
import { BEVY } from "./bevy/bevy.ts";
import type { Engine } from "./engine.ts";
import { GODOT, GODOT_COMPAT } from "./godot/godot.ts";
import { PLAYCANVAS } from "./playcanvas/playcanvas.ts";
import { THREE_CSM } from "./three/csm.ts";
import { THREE_CSM_WEBGL } from "./three/csm_webgl.ts";
import { THREE_DIRECTIONAL } from "./three/directional.ts";
import { THREE_SUN } from "./three/sun.ts";

/** The name of an engine whose shadows Sundial can draw. */
export type EngineName =
  | "three-directional"
  | "three-csm-webgl"
  | "three-csm"
  | "three-sun"
  | "babylon"
  | "playcanvas"
  | "godot"
  | "godot-compat"
  | "bevy";

export const ENGINES: Readonly<Record<EngineName, Engine>> = {
  "three-directional": THREE_DIRECTIONAL,
  "three-csm-webgl": THREE_CSM_WEBGL,
  "three-csm": THREE_CSM,
  "three-sun": THREE_SUN,
  "babylon": BABYLON,
  "playcanvas": PLAYCANVAS,
  "godot": GODOT,
  "godot-compat": GODOT_COMPAT,
  "bevy": BEVY,
};

export const ENGINE_NAMES = Object.keys(ENGINES) as readonly EngineName[];
