// One scene's part of a bench: rounds that each sample every row once, and then further ones for the close calls.
// Scoring a row takes longer than sampling it, so each round scores its share, which spreads the samples over the run.
import { instancingOf } from "../../engines/config.ts";
import { CapacityError } from "../../errors.ts";
import type { Settings } from "../../settings/settings.ts";
import { bareName, CALIBRATION, type Ledger } from "../../study/sweep/ledger.ts";
import { type Heat, sampleOf, type SceneBench } from "../../study/sweep/scene_bench.ts";
import type { Configuration } from "../../study/sweep/sweep.ts";
import { shuffled } from "../../study/timing/order.ts";
import type { Sample } from "../../study/timing/batch.ts";
import type { Journal } from "./journal.ts";

/** The fixed workload and the frame without shadows are timed again after this many rows. */
const ANCHOR_EVERY = 10;
/** Close calls get at most this share again of the time that the rows' samples took. */
const CLOSE_CALL_SHARE = 0.15;

/** One line of `deno bench`'s table. Its iterations are the batches of one sample. */
export interface Entry {
  name: string;
  round: number;
  baseline: boolean;
  /** Does what must not be timed. Throws a `CapacityError` if the row is skipped. */
  prepare(): Promise<Heat>;
  record(sample: Sample): Promise<void>;
}

export class Rounds {
  readonly #modes: Settings["instancing"][];
  #sinceAnchors = 0;

  /** `onScored` is told of each row that has been scored, or skipped. */
  constructor(
    readonly journal: Journal,
    readonly ledger: Ledger,
    readonly bench: SceneBench,
    readonly onScored: (name: string, round: number) => void,
  ) {
    this.#modes = [...new Set(ledger.configurations.map(({ settings }) => instancingOf(settings)))];
  }

  /** What is left to do, in order. Each round starts with its baseline, the frame without shadows. */
  entries(): Entry[] {
    const { samples } = this.journal.job;
    const scoredIn = new Map(
      this.ledger.configurations.filter(({ sameAs }) => !sameAs).map(({ name }, i) => [name, i % samples]),
    );
    return Array.from({ length: samples }).flatMap((_, round) => {
      const due = shuffled(this.ledger.due(round), round, ({ name }) => name);
      if (due.length === 0) return [];
      return [
        ...this.#modes.map((instancing, i) => this.#bareEntry(instancing, round, i === 0)),
        ...due.map((configuration, i) =>
          this.#rowEntry(configuration, round, {
            scores: scoredIn.get(configuration.name) === round,
            last: i === due.length - 1,
          })
        ),
      ];
    });
  }

  #bareEntry(instancing: Settings["instancing"], round: number, baseline: boolean): Entry {
    const name = bareName(instancing);
    return {
      name,
      round,
      baseline,
      prepare: async () => {
        this.#sinceAnchors = 0;
        await this.journal.markPlace();
        if (baseline) this.#add(CALIBRATION, round, await this.bench.calibrate());
        return await this.bench.bareHeat(instancing);
      },
      record: (sample) => Promise.resolve(this.#add(name, round, sample)),
    };
  }

  #rowEntry(configuration: Configuration, round: number, { scores, last }: { scores: boolean; last: boolean }): Entry {
    return {
      name: configuration.name,
      round,
      baseline: false,
      prepare: async () => {
        if (++this.#sinceAnchors > ANCHOR_EVERY) await this.#takeAnchors(round);
        return await this.#heat(configuration, round, scores);
      },
      record: async (sample) => {
        this.#add(configuration.name, round, sample);
        if (scores || last) await this.journal.save();
        if (scores) this.onScored(configuration.name, round);
      },
    };
  }

  #add(rival: string, round: number, sample: Sample): void {
    this.ledger.takes.push({ rival, round, ...sample });
  }

  async #takeAnchors(round: number): Promise<void> {
    this.#sinceAnchors = 1;
    this.#add(CALIBRATION, round, await this.bench.calibrate());
    for (const mode of this.#modes) this.#add(bareName(mode), round, await sampleOf(await this.bench.bareHeat(mode)));
  }

  async #heat({ name, settings }: Configuration, round: number, scores = false): Promise<Heat> {
    const { journal, ledger, bench } = this;
    const key = { name, scene: ledger.scene, settings };
    if (ledger.skipped(name)) throw new CapacityError(ledger.skipped(name));
    await journal.markPlace({ scene: ledger.scene, name, deaths: 0 });
    try {
      if (scores) {
        const { picture, ...assessment } = await bench.assess(settings);
        ledger.add({ ...key, ...assessment, image: await journal.addImage(picture, ledger.scene, name) });
      }
      return await bench.heat(settings);
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      if (!ledger.has(name)) this.onScored(name, round);
      ledger.add({ ...key, skipped: error.message });
      throw error;
    }
  }

  /** Samples the rows that tie for a recommendation again, until they part or their share of the time is spent. */
  async settleCloseCalls(onStart: (rows: number) => void): Promise<void> {
    const { ledger, journal: { job } } = this;
    const spent = () => ledger.takes.reduce((sum, { frameMs }) => sum + frameMs, 0);
    const allowed = spent() * (1 + CLOSE_CALL_SHARE);
    // With many more samples than the anchors have, a few rows would seem surer against the rest than they are.
    for (let round = job.samples; round < 2 * job.samples && spent() < allowed; round++) {
      const close = shuffled(ledger.closeCalls, round, ({ name }) => name);
      if (close.length === 0) return;
      if (round === job.samples) onStart(close.length);
      await this.#takeAnchors(round);
      for (const configuration of close) {
        if (spent() < allowed) {
          this.#add(configuration.name, round, await sampleOf(await this.#heat(configuration, round)));
        }
      }
    }
  }
}
