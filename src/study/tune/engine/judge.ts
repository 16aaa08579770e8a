// What an engine's configuration costs in a search: its ꟻLIP, charged for any flicker beyond what is allowed.
import type { EngineSettings } from "../../../engines/config.ts";
import { CapacityError } from "../../../errors.ts";
import { Renderer } from "../../../render/renderer.ts";
import type { Shot } from "../../../views/shots.ts";
import type { Study } from "../../study.ts";

/** A trial is given up once the views so far have this many times the error that the best has on them. */
const HOPELESS = 1.08;

/** This share of the trials is kept for a search in which flicker counts. */
const FLICKER_SHARE = 0.25;

interface Findings {
  /** For the views that have been drawn, the sum of ꟻLIP up to each. */
  sums: number[];
  flicker?: number;
}

export class Judge {
  /** Flicker takes longer to measure than ꟻLIP, and most winners have little. It counts only once this is set. */
  countsFlicker = false;
  readonly #records = new Map<string, Findings>();

  /** `onTrial` is told of each new configuration. After `mostTrials`, the rest are not looked at. */
  constructor(
    readonly study: Study,
    readonly shots: readonly Shot[],
    readonly allowedFlicker: number,
    readonly mostTrials: number,
    readonly onTrial: () => void,
  ) {}

  get trials(): number {
    return this.#records.size;
  }

  #costOf({ sums, flicker = 0 }: Findings): number {
    if (sums.length < this.shots.length) return Infinity;
    return sums.at(-1)! * (1 + Math.log(Math.max(flicker / this.allowedFlicker, 1)));
  }

  /** Without `rival` the cost is exact. With it, only as much is measured as shows that this is no better. */
  async cost(settings: EngineSettings, rival?: EngineSettings): Promise<number> {
    const { study, shots } = this;
    const key = JSON.stringify(settings);
    if (!this.#records.has(key)) {
      if (this.trials >= this.mostTrials * (this.countsFlicker ? 1 : 1 - FLICKER_SHARE)) return Infinity;
      this.#records.set(key, { sums: [] });
      this.onTrial();
    }
    const record = this.#records.get(key)!;
    const toBeat = rival ? await this.cost(rival) : Infinity;
    const par = rival && toBeat < Infinity ? this.#records.get(JSON.stringify(rival))! : undefined;
    const charge = par ? toBeat / par.sums.at(-1)! : 1;
    const { sums } = record;
    const isHopeless = () => sums.at(-1)! > HOPELESS * charge * (par?.sums[sums.length - 1] ?? Infinity);
    const needsView = () => sums.length < shots.length && !isHopeless();
    const needsFlicker = () => this.countsFlicker && record.flicker === undefined && this.#costOf(record) < toBeat;
    if (!needsView() && !needsFlicker()) return this.#costOf(record);
    try {
      using renderer = await Renderer.create(study.stage, settings);
      while (needsView()) sums.push((sums.at(-1) ?? 0) + await study.flipSum(renderer, shots[sums.length]));
      if (needsFlicker()) record.flicker = await study.flicker(renderer, shots);
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      record.sums = shots.map(() => Infinity);
    }
    return this.#costOf(record);
  }
}
