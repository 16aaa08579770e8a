// What is culled and drawn. A large mesh that stands in only one place is cut into many clusters, and any other mesh
// is a single one. A draw instance is a cluster in its place in the world. Whole meshes and their instances keep their
// own numbers in both lists, and the parts of large meshes come after them.
import type { Plane } from "../../cascades/frustum.ts";
import type { Box } from "../../cascades/vector.ts";
import { CLUSTER_TRIANGLES, type ClusterExtent, type Clustering, clusteringOf } from "../../geometry/clusters.ts";
import { type Enclosure, enclosureOf, type IndexRange, indicesOf } from "../../geometry/enclosure.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { sortByKey } from "../../geometry/sort.ts";
import { transformBox } from "../../geometry/transform.ts";
import { atLeast } from "../../gpu/resources.ts";
import { isCutOut } from "../../rays/alpha_masks.ts";
import type { Tlas } from "../../rays/tlas.ts";

/** A mesh with fewer clusters than this gains less from them than they cost. */
const LEAST_CLUSTERS = 16;

export interface Cluster extends IndexRange, ClusterExtent {
  mesh: number;
}

/** A mesh's triangles in the order of its clusters. Only an opaque caster has them `welded`. */
export interface Arranged extends Omit<Partial<Enclosure>, "ranges"> {
  indices: Uint32Array;
  clustering?: Clustering;
  /** If it has clusters, the number of the first one's cluster. */
  firstCluster: number;
  /** Its number, if its draws may be merged. It then has one instance, so the number says which matrix is its own. */
  slot?: number;
}

const plainRange = (start: number, end: number): IndexRange => ({
  start,
  indexCount: end - start,
  solid: 0,
  enclosing: 0,
});

function makeCluster(mesh: number, range: IndexRange, { box, firstTriangle, triangleCount }: ClusterExtent): Cluster {
  const { start, indexCount, solid, enclosing, solids } = range;
  return { mesh, box, firstTriangle, triangleCount, start, indexCount, solid, enclosing, solids };
}

function arrange(mesh: Mesh, clustering?: Clustering): Partial<Enclosure> & Pick<Enclosure, "indices" | "ranges"> {
  // Holes let light reach the far faces of anything, so cut-outs enclose nothing.
  if (mesh.casts !== false && !isCutOut(mesh)) return enclosureOf(mesh, clustering);
  if (!clustering) return { indices: mesh.indices, ranges: [plainRange(0, mesh.indices.length)] };
  const { order, starts } = sortByKey(
    clustering.of.length,
    clustering.list.length,
    (triangle) => clustering.of[triangle],
  );
  return {
    indices: indicesOf(mesh.indices, order),
    ranges: clustering.list.map((_, i) => plainRange(3 * starts[i], 3 * starts[i + 1])),
  };
}

export class Clusters {
  readonly list: Cluster[];
  readonly arranged: readonly Arranged[];
  /** For each cluster, its mesh's instance. */
  readonly #instances: number[] = [];
  readonly #box = new Float64Array(6);
  #drawInstances: Uint32Array = new Uint32Array();

  /** Draws can be merged only from meshes whose indices take at most `mostBytes`, so larger ones stay whole. */
  constructor(readonly tlas: Tlas, mostBytes: number) {
    const { meshes, instanceMeshes, meshBoxes } = tlas;
    const [uses, lastUses] = [new Uint32Array(meshes.length), new Uint32Array(meshes.length)];
    instanceMeshes.forEach((mesh, instance) => {
      uses[mesh]++;
      lastUses[mesh] = instance;
    });
    const list = this.list = new Array<Cluster>(meshes.length);
    this.arranged = meshes.map((source, mesh) => {
      const triangleCount = source.indices.length / 3;
      const single = uses[mesh] === 1 && source.indices.byteLength <= mostBytes;
      const clustering = single && triangleCount > LEAST_CLUSTERS * CLUSTER_TRIANGLES
        ? clusteringOf(source)
        : undefined;
      const { welded, indices, ranges, inSolid } = arrange(source, clustering);
      // Copying the indices of a larger mesh costs more than its draw does.
      const slot = clustering || single && triangleCount <= CLUSTER_TRIANGLES ? mesh : undefined;
      const firstCluster = list.length;
      const whole = clustering ? plainRange(0, indices.length) : ranges[0];
      list[mesh] = makeCluster(mesh, whole, { box: meshBoxes[mesh], firstTriangle: 0, triangleCount });
      clustering?.list.forEach((extent, i) => {
        list.push(makeCluster(mesh, ranges[i], extent));
        this.#instances.push(lastUses[mesh]);
      });
      return { welded, indices, inSolid, clustering, firstCluster, slot };
    });
  }

  clusterOf(drawInstance: number): number {
    const { instanceMeshes, meshes } = this.tlas;
    return drawInstance < instanceMeshes.length
      ? instanceMeshes[drawInstance]
      : drawInstance - instanceMeshes.length + meshes.length;
  }

  instanceOf(drawInstance: number): number {
    const { length } = this.tlas.instanceMeshes;
    return drawInstance < length ? drawInstance : this.#instances[drawInstance - length];
  }

  /** What a cluster's draws may be merged by. */
  mergingOf(cluster: number): { slot?: number; partial: boolean } {
    const { mesh } = this.list[cluster];
    return { slot: this.arranged[mesh].slot, partial: cluster !== mesh };
  }

  /** The world-space minima and maxima of a draw instance, or of another box in its mesh. The array is reused. */
  boxOf(drawInstance: number, box: Box = this.list[this.clusterOf(drawInstance)].box): Float64Array {
    transformBox(box, this.tlas.transforms, this.instanceOf(drawInstance), this.#box);
    return this.#box;
  }

  /** The draw instances of `instances`, less the clusters wholly outside one of `planes`. The array is reused. */
  drawInstancesOf(instances: Uint32Array, planes: readonly Plane[]): Uint32Array {
    if (this.#instances.length === 0) return instances;
    const { instanceMeshes, meshes } = this.tlas;
    const drawInstances = this.#drawInstances = atLeast(this.#drawInstances, instances.length + this.#instances.length);
    let count = 0;
    for (const instance of instances) {
      const { clustering, firstCluster } = this.arranged[instanceMeshes[instance]];
      if (!clustering) drawInstances[count++] = instance;
      const first = firstCluster - meshes.length + instanceMeshes.length;
      for (let drawInstance = first; drawInstance < first + (clustering?.list.length ?? 0); drawInstance++) {
        if (isWithin(this.boxOf(drawInstance), planes)) drawInstances[count++] = drawInstance;
      }
    }
    return drawInstances.subarray(0, count);
  }
}

function isWithin(box: Float64Array, planes: readonly Plane[]): boolean {
  return planes.every(({ normal: [x, y, z], offset }) =>
    x * box[x > 0 ? 3 : 0] + y * box[y > 0 ? 4 : 1] + z * box[z > 0 ? 5 : 2] + offset >= 0
  );
}
