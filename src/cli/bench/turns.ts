// Two benches that name the same folder take turns, so that each sample of one lies beside its counterpart in the
// other.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../../errors.ts";
import { writeWhole } from "../../files.ts";

/** A bench writes this file when it ends, for any reason, so that the other does not wait for it. */
const GONE = "gone";
const POLL_MS = 20;
/** How often the turn is offered to the other, which a busy machine may be slow to wake, before going out of turn. */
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
  /** The lock that lets this bench work, while it has that. */
  #turn?: Deno.FsFile;
  #taken = 0;
  /** 0 for one of the pair, and 1 for the other. */
  #rank = 0;

  constructor(readonly folder: string) {}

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

  /** Closing the file frees the lock, as does the end of the process. Under Wine, `unlock` would fail. */
  async #lock(name: string): Promise<Deno.FsFile> {
    const file = Deno.openSync(join(this.folder, name), { create: true, read: true, write: true });
    await file.lock(true);
    return file;
  }

  /** A bench holds a second lock while it waits for the turn, so that the other cannot take two turns in a row. */
  async #waitForTurn(): Promise<Deno.FsFile> {
    using _queue = await this.#lock("door");
    return await this.#lock("floor");
  }

  /**
   * Going first is worth some percent on a busy machine, so the lead changes hands every second turn. The locked file's
   * length is the number of turns that both have had.
   */
  async #begin(): Promise<Deno.FsFile> {
    const before = 2 * this.#taken + Number((this.#taken >> 1) % 2 !== this.#rank);
    this.#taken++;
    for (let offers = 0;; offers++, await setTimeout(POLL_MS)) {
      const turn = await this.#waitForTurn();
      const { size } = turn.statSync();
      if (size >= before || offers === MOST_OFFERS || hasEnded(namesIn(this.folder))) {
        turn.truncateSync(size + 1);
        return turn;
      }
      turn.close();
    }
  }

  /** Runs `work` in a turn. If it gives true, the turn goes on through the next piece of work. */
  async take<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#turn ?? await this.#begin();
    let result: T | undefined;
    try {
      return result = await work();
    } finally {
      this.#turn = result === true ? turn : undefined;
      if (!this.#turn) turn.close();
    }
  }
}
