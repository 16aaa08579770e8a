import { flagOf } from "../../errors.ts";
import type { Pilot } from "../input/pilot.ts";
import type { Library } from "../scene/library.ts";
import { keyOf } from "../state/fields.ts";
import { CAMERA_FIELDS, opening, ROLES, type Store, without } from "../state/state.ts";
import { type Controls, plainly } from "./controls.ts";

export function addScene(panel: Controls, store: Store, library: Library, pilot: Pilot): void {
  const folder = panel.folder("");
  folder.list(
    { label: "Scene", get: () => store.state.scene, set: (name) => store.update(opening(name)) },
    () => library.choices,
  );
  folder.list({
    label: "Up axis",
    get: () => store.state.up ?? "y",
    set: (up) => store.update({ ...without([...CAMERA_FIELDS, "sun", "frozen"]), up: up === "z" ? up : undefined }),
  }, () => plainly(["y", "z"]));
  folder.toggle({
    label: "Add a floor",
    get: () => !!store.state.ground,
    set: (ground) => pilot.rearrange({ ground }),
  });
  const changes = folder.rebuilt("Changes", () => keyOf(store.state, ROLES), (list) => {
    for (const role of ROLES) {
      for (const glob of store.state[role] ?? []) {
        const undo = () => pilot.rearrange({ [role]: store.state[role]!.filter((other) => other !== glob) });
        list.button(`Undo --${flagOf(role)} ${glob}`, undo, glob);
      }
    }
  });
  folder.watch(() => changes.gui.show(changes.gui.children.length > 0));
}
