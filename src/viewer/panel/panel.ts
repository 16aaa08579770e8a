import { GUI } from "lil-gui";
import type { Pilot } from "../input/pilot.ts";
import type { Player } from "../input/player.ts";
import type { Launch } from "../launch.ts";
import { byId } from "../page/dom.ts";
import type { Library } from "../scene/library.ts";
import type { Store } from "../state/state.ts";
import { Controls } from "./controls.ts";
import { addScene } from "./scene.ts";
import { addShadows } from "./shadows.ts";
import { addShare } from "./share.ts";
import { addShow } from "./show.ts";
import { addView } from "./view.ts";

export function buildPanel(store: Store, library: Library, pilot: Pilot, player: Player, launch: Launch): Controls {
  const gui = new GUI({ container: byId("panel") });
  gui.$title.hidden = true;
  const panel = new Controls(gui);
  addScene(panel, store, library, pilot);
  addView(panel, store, pilot, player, library.paths);
  addShow(panel, store, pilot);
  addShare(panel, store, pilot, library.paths, launch);
  addShadows(panel, store, "a");
  const second = addShadows(panel, store, "b");
  panel.watch(() => second.gui.show(store.state.wipe === "b"));
  store.watch(() => panel.refresh());
  return panel;
}
