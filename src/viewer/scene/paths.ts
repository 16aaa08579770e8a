import { InputError } from "../../errors.ts";
import { quoted } from "../../scene/wording.ts";

const STORED = "sundial paths";

/** Camera paths by the names of their files. Those made in the page outlast a reload, as the URL that names them does. */
export class Paths {
  readonly #all: Map<string, unknown>;

  constructor(given?: [name: string, json: unknown]) {
    let stored = [];
    try {
      stored = JSON.parse(sessionStorage.getItem(STORED) ?? "[]");
    } catch {
      // A browser may forbid storage.
    }
    this.#all = new Map([...stored, ...given ? [given] : []]);
  }

  get names(): string[] {
    return [...this.#all.keys()];
  }

  get(name: string): unknown {
    if (this.#all.has(name)) return this.#all.get(name);
    throw new InputError(`The address names the path ${quoted(name)}, which this page does not have. Drop it here.`);
  }

  add(name: string, json: unknown): void {
    this.#all.set(name, json);
    try {
      sessionStorage.setItem(STORED, JSON.stringify([...this.#all]));
    } catch {
      // It is still here until the page is closed.
    }
  }
}
