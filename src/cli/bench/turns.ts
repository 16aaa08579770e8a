// Two benches that name the same folder take turns, so that each sample of one lies beside its counterpart in the other.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../../errors.ts";
import { writeWhole } from "../../files.ts";

/** Whoever ends, for any reason, writes this, so that the other does not wait for it. */
const GONE = "gone";
const POLL_MS = 20;
/** How often the floor is left free for the other, which a busy machine may be slow to wake, before going out of turn. */
const MOST_OFFERS = 100;

const namesIn = (folder: string): string[] => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

const hasEnded = (names: string[]): boolean => names.some((name) => name === GONE || name.startsWith("end "));

export const leave = (folder: string): Promise<void> => writeWhole(join(folder, GONE), "");

/** Throws unless `folder` can serve a new pair of benches. */
export async function checkTurns(folder: string): Promise<void> {
  await writeWhole(join(folder, "turns"), "");
  if (namesIn(folder).some((name) => name.startsWith("end "))) {
    throw new InputError(`--take-turns ${folder} has served two benches already. Give each pair a new folder.`);
  }
}

export class Turns {
  readonly #id = crypto.randomUUID();
  readonly #door: Deno.FsFile;
  readonly #floor: Deno.FsFile;
  #hasFloor = false;
  #taken = 0;
  /** 0 for one of the pair, and 1 for the other. */
  #rank = 0;

  constructor(readonly folder: string) {
    [this.#door, this.#floor] = ["door", "floor"].map((name) =>
      Deno.openSync(join(folder, name), { create: true, write: true })
    );
  }

  /** Waits for the other to reach the same point. Gives a name for the pair, or nothing if the other has gone. */
  async meet(point: "start" | "end"): Promise<string | undefined> {
    await writeWhole(join(this.folder, `${point} ${this.#id}`), "");
    for (;; await setTimeout(POLL_MS)) {
      const names = namesIn(this.folder);
      const here = names.filter((name) => name.startsWith(`${point} `));
      this.#rank = here.indexOf(`${point} ${this.#id}`);
      if (here.length > 1) return createHash("sha256").update(here.join()).digest("hex").slice(0, 16);
      if (names.includes(GONE)) return undefined;
    }
  }

  /** Whoever waits for the floor holds the door, so the other cannot come straight back in. Death frees both. */
  async #enter(): Promise<void> {
    await this.#door.lock(true);
    await this.#floor.lock(true);
    await this.#door.unlock();
  }

  /**
   * Going first is worth some percent on a busy machine, so the lead changes hands every second turn. The floor's
   * length is the number of turns that both have had.
   */
  async #begin(): Promise<void> {
    const before = 2 * this.#taken + Number((this.#taken >> 1) % 2 !== this.#rank);
    const isEarly = () => this.#floor.statSync().size < before && !hasEnded(namesIn(this.folder));
    await this.#enter();
    for (let offers = 0; offers < MOST_OFFERS && isEarly(); offers++) {
      await this.#floor.unlock();
      await setTimeout(POLL_MS);
      await this.#enter();
    }
    this.#floor.truncateSync(this.#floor.statSync().size + 1);
    this.#taken++;
  }

  /** Runs `work` in a turn. If it gives true, the turn goes on through the next piece of work. */
  async take<T>(work: () => Promise<T>): Promise<T> {
    if (!this.#hasFloor) await this.#begin();
    let result: T | undefined;
    try {
      return result = await work();
    } finally {
      this.#hasFloor = result === true;
      if (!this.#hasFloor) await this.#floor.unlock();
    }
  }
}
