import type { Accessors } from "./accessors.ts";
import type { Notes } from "./notes.ts";
import type { Rig } from "./rig.ts";
import type { Gltf } from "./schema.ts";

/** A decoded file, the time at which it is posed, and the notes on it so far. */
export interface Model {
  gltf: Gltf;
  accessors: Accessors;
  rig: Rig;
  time: number;
  notes: Notes;
}
