// Scenes that are built from seeds, so that they need no files and are the same on every run.
import type { Scene } from "../scene/scene.ts";
import { crowd } from "./crowd/crowd.ts";
import { forest } from "./forest/forest.ts";
import { street } from "./street/street.ts";
import { yard } from "./yard/yard.ts";

/** By name, with the default first. Each has a moving camera named "path" and a still one named "overview". */
export const BUILT_IN_SCENES: Record<string, { about: string; build(): Scene }> = {
  street: { about: "A town street with railings and wires: thin casters over a long depth range", build: street },
  forest: { about: "A trail through wooded hills: alpha cut-out leaves on uneven ground", build: forest },
  yard: { about: "A fenced yard with a windmill and a carousel: moving casters under a moving sun", build: yard },
  crowd: { about: "A square with 200 walking figures: skinned casters that come and go", build: () => crowd() },
};
