// What can be taken away from the page: commands, an engine's lines, and a path.
import { isEngine, resolveConfig } from "../../engines/config.ts";
import { ENGINES } from "../../engines/engines.ts";
import { sidesOf } from "../draw/easel.ts";
import type { Pilot } from "../input/pilot.ts";
import { pathText, Recording } from "../input/recording.ts";
import type { Launch } from "../launch.ts";
import { element } from "../page/dom.ts";
import { say } from "../page/messages.ts";
import type { Paths } from "../scene/paths.ts";
import { commandsFor } from "../state/command.ts";
import type { Store } from "../state/state.ts";
import type { Controls } from "./controls.ts";
import { stagingOf } from "../../engines/model/snippets.ts";
import { DOWN } from "../../geometry/rays/probe.ts";

/** A path goes straight between keys, which this many a second hide. */
const KEYS_A_SECOND = 10;
const PATH_FILE = "path.json";

async function copy(what: string, code: string, remark = ""): Promise<void> {
  // A browser may refuse, and has no clipboard at all for a page that is not secure.
  const copied = await Promise.try(() => navigator.clipboard.writeText(code)).then(() => true, () => false);
  const text = copied ? `Copied ${what}.` : `The browser would not copy ${what}. Copy it from here.`;
  say(`${text} ${remark}`, { code, stay: !copied });
}

function download(name: string, text: string): void {
  element("a", { href: `data:application/json,${encodeURIComponent(text)}`, download: name }).click();
}

function addRecorder(folder: Controls, store: Store, pilot: Pilot, paths: Paths): void {
  let running: { recording: Recording; timer: ReturnType<typeof setInterval> } | undefined;
  const sample = (recording: Recording) => {
    const { now } = pilot;
    if (now) recording.add(performance.now() / 1000, now.view);
  };
  const start = () => {
    if (!pilot.now) return;
    const recording = new Recording();
    sample(recording);
    running = { recording, timer: setInterval(() => sample(recording), 1000 / KEYS_A_SECOND) };
    say("Recording. Move the camera, and then save the path.");
  };
  const save = ({ recording, timer }: NonNullable<typeof running>) => {
    clearInterval(timer);
    running = undefined;
    sample(recording);
    const { sun, ortho } = store.state;
    const path = recording.path(sun !== undefined);
    paths.add(PATH_FILE, path);
    download(PATH_FILE, pathText(path));
    const flags = `--path ${PATH_FILE}${ortho === undefined ? "" : ` --ortho ${ortho}`}`;
    say(`Saved ${path.keys.at(-1)!.time} s of path, which is now among the cameras. Any command can follow it:`, {
      code: flags,
    });
  };
  folder.button(() => running ? "Stop, and save the path" : "Record a path", () => {
    if (running) save(running);
    else start();
    store.update({});
  });
}

export function addShare(panel: Controls, store: Store, pilot: Pilot, paths: Paths, { program, shell }: Launch): void {
  const folder = panel.folder("Take away");
  folder.button("Copy the command", () => {
    const { now } = pilot;
    if (!now) return;
    const remark = now.state.frozen ? "It draws the view that the cascades are frozen at." : "";
    return copy("the command", commandsFor(program, now.state, now.size, shell).join("\n"), remark);
  }, "The command line that draws this picture");
  const engines = () => sidesOf(store.state).map((side) => store.state[side].engine);
  const snippets = folder.rebuilt("For the engine", () => engines().join(), (list) => {
    for (const side of sidesOf(store.state)) {
      const snippetsOf = () => {
        const config = resolveConfig(store.state[side]);
        const { now } = pilot;
        const staging = now ? stagingOf(now.world.scene, now.view.sun) : { sun: DOWN, nonCasters: [] };
        return isEngine(config) ? ENGINES[config.engine].snippets(config.set, staging) : [];
      };
      const whose = engines().length > 1 ? ` of ${side.toUpperCase()}` : "";
      snippetsOf().forEach(({ language }, i) => {
        const what = `the ${language.replace("Project", "project")}${whose}`;
        list.button(`Copy ${what}`, () => copy(what, snippetsOf()[i].code));
      });
    }
  });
  folder.watch(() => snippets.gui.show(snippets.gui.children.length > 0));
  addRecorder(folder, store, pilot, paths);
}
