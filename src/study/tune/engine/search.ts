// Finds the best point of an engine's space, for one look and within a budget.

import type { EngineSettings } from "../../../engines/config.ts";
import type { Knob } from "../../../engines/model/knobs.ts";
import { mapBytesOf } from "../../../engines/model/memory.ts";
import { InputError } from "../../../errors.ts";
import { MIB } from "../../../gpu/resources.ts";
import { Descent, type Point } from "../descent.ts";
import { type Budget, limitsError, limitsTime, type Look, ranked, type Trial } from "../search.ts";
import { quickTrial } from "../trials.ts";
import type { Judge } from "./judge.ts";
import type { Space } from "./space.ts";

/** With no budget of memory, a search starts from this much, and may go up to the most. */
const USUAL_BYTES = 16 * MIB;
const MOST_BYTES = 1024 * MIB;

/** A point of the search, with the memory that its maps may fill. */
export interface Found {
  point: Point;
  bytes: number;
  settings: EngineSettings;
}

type Timed = Found & Trial<EngineSettings>;

const isBias = ({ kind }: Knob): boolean => kind === "bias";
const isOrdered = ({ ordered }: Knob): boolean => !!ordered;

export class EngineSearch {
  readonly #measured = new Map<string, Trial<EngineSettings>>();
  #leastCost = Infinity;

  /** Under the smooth look, only `#smoothed` moves the filter, since ꟻLIP alone would always sharpen it. */
  constructor(
    readonly space: Space,
    readonly judge: Judge,
    readonly budget: Budget,
    readonly look?: Look,
    readonly onLeader?: (settings: EngineSettings) => void,
  ) {}

