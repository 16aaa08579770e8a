import type { Pilot } from "../input/pilot.ts";
import { pathText, Recording } from "../input/recording.ts";
import { download } from "../page/dom.ts";
import { say } from "../page/messages.ts";
import type { Paths } from "../scene/paths.ts";
import type { Store } from "../state/state.ts";
import type { Controls } from "./controls.ts";

/** A path goes straight between keys, which this many a second hide. */
const KEYS_A_SECOND = 10;
const PATH_FILE = "path.json";

/** Records the camera's movement, and saves it as a path. */
export class Recorder {
  /** It is told the name of each path that is saved. */
  onSaved?: (name: string) => void;
  #running?: { recording: Recording; timer: ReturnType<typeof setInterval> };

  constructor(private readonly store: Store, private readonly pilot: Pilot, readonly paths: Paths) {}

  get recording(): boolean {
    return !!this.#running;
  }

  addButton(folder: Controls): void {
    folder.button(() => this.#running ? "Stop, and save the path" : "Record a path", () => {
      if (this.#running) this.#save();
      else this.#start();
      this.store.update({});
    });
  }

  #sample(recording: Recording): void {
    const { now } = this.pilot;
    if (now) recording.add(performance.now() / 1000, now.view);
  }

  #start(): void {
    if (!this.pilot.now) return;
    const recording = new Recording();
    this.#sample(recording);
    this.#running = { recording, timer: setInterval(() => this.#sample(recording), 1000 / KEYS_A_SECOND) };
    say("Recording. Move the camera, and then save the path.");
  }

  #save(): void {
    const { recording, timer } = this.#running!;
    clearInterval(timer);
    this.#running = undefined;
    this.#sample(recording);
    const { sun, ortho } = this.store.state;
    const path = recording.path(sun !== undefined);
    this.paths.add(PATH_FILE, path);
    this.onSaved?.(PATH_FILE);
    download(PATH_FILE, pathText(path));
    const flags = `--path ${PATH_FILE}${ortho === undefined ? "" : ` --ortho ${ortho}`}`;
    say(`Saved ${path.keys.at(-1)!.time} s of path. You can play it or tune for it, and any command can follow it:`, {
      code: flags,
    });
  }
}
