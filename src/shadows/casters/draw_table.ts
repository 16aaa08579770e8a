// How each cluster is drawn, in flat arrays, since a frame may read tens of thousands of them in no order.
import type { MeshPart } from "../../geometry/enclosure.ts";
import type { Draw, Look } from "../../gpu/draws/steps.ts";
import { atLeast } from "../../gpu/heap.ts";
import { SHADERS } from "../shaders.ts";
import { type Cluster, type Clusters, Freshness } from "./clusters.ts";
import type { Batch } from "./draw_list.ts";

const DRAW_WORDS = SHADERS.constant("shadows/casters/candidates", "DRAW_WORDS");
/** The most parts that a cluster has. */
const PARTS = 2;
/** A cluster's words: its base vertex, its slot or -1, 1 for a cluster, and each part's first index and count. */
const WORDS = 3 + 2 * PARTS;

/** Where a draw's arguments lie within its set, in bytes: first one that clears a map, then two for each batch. */
export const drawOffset = (batch: number, part = 0): number => 4 * DRAW_WORDS * (1 + PARTS * batch + part);

/** The batch whose arguments lie at `offset`. */
export const batchAt = (offset: number): number => Math.floor((offset / (4 * DRAW_WORDS) - 1) / PARTS);

export interface ClusterDraws {
  baseVertex: number;
  parts: readonly MeshPart[];
  /** Set if its draws may be merged. */
  slot?: number;
}

export class DrawTable {
  #words: Int32Array = new Int32Array();
  readonly #freshness = new Freshness();

  /** `drawsOf` is asked about a cluster when it is first drawn. */
  constructor(readonly clusters: Clusters, readonly drawsOf: (cluster: Cluster) => ClusterDraws) {}

  /** The words of all the clusters, with those of `cluster` up to date. */
  #wordsFor(cluster: number): Int32Array {
    const { list, stamps } = this.clusters;
    if (!this.#freshness.renews(cluster, stamps)) return this.#words;
    const { baseVertex, parts, slot = -1 } = this.drawsOf(list[cluster]);
    const words = this.#words = atLeast(this.#words, WORDS * stamps.length);
    const runs = parts.flatMap((part) => [part.firstIndex, part.indexCount]);
    words.fill(0, WORDS * cluster, WORDS * (cluster + 1));
    words.set([baseVertex, slot, Number(list[cluster].part !== undefined), ...runs], WORDS * cluster);
    return words;
  }

  /** Writes a set of indirect draws for `batches`, with no instances yet. */
  writeArguments(batches: readonly Batch[], set: Uint32Array): void {
    set.fill(0, 0, drawOffset(batches.length) / 4);
    // One triangle, which clears a map.
    set.set([3, 1]);
    batches.forEach(({ cluster }, i) => {
      const words = this.#wordsFor(cluster);
      for (let part = 0; part < PARTS; part++) {
        const at = drawOffset(i, part) / 4;
        set[at] = words[WORDS * cluster + 4 + 2 * part];
        set[at + 2] = words[WORDS * cluster + 3 + 2 * part];
        set[at + 3] = words[WORDS * cluster];
      }
    });
  }

  /** Gives a function that lists the draws of batches. `lookOf` is asked once for each part and handedness. */
  lister<L extends Look>(
    lookOf: (cluster: Cluster, cull: GPUCullMode, mirrored: boolean) => L,
  ): (batches: readonly Batch[]) => Draw<L>[] {
    const shared = sharing<L>();
    const looks: (L | undefined)[] = [];
    const freshness = new Freshness();
    return (batches) => {
      const { list, stamps } = this.clusters;
      const draws: Draw<L>[] = [];
      while (looks.length < 2 * PARTS * list.length) looks.push(undefined);
      batches.forEach(({ cluster, mirrored, first, count, pancaked }, i) => {
        const words = this.#wordsFor(cluster);
        const at = WORDS * cluster;
        const slot = words[at + 1] < 0 || pancaked ? undefined : words[at + 1];
        if (freshness.renews(cluster, stamps)) looks.fill(undefined, 2 * PARTS * cluster, 2 * PARTS * (cluster + 1));
        for (let part = 0; part < PARTS && words[at + 4 + 2 * part] > 0; part++) {
          const look = looks[2 * (PARTS * cluster + part) + Number(mirrored)] ??= shared(
            lookOf(list[cluster], this.drawsOf(list[cluster]).parts[part].cull, mirrored),
          );
          const firstIndex = words[at + 3 + 2 * part], indexCount = words[at + 4 + 2 * part];
          const baseVertex = words[at], partial = words[at + 2] === 1, offset = drawOffset(i, part);
          draws.push({ look, firstIndex, indexCount, baseVertex, first, count, offset, slot, partial });
        }
      });
      return draws;
    };
  }
}

/** Gives a function that returns one object for all those whose fields are the same. */
function sharing<T extends object>(): (fields: T) => T {
  const ids = new Map<unknown, number>();
  const known = new Map<string, T>();
  return (fields) => {
    const key = Object.values(fields).map((value) => ids.get(value) ?? ids.set(value, ids.size).get(value)).join();
    return known.get(key) ?? known.set(key, fields).get(key)!;
  };
}