  get #knobs(): Record<string, Knob> {
    const held = this.look === "smooth" ? this.space.smoothing : [];
    return Object.fromEntries(Object.entries(this.space.knobs).filter(([name]) => !held.includes(name)));
  }

  #tollAt(point: Point): number {
    const tolls = Object.entries(this.space.knobs).map(([name, { tolls }]) => tolls?.[point[name]] ?? 0);
    return this.judge.views.pixels * tolls.reduce((sum, toll) => sum + toll, 0);
  }

  #descentIn(bytes: number): Descent {
    const room = (this.budget.budgetMb ?? Infinity) * MIB;
    return new Descent(this.#knobs, async (point, toBeat) => {
      const settings = this.space.at(point, bytes);
      if (!settings) return Infinity;
      const rival = toBeat && this.space.at(toBeat, bytes);
      // A size that is pinned or varied may be over the budget. Any that is less so comes first.
      const overOf = (each: EngineSettings) => Math.max(mapBytesOf(each) / room, 1) ** 8;
      const isLike = rival && overOf(rival) === overOf(settings) && this.#tollAt(toBeat) <= this.#tollAt(point);
      const cost = overOf(settings) *
        (await this.judge.cost(settings, isLike ? rival : undefined) + this.#tollAt(point));
      if (cost < this.#leastCost) this.onLeader?.(settings);
      this.#leastCost = Math.min(cost, this.#leastCost);
      return cost;
    });
  }

  #found(point: Point, bytes: number): Found {
    const settings = this.space.at(point, bytes);
    if (settings) return { point, bytes, settings };
    throw new InputError("The parameters that are set leave the search nothing that is valid. Set fewer.");
  }

  /** Under the smooth look: the narrowest filter that is smooth, with biases to suit it. If none is, nothing moves. */
  async #smoothed(from: Point, bytes: number): Promise<Found> {
    const { filter, knobs } = this.space;
    if (this.look !== "smooth" || !filter) return this.#found(from, bytes);
    const adapted = (point: Point) => this.#descentIn(bytes).polish(point, [2, 1], isBias);
    const isSmooth = (point: Point) => this.judge.isSmooth(this.#found(point, bytes).settings);
    const moved = (point: Point, by: number) => ({ ...point, [filter]: point[filter] + by });
    let best = from;
    if (await isSmooth(best)) {
      while (best[filter] > 0 && await isSmooth(moved(best, -1))) best = moved(best, -1);
      const closer = best === from ? from : await adapted(best);
      return this.#found(await isSmooth(closer) ? closer : best, bytes);
    }
    while (best[filter] < knobs[filter].values.length - 1 && !await isSmooth(best)) {
      best = await adapted(moved(best, 1));
    }
    return this.#found(await isSmooth(best) ? best : from, bytes);
  }

  async #timed(point: Point, bytes: number): Promise<Timed | undefined> {
    const { study, shots } = this.judge.views;
    const settings = this.space.at(point, bytes);
    if (!settings) return undefined;
    const key = JSON.stringify(settings);
    if (!this.#measured.has(key)) this.#measured.set(key, await quickTrial(study, shots, settings, this.budget));
    return { ...this.#measured.get(key)!, point, bytes };
  }

  /** Halves or doubles the memory for as long as that gives a better rank. */
  async #resized(from: Timed): Promise<Timed> {
    const { budget } = this;
    const most = Math.min((budget.budgetMb ?? Infinity) * MIB, MOST_BYTES);
    let best = from;
    // The smaller steps are for engines whose sizes need not be powers of two.
    for (const factor of [1 / 4, 4, 1 / 2, 2, Math.SQRT1_2, Math.SQRT2]) {
      for (;;) {
        const next = await this.#timed(best.point, Math.min(best.bytes * factor, most));
        if (!next || next.shadowBytes === best.shadowBytes || ranked([best, next], budget)[0] === best) break;
        best = next;
      }
    }
    return best;
  }

  /** Fits a point to a limit on time or error. */
  async #withinLimits({ point, bytes }: Found): Promise<Found> {
    const { budget, space } = this;
    // Fewer cascades and cheaper choices save time too, so each is tried at the size that suits the last.
    let best = await this.#resized((await this.#timed(point, bytes))!);
    for (const [name, { values, kind }] of Object.entries(this.#knobs)) {
      for (const rung of space.direct || kind === "shape" ? values.keys() : []) {
        const other = await this.#timed({ ...best.point, [name]: rung }, best.bytes);
        if (other) [best] = ranked([best, other], budget);
      }
    }
    best = await this.#resized(best);
    const polished = await this.#descentIn(best.bytes).polish(best.point, [2, 1], isOrdered);
    [best] = ranked([best, await this.#timed(polished, best.bytes) ?? best], budget);
    const isKept = this.look !== "smooth" || await this.judge.isSmooth(best.settings);
    return isKept ? best : await this.#smoothed(best.point, best.bytes);
  }

  /**
   * The best that is found by the time the judge has seen `trials` configurations in all. The descent stops at `share`
   * of them, which leaves the rest for fitting the biases to the look.
   */
  async best(trials: number, share: number): Promise<Found> {
    const { budget, space, judge, look } = this;
    const onlyMemory = !limitsTime(budget) && !limitsError(budget);
    const bytes = Math.min((budget.budgetMb ?? Infinity) * MIB, onlyMemory ? MOST_BYTES : USUAL_BYTES);
    judge.mostTrials = Math.ceil(trials * share);
    const point = await this.#descentIn(bytes).from(space.starts(look));
    judge.mostTrials = trials;
    const found = await this.#smoothed(point, bytes);
    const best = onlyMemory ? found : await this.#withinLimits(found);
    this.onLeader?.(best.settings);
    return best;
  }

  /** The maps of a winner of the other look, with the filter and the biases that suit this one. */
  async restyled({ point, bytes }: Found): Promise<Found> {
    const { space, look } = this;
    const [start] = space.starts(look);
    const own = Object.keys(space.knobs).filter((name) => space.smoothing.includes(name) || isBias(space.knobs[name]));
    const from = { ...point, ...Object.fromEntries(own.map((name) => [name, start[name]])) };
    const moves = (knob: Knob) => isBias(knob) || knob === space.knobs[space.filter!];
    return await this.#smoothed(await this.#descentIn(bytes).polish(from, [4, 2, 1], moves), bytes);
  }

  /** The best point of a space that has nothing but biases. */
  async mended(): Promise<Found> {
    return this.#found(await this.#descentIn(0).polish(this.space.starts()[0], [4, 2, 1]), 0);
  }
}
