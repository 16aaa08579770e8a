// What is culled and drawn. A piece is a whole mesh or, for a large mesh that stands in only one place, a cluster of
// it. An item is a piece in its place. Whole meshes and their instances keep their own numbers; clusters come after.
import type { Plane } from "../../cascades/frustum.ts";
import type { Box } from "../../cascades/vector.ts";
import { type Cluster, CLUSTER_TRIANGLES, type Clusters, clustersOf } from "../../geometry/clusters.ts";
import { type Enclosure, enclosureOf, indicesOf, type Run } from "../../geometry/enclosure.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { sortByKey } from "../../geometry/sort.ts";
import { transformBox } from "../../geometry/transform.ts";
import { atLeast } from "../../gpu/resources.ts";
import { isCutOut } from "../../rays/alpha_masks.ts";
import type { InstanceTree } from "../../rays/instance_tree.ts";

/** A mesh with fewer clusters than this gains less from them than they cost. */
const LEAST_CLUSTERS = 16;

export interface Piece extends Run, Cluster {
  mesh: number;
}

/** A mesh's triangles in the order of its pieces. Only an opaque caster has them `welded`. */
export interface Arranged extends Omit<Partial<Enclosure>, "runs"> {
  indices: Uint32Array;
  clusters?: Clusters;
  /** If it has clusters, the number of the first one's piece. */
  firstCluster: number;
  /** Its number, if its draws may be merged. It then has one instance, so the number says which matrix is its own. */
  slot?: number;
}

const plainRun = (start: number, end: number): Run => ({ start, indexCount: end - start, solid: 0, enclosing: 0 });

function makePiece(mesh: number, run: Run, { box, firstTriangle, triangleCount }: Cluster): Piece {
  const { start, indexCount, solid, enclosing, solids } = run;
  return { mesh, box, firstTriangle, triangleCount, start, indexCount, solid, enclosing, solids };
}

function arrange(mesh: Mesh, clusters?: Clusters): Partial<Enclosure> & Pick<Enclosure, "indices" | "runs"> {
  // Holes let light reach the far faces of anything, so cut-outs enclose nothing.
  if (mesh.casts !== false && !isCutOut(mesh)) return enclosureOf(mesh, clusters);
  if (!clusters) return { indices: mesh.indices, runs: [plainRun(0, mesh.indices.length)] };
  const { order, starts } = sortByKey(clusters.of.length, clusters.list.length, (triangle) => clusters.of[triangle]);
  return {
    indices: indicesOf(mesh.indices, order),
    runs: clusters.list.map((_, i) => plainRun(3 * starts[i], 3 * starts[i + 1])),
  };
}

export class Pieces {
  readonly list: Piece[];
  readonly arranged: readonly Arranged[];
  /** For each cluster, its mesh's instance. */
  readonly #instances: number[] = [];
  readonly #box = new Float64Array(6);
  #items: Uint32Array = new Uint32Array();

  /** Draws can be merged only from meshes whose indices take at most `mostBytes`, so larger ones stay whole. */
  constructor(readonly tree: InstanceTree, mostBytes: number) {
    const { meshes, instanceMeshes, meshBoxes } = tree;
    const [uses, lastUses] = [new Uint32Array(meshes.length), new Uint32Array(meshes.length)];
    instanceMeshes.forEach((mesh, instance) => {
      uses[mesh]++;
      lastUses[mesh] = instance;
    });
    const list = this.list = new Array<Piece>(meshes.length);
    this.arranged = meshes.map((source, mesh) => {
      const triangleCount = source.indices.length / 3;
      const single = uses[mesh] === 1 && source.indices.byteLength <= mostBytes;
      const clusters = single && triangleCount > LEAST_CLUSTERS * CLUSTER_TRIANGLES ? clustersOf(source) : undefined;
      const { welded, indices, runs, inSolid } = arrange(source, clusters);
      // Copying the indices of a larger mesh costs more than its draw does.
      const slot = clusters || single && triangleCount <= CLUSTER_TRIANGLES ? mesh : undefined;
      const firstCluster = list.length;
      const whole = clusters ? plainRun(0, indices.length) : runs[0];
      list[mesh] = makePiece(mesh, whole, { box: meshBoxes[mesh], firstTriangle: 0, triangleCount });
      clusters?.list.forEach((cluster, i) => {
        list.push(makePiece(mesh, runs[i], cluster));
        this.#instances.push(lastUses[mesh]);
      });
      return { welded, indices, inSolid, clusters, firstCluster, slot };
    });
  }

  pieceOf(item: number): number {
    const { instanceMeshes, meshes } = this.tree;
    return item < instanceMeshes.length ? instanceMeshes[item] : item - instanceMeshes.length + meshes.length;
  }

  instanceOf(item: number): number {
    const { length } = this.tree.instanceMeshes;
    return item < length ? item : this.#instances[item - length];
  }

  /** What a piece's draws may be merged by. */
  mergingOf(piece: number): { slot?: number; cluster: boolean } {
    const { mesh } = this.list[piece];
    return { slot: this.arranged[mesh].slot, cluster: piece !== mesh };
  }

  /** The world-space minima and maxima of an item, or of another box in its mesh. The array is reused. */
  boxOf(item: number, box: Box = this.list[this.pieceOf(item)].box): Float64Array {
    transformBox(box, this.tree.transforms, this.instanceOf(item), this.#box);
    return this.#box;
  }

  /** The items of `instances`, less the clusters that lie wholly outside one of `planes`. The array is reused. */
  itemsOf(instances: Uint32Array, planes: readonly Plane[]): Uint32Array {
    if (this.#instances.length === 0) return instances;
    const { instanceMeshes, meshes } = this.tree;
    const items = this.#items = atLeast(this.#items, instances.length + this.#instances.length);
    let count = 0;
    for (const instance of instances) {
      const { clusters, firstCluster } = this.arranged[instanceMeshes[instance]];
      if (!clusters) items[count++] = instance;
      const first = firstCluster - meshes.length + instanceMeshes.length;
      for (let item = first; item < first + (clusters?.list.length ?? 0); item++) {
        if (isWithin(this.boxOf(item), planes)) items[count++] = item;
      }
    }
    return items.subarray(0, count);
  }
}

function isWithin(box: Float64Array, planes: readonly Plane[]): boolean {
  return planes.every(({ normal: [x, y, z], offset }) =>
    x * box[x > 0 ? 3 : 0] + y * box[y > 0 ? 4 : 1] + z * box[z > 0 ? 5 : 2] + offset >= 0
  );
}
