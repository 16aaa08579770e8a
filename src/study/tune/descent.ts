// Coordinate descent, as in Hooke and Jeeves's pattern search (1961): each knob in turn is moved for as long as that
// helps, in ever shorter strides.
import type { Knob } from "../../engines/model/knobs.ts";

/** For each knob, an index into its values. */
export type Point = Readonly<Record<string, number>>;

/** What a point costs. Once that is plainly no less than `toBeat`, any figure that is no less will do. */
export type Cost = (point: Point, toBeat?: Point) => Promise<number>;

/** How texels happen to fall on edges moves an error by about this share, so a smaller gain is no reason to move. */
const LEAST_GAIN = 0.002;
/** In rungs. Choices are tried along with the long ones, while there is still time to adapt to them. */
const STRIDES = [4, 2, 1, 1];
const CHOICE_STRIDE = 2;
/** A start or a shape that costs no more than this many times the best is adapted before it is judged. */
const PROMISING = 1.4;

export class Descent {
  constructor(readonly knobs: Readonly<Record<string, Knob>>, readonly cost: Cost, readonly leastGain = LEAST_GAIN) {}

  async #beats(point: Point, best: Point): Promise<boolean> {
    return await this.cost(point, best) < await this.cost(best) * (1 - this.leastGain);
  }

  /** Each step that helps doubles the next, so that a far start costs few trials. */
  async #step(from: Point, name: string, stride: number): Promise<Point> {
    const last = this.knobs[name].values.length - 1;
    let best = from;
    for (const direction of [1, -1]) {
      for (let reach = stride;; reach = Math.min(2 * reach, 4 * stride)) {
        const next = { ...best, [name]: Math.min(Math.max(best[name] + direction * reach, 0), last) };
        if (!await this.#beats(next, best)) break;
        best = next;
      }
      if (best !== from) break;
    }
    return best;
  }

  async #choose(from: Point, name: string): Promise<Point> {
    let best = from;
    for (const rung of this.knobs[name].values.keys()) {
      if (await this.#beats({ ...best, [name]: rung }, best)) best = { ...best, [name]: rung };
    }
    return best;
  }

  /** One pass for each of `strides` over the knobs that `moves` picks. */
  async polish(from: Point, strides: readonly number[], moves: (knob: Knob) => boolean = () => true): Promise<Point> {
    let best = from;
    for (const stride of strides) {
      for (const [name, knob] of Object.entries(this.knobs).filter(([, knob]) => moves(knob))) {
        if (knob.ordered) best = await this.#step(best, name, stride);
        else if (stride >= CHOICE_STRIDE) best = await this.#choose(best, name);
      }
    }
    return best;
  }

  /** Another shape of maps suits other splits and biases, so each that comes near is adapted to before it is judged. */
  async #reshaped(from: Point): Promise<Point> {
    const others = [];
    for (const [name, { values }] of Object.entries(this.knobs).filter(([, { kind }]) => kind === "shape")) {
      for (const rung of values.keys()) others.push({ name, rung, cost: await this.cost({ ...from, [name]: rung }) });
    }
    const own = await this.cost(from);
    const isOrdered = ({ ordered }: Knob) => !!ordered;
    let best = from;
    for (const { name, rung, cost } of others.sort((a, b) => a.cost - b.cost)) {
      if (cost === own || cost > PROMISING * own) continue;
      const other = await this.polish({ ...best, [name]: rung }, STRIDES.slice(0, 2), isOrdered);
      if (await this.#beats(other, best)) best = await this.polish(other, STRIDES.slice(1), isOrdered);
    }
    return best;
  }

  /** The best point that is found from the best of `starts`. */
  async from([first, ...others]: readonly Point[]): Promise<Point> {
    const adapted = (start: Point) => this.polish(start, STRIDES.slice(0, 1), ({ kind }) => kind === "bias");
    let best = await adapted(first);
    for (const start of others) {
      if (await this.cost(start) > PROMISING * await this.cost(best)) continue;
      const other = await adapted(start);
      if (await this.#beats(other, best)) best = other;
    }
    return await this.settle(await this.#reshaped(await this.polish(best, STRIDES)), STRIDES);
  }

  /** Polishes until no knob moves, since those that have moved may have freed others. */
  async settle(from: Point, strides: readonly number[]): Promise<Point> {
    const next = await this.polish(from, strides);
    return next === from ? from : await this.settle(next, strides);
  }
}
