// A scene's bounds without its outliers: instances that are vastly larger or farther off than the rest, such as a
// planet.

import { type Box, centreOf, diagonalOf, perAxis, union, type Vec3 } from "../../cascades/vector.ts";
import { boxAt } from "../../geometry/transform.ts";
import { atLeast } from "../../gpu/heap.ts";
import { type InstanceBvh, isLeafNode, leafOf } from "./instance_bvh.ts";

/**
 * An outlier reaches over 2 to this power times as far as all that is nearer. Cascades that spanned such a gap by a
 * formula would leave the inliers less than a texel.
 */
const GAP_OCTAVES = 14;
/** Within this many of its diagonals the inliers may shade an outlier, under a sun as low as 7°. */
const SURROUNDINGS = 8;
/** The middle of the inliers is found from at most this many instances. */
const SAMPLE = 256;
/** It is found again after this share of them has changed, which is too few to have moved it far. */
const STALE_SHARE = 1 / 8;
/** Octaves are counted from 1 up to this, with a reach of 1 in the middle. 0 is for an instance that is not counted. */
const OCTAVES = 512;

const lowerMedian = (values: number[]): number => values.sort((a, b) => a - b)[values.length - 1 >> 1];

/** A scene that has outliers. */
export interface Parting {
  inliers: Box;
  outliers: Box[];
}

/** Keeps count of how many instances reach how far from the middle of the smaller ones, octave by octave. */
export class Outliers {
  readonly #counts = new Uint32Array(OCTAVES);
  #octaves: Uint16Array = new Uint16Array();
  #middle?: Vec3;
  #changesLeft = 0;

  /** The instances that count are those in `trees`. */
  constructor(readonly bvh: InstanceBvh, readonly trees: readonly number[]) {}

  #octaveOf(node: number): number {
    const { boxes } = this.bvh;
    const middle = this.#middle!;
    let reach = 0;
    for (let i = 0; i < 3; i++) {
      reach = Math.max(reach, middle[i] - boxes[6 * node + i], boxes[6 * node + i + 3] - middle[i]);
    }
    return Math.min(Math.max(Math.floor(Math.log2(reach)) + OCTAVES / 2, 1), OCTAVES - 1);
  }

  /** Notes that an instance has changed, and whether it now counts. */
  follow(instance: number, counts: boolean): void {
    if (--this.#changesLeft < 0) this.#middle = undefined;
    if (this.#middle) this.#count(instance, counts);
  }

  #count(instance: number, counts: boolean): void {
    const octaves = this.#octaves = atLeast(this.#octaves, instance + 1);
    this.#counts[octaves[instance]]--;
    this.#counts[octaves[instance] = counts ? this.#octaveOf(leafOf(instance)) : 0]++;
  }

  #recount(): void {
    const { bvh } = this;
    const found = new Uint32Array(bvh.nexts.length / 2);
    const members = found.subarray(0, this.trees.reduce((count, tree) => bvh.cull(tree, [], found, count), 0)).sort();
    const stride = Math.ceil(members.length / SAMPLE);
    const sample = Array.from(members.filter((_, i) => i % stride === 0), leafOf)
      .sort((a, b) => bvh.largestIn(a) - bvh.largestIn(b));
    const centres = sample.slice(0, sample.length + 1 >> 1).map((leaf) => centreOf(boxAt(bvh.boxes, leaf)));
    this.#middle = perAxis((axis) => lowerMedian(centres.map((centre) => centre[axis])));
    this.#changesLeft = Math.floor(STALE_SHARE * members.length);
    this.#counts.fill(0);
    this.#octaves.fill(0);
    for (const instance of members) this.#count(instance, true);
  }

  /** The octave before a gap, if at least half of the instances lie on its near side. */
  #lastInlierOctave(): number | undefined {
    const counts = this.#counts;
    const total = counts.reduce((sum, count, octave) => octave > 0 ? sum + count : sum, 0);
    for (let octave = 2, last = 1, nearer = counts[1]; octave < OCTAVES; octave++) {
      if (counts[octave] === 0) continue;
      if (2 * nearer >= total && last > 1 && octave - last > GAP_OCTAVES) return last;
      nearer += counts[last = octave];
    }
  }

  /** The scene as it now stands, if it has outliers. */
  part(): Parting | undefined {
    if (!this.#middle) this.#recount();
    const last = this.#lastInlierOctave();
    if (last === undefined) return undefined;
    const inliers: Box[] = [], outliers: Box[] = [];
    for (const tree of this.trees) {
      this.bvh.visit(tree, (node) => {
        const isNear = this.#octaveOf(node) <= last;
        if (isNear || isLeafNode(node)) (isNear ? inliers : outliers).push(boxAt(this.bvh.boxes, node));
        return !isNear;
      });
    }
    return { inliers: union(inliers), outliers };
  }
}

/** For an eye in the inliers' surroundings: the box round the inliers, and round what of the outliers lies in them. */
export function inliersSeenFrom(eye: Vec3, { inliers, outliers }: Parting): Box | undefined {
  const reach = SURROUNDINGS * diagonalOf(inliers);
  const [low, high] = [perAxis((axis) => inliers.min[axis] - reach), perAxis((axis) => inliers.max[axis] + reach)];
  if (eye.some((value, axis) => value < low[axis] || value > high[axis])) return undefined;
  const parts = outliers.map(({ min, max }) => ({
    min: perAxis((axis) => Math.max(min[axis], low[axis])),
    max: perAxis((axis) => Math.min(max[axis], high[axis])),
  })).filter(({ min, max }) => min.every((start, axis) => start <= max[axis]));
  return union([inliers, ...parts]);
}
