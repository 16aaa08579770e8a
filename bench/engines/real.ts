// What the check needs of an engine itself.
import type { Snippet } from "../../src/engines/engine.ts";
import type { Setup } from "../peers/peer.ts";

/** One view of a scene. */
export type Subject = Omit<Setup, "cascades" | "mapSize">;

/** An engine with a subject loaded. */
export interface RealEngine extends AsyncDisposable {
  /** Runs the lines that `tune` would print, as they are, and gives the sun's visibility: a byte a pixel, top row first. */
  mask(snippets: readonly Snippet[]): Promise<Uint8Array>;
}

let runs = 0;

/** Runs JavaScript as a module that finds `names` among the globals, and gives its exports. */
export async function runModule(code: string, names: object): Promise<Record<string, unknown>> {
  Object.assign(globalThis, names);
  try {
    // A module runs only once for each address.
    return await import(`data:text/javascript,${encodeURIComponent(`${code}\n// ${runs++}`)}`);
  } finally {
    for (const name of Object.keys(names)) Reflect.deleteProperty(globalThis, name);
  }
}
