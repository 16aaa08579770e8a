// What the command tells the page, in one file beside it.
import type { Shell } from "../shell.ts";

export const LAUNCH_FILE = "launch.json";

/** A model, and the addresses of its files from the page's own. */
export interface ServedModel {
  path: string;
  name: string;
  url: string;
  /** By the paths that the model's reader asks for. */
  beside: [relative: string, url: string][];
}

export interface Launch {
  /** What copied commands start with, ready for a shell. */
  program: string;
  /** That of the machine which serves the page. A page that is published leaves it to the reader's machine. */
  shell?: Shell;
  /** The state that the flags gave, as a URL holds it. */
  start: string;
  model?: ServedModel;
  /** The name and the JSON of the file given to `--path`. */
  path?: [name: string, json: unknown];
}
