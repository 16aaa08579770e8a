import type { Pilot } from "../input/pilot.ts";
import { DRAFTS, type State, type Store } from "../state/state.ts";
import { type Controls, plainly } from "./controls.ts";

const SHOWN: Readonly<Record<State["show"], string>> = {
  lit: "The lit frame",
  errors: "Errors",
  cascades: "Cascades",
  maps: "The maps",
  texels: "Texels",
};
const WIPED: Readonly<Record<State["wipe"], string>> = { off: "Nothing", b: "Shadows B", truth: "The truth" };

const bound = (store: Store, name: "show" | "wipe" | "draft") => ({
  get: () => store.state[name],
  set: (value: string) => store.update({ [name]: value }),
});

/** What the picture shows. */
export function addShow(folder: Controls, store: Store, pilot: Pilot): void {
  const optionsOf = (labels: object) => () => Object.entries(labels).map(([value, label]) => [label, value] as const);
  folder.list({ label: "Show", ...bound(store, "show") }, optionsOf(SHOWN));
  folder.list({ label: "Wipe against", ...bound(store, "wipe") }, optionsOf(WIPED));
  folder.toggle({
    label: "Freeze cascades",
    help: "Keep the cascades where they are, and fly out to see their slices and boxes",
    get: () => !!store.state.frozen,
    set: (on) => pilot.freeze(on),
  });
}

/** How much work goes into the picture. */
export function addEffort(panel: Controls, store: Store): void {
  const folder = panel.folder("Picture");
  folder.list(
    { label: "Size in motion", help: "Choose full to judge shimmer on a slow adapter", ...bound(store, "draft") },
    () => plainly(DRAFTS),
  );
  folder.toggle({
    label: "Score at rest",
    help: "Trace the truth whenever the view rests, for the error figures",
    get: () => !store.state.noScore,
    set: (on) => store.update({ noScore: !on }),
  });
}
