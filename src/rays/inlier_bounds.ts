// A scene's bounds without its outliers: instances that are vastly larger or farther off than the rest, such as a
// planet.
import { type Box, centreOf, diagonalOf, perAxis, union, type Vec3 } from "../cascades/vector.ts";
import { boxAt } from "../geometry/transform.ts";

/**
 * An outlier reaches over 2 to this power times as far as all that is nearer. Cascades that spanned such a gap by a
 * formula would leave the inliers less than a texel.
 */
const GAP_OCTAVES = 14;
/** Within this many of its diagonals the inliers may shade an outlier, under a sun as low as 7°. */
const SURROUNDINGS = 8;
/** The middle of the inliers is found from at most this many instances. */
const SAMPLE = 256;

interface Instances {
  readonly sizes: Float32Array;
  boxOf(instance: number): Float64Array;
}

const lowerMedian = (values: number[]): number => values.sort((a, b) => a - b)[values.length - 1 >> 1];

/** For each of `members`, the octave of how far it reaches from the middle of the smaller ones. */
function octavesOf(instances: Instances, members: Uint32Array): Float32Array {
  const stride = Math.ceil(members.length / SAMPLE);
  const sample = members.filter((_, i) => i % stride === 0).sort((a, b) => instances.sizes[a] - instances.sizes[b]);
  const centres = [...sample.subarray(0, sample.length + 1 >> 1)].map((i) => centreOf(boxAt(instances.boxOf(i), 0)));
  const [x, y, z] = perAxis((axis) => lowerMedian(centres.map((centre) => centre[axis])));
  return new Float32Array(members.length).map((_, i) => {
    const box = instances.boxOf(members[i]);
    return Math.floor(Math.log2(Math.max(x - box[0], y - box[1], z - box[2], box[3] - x, box[4] - y, box[5] - z)));
  });
}

export class InlierBounds {
  #inliers: Box;

  private constructor(readonly instances: Instances, readonly outliers: ReadonlySet<number>, members: Uint32Array) {
    const inliers = members.filter((i) => !outliers.has(i));
    this.#inliers = boxAt(instances.boxOf(inliers[0]), 0);
    for (const instance of inliers) this.follow(instance);
  }

  /** The bounds of `members`, if at least half of them lie on the near side of a gap. */
  static of(instances: Instances, members: Uint32Array): InlierBounds | undefined {
    if (members.length < 2) return undefined;
    const octaves = octavesOf(instances, members);
    const sorted = octaves.toSorted();
    const isLast = (octave: number, i: number) =>
      2 * (i + 1) >= sorted.length && Number.isFinite(octave) && sorted[i + 1] - octave > GAP_OCTAVES;
    const last = sorted.find(isLast);
    if (last === undefined) return undefined;
    return new InlierBounds(instances, new Set(members.filter((_, i) => octaves[i] > last)), members);
  }

  /** Grows to hold an instance where it now is. */
  follow(instance: number): void {
    if (!this.outliers.has(instance)) this.#inliers = union([this.#inliers, boxAt(this.instances.boxOf(instance), 0)]);
  }

  get #surroundings(): Box {
    const { min, max } = this.#inliers;
    const reach = SURROUNDINGS * diagonalOf(this.#inliers);
    return { min: perAxis((axis) => min[axis] - reach), max: perAxis((axis) => max[axis] + reach) };
  }

  get outlierBoxes(): Box[] {
    return [...this.outliers].map((instance) => boxAt(this.instances.boxOf(instance), 0));
  }

  /** For an eye in the inliers' surroundings: the box round the inliers, and round what of the outliers lies in them. */
  seenFrom(eye: Vec3): Box | undefined {
    const around = this.#surroundings;
    if (eye.some((value, axis) => value < around.min[axis] || value > around.max[axis])) return undefined;
    const parts = this.outlierBoxes.map(({ min, max }) => ({
      min: perAxis((axis) => Math.max(min[axis], around.min[axis])),
      max: perAxis((axis) => Math.min(max[axis], around.max[axis])),
    })).filter(({ min, max }) => min.every((low, axis) => low <= max[axis]));
    return union([this.#inliers, ...parts]);
  }
}
