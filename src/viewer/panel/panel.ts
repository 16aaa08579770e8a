import type { Pilot } from "../input/pilot.ts";
import type { Player } from "../input/player.ts";
import type { Launch } from "../launch.ts";
import { byId } from "../page/dom.ts";
import type { Library } from "../scene/library.ts";
import type { Side, Store } from "../state/state.ts";
import type { Tuner } from "../tune/tuner.ts";
import { Controls } from "./controls.ts";
import { Recorder } from "./recorder.ts";
import { addScene } from "./scene.ts";
import { addShadows } from "./shadows.ts";
import { addCommand } from "./share.ts";
import { addEffort, addShow } from "./show.ts";
import { Tabs } from "./tabs.ts";
import { addTune } from "./tune.ts";
import { addView } from "./view.ts";

interface Parts {
  store: Store;
  library: Library;
  pilot: Pilot;
  player: Player;
  tuner: Tuner;
  launch: Launch;
}

export interface Panel {
  refresh(): void;
  /** The side that a settings file opens in. */
  side(): Side;
}

export function buildPanel({ store, library, pilot, player, tuner, launch }: Parts): Panel {
  const panel = Controls.within(byId("always"));
  const recorder = new Recorder(store, pilot, library.paths);
  const header = Controls.within(byId("panel").querySelector("header")!, panel).row();
  header.button("Open a file…", () => byId("chooser").click(), "A model, a camera path or a settings file");
  addCommand(header, pilot, launch);
  addShow(panel, store, pilot);

  // B's controls are shown only while B is, since a change to them could not otherwise be seen.
  const tabs = new Tabs<Side | "tune" | "scene">(panel, (name) => name === "b" && store.update({ wipe: "b" }));
  addShadows(tabs.add("a", "Shadows A"), store, pilot, "a");
  addShadows(tabs.add("b", "Shadows B"), store, pilot, "b");
  panel.watch(() => tabs.shown === "b" && store.state.wipe !== "b" && tabs.show("a"));
  addTune(tabs.add("tune", "Tune"), store, pilot, player, recorder, tuner);
  const scene = tabs.add("scene", "Scene");
  addScene(scene, store, library, pilot);
  addView(scene, store, pilot, player, recorder);
  addEffort(scene, store);
  store.watch(() => panel.refresh());
  return { refresh: () => panel.refresh(), side: () => tabs.shown === "b" ? "b" : "a" };
}
