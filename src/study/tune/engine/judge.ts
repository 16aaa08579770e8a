// What an engine's configuration costs in a search: its ꟻLIP, charged for acne, for a gap at a figure's feet, and for any flicker
// beyond what is allowed.

import type { Shot } from "../../../views/shots.ts";
import type { Study } from "../../study.ts";
import type { EngineSettings } from "../../../engines/config.ts";
import { Renderer } from "../../../render/renderer.ts";
import { isSmooth } from "../../results/costs.ts";
import { CapacityError } from "../../../errors.ts";
import type { Picture } from "../../../render/stage.ts";
import type { Flaws } from "./flaws.ts";

/** A trial is given up once it is further behind the best than this share of the best's cost on the views to come. */
const HOPELESS = 0.04;

/** A blurred shadow lacks this much at the feet with no gap to be seen. */
const UNSEEN_GAP = 0.15;

/** A shadow that is wholly missing at the feet costs about four times the error, and so does acne on a tenth of a view. */
const chargeFor = ({ acne, gap = 0 }: Flaws): number => (1 + 30 * acne) * (1 + 4 * Math.max(gap - UNSEEN_GAP, 0) ** 2);

interface Findings {
  /** For the views that have been drawn, the sum of their ꟻLIP up to each, and the charge for the worst view by then. */
  sums: number[];
  charges: number[];
  flicker?: number;
}

/** The views that configurations are judged on. */
export interface JudgedViews {
  study: Study;
  shots: readonly Shot[];
  /** For each shot. */
  flawsIn: readonly ((lit: Picture) => Flaws)[];
  /** How many of their pixels ꟻLIP is summed over. */
  pixels: number;
  /** It is told of each new configuration. */
  onTrial(): void;
}

export class Judge {
  /** Flicker takes longer to measure than ꟻLIP, and most winners have little. It counts only once this is set. */
  allowedFlicker?: number;
  readonly #records = new Map<string, Findings>();
  readonly #smooth = new Map<string, boolean>();

  /** After `mostTrials` configurations, which a search may raise, the rest are not looked at. */
  constructor(readonly views: JudgedViews, public mostTrials: number) {}

  get trials(): number {
    return this.#records.size;
  }

  #costOf({ sums, charges, flicker = 0 }: Findings): number {
    if (sums.length < this.views.shots.length) return Infinity;
    return sums.at(-1)! * charges.at(-1)! * (1 + Math.log(Math.max(flicker / (this.allowedFlicker ?? Infinity), 1)));
  }

  async isSmooth(settings: EngineSettings): Promise<boolean> {
    const { study, shots } = this.views;
    const key = JSON.stringify(settings);
    if (!this.#smooth.has(key)) {
      using renderer = await Renderer.create(study.stage, settings);
      this.#smooth.set(key, isSmooth(await study.stage.keepingSurfaces(() => study.aliasing(renderer, shots))));
    }
    return this.#smooth.get(key)!;
  }

  /** Without `rival` the cost is exact. With it, only as much is measured as shows that this is no better. */
  async cost(settings: EngineSettings, rival?: EngineSettings): Promise<number> {
    const { study, shots, flawsIn, onTrial } = this.views;
    const key = JSON.stringify(settings);
    if (!this.#records.has(key)) {
      if (this.trials >= this.mostTrials) return Infinity;
      this.#records.set(key, { sums: [], charges: [] });
      onTrial();
    }
    const record = this.#records.get(key)!;
    const toBeat = rival ? await this.cost(rival) : Infinity;
    const par = rival && toBeat < Infinity ? this.#records.get(JSON.stringify(rival))! : undefined;
    const { sums, charges } = record;
    function isHopeless(): boolean {
      const last = sums.length - 1;
      if (!par || last < 0) return false;
      const [soFar, all] = [par.sums[last], par.sums.at(-1)!];
      // Of what the rival is charged for later, this may escape about half.
      const charge = Math.sqrt(par.charges[last] * toBeat / all);
      return sums[last] * charges[last] > charge * (soFar + HOPELESS * (all - soFar));
    }
    const needsView = () => sums.length < shots.length && !isHopeless();
    const needsFlicker = () => this.allowedFlicker && record.flicker === undefined && this.#costOf(record) < toBeat;
    if (!needsView() && !needsFlicker()) return this.#costOf(record);
    try {
      using renderer = await Renderer.create(study.stage, settings);
      while (needsView()) {
        const view = sums.length;
        const { flipSum, lit } = await study.glance(renderer, shots[view]);
        sums.push((sums.at(-1) ?? 0) + flipSum);
        charges.push(Math.max(charges.at(-1) ?? 1, chargeFor(flawsIn[view](lit))));
      }
      if (needsFlicker()) record.flicker = await study.stage.keepingSurfaces(() => study.flicker(renderer, shots));
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      record.sums = record.charges = shots.map(() => Infinity);
    }
    return this.#costOf(record);
  }
}
