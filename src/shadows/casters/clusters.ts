// What is culled and drawn. A large mesh that stands in only one place is cut into many clusters, and any other mesh
// is a single one. A draw instance is a cluster in its place in the world. It has its instance's number if the cluster
// is a whole mesh, and otherwise the cluster's number plus `PART`.

import type { Plane } from "../../cascades/frustum.ts";
import type { Box } from "../../cascades/vector.ts";
import { type Arranged, plainRange } from "../../geometry/arrange.ts";
import { CLUSTER_TRIANGLES, type ClusterExtent } from "../../geometry/clusters.ts";
import type { IndexRange } from "../../geometry/enclosure.ts";
import { transformBox } from "../../geometry/transform.ts";
import { atLeast, Ids } from "../../gpu/heap.ts";
import type { Tlas } from "../../rays/tlas/tlas.ts";

const PART = 2 ** 29;

export interface Cluster extends IndexRange, ClusterExtent {
  mesh: number;
  /** Which of its mesh's clusters it is. A whole mesh has none. */
  part?: number;
  /** Its mesh's number, if its draws may be merged. The mesh then has one instance, so that says which matrix it has. */
  slot?: number;
  /** Whether its mesh is still being built, so that it has no edges, and no rays can hit it. */
  unbuilt: boolean;
}

export class Clusters {
  readonly list: Cluster[] = [];
  /** For each mesh. */
  readonly arranged: (Arranged | undefined)[] = [];
  /** It rises whenever a cluster is made or removed. `stamps` has its value when each was made. */
  version = 0;
  stamps: Float64Array = new Float64Array();
  /** The same, but they also rise when a cluster changes its shape. */
  shapeVersion = 0;
  shapeStamps: Float64Array = new Float64Array();
  /** For each mesh, its cluster as a whole, and its parts. */
  readonly #wholes: number[] = [];
  readonly #parts: number[][] = [];
  #partCount = 0;
  readonly #ids = new Ids();
  readonly #box = new Float64Array(6);
  #drawInstances: Uint32Array = new Uint32Array();

  constructor(readonly tlas: Tlas) {}

  /** Replaces a mesh's clusters. One that is `single` has no more than one instance. */
  set(mesh: number, arranged: Arranged, single: boolean, unbuilt: boolean): void {
    const { clustering, indices, ranges } = arranged;
    const { mesh: source, frame } = this.tlas.meshes[mesh]!;
    const triangleCount = source.indices.length / 3;
    // Copying the indices of a larger mesh costs more than its draw does.
    const slot = clustering || single && triangleCount <= CLUSTER_TRIANGLES ? mesh : undefined;
    const add = ({ start, indexCount, solid, enclosing, solids }: IndexRange, extent: ClusterExtent, part?: number) => {
      const id = this.#ids.take();
      const { box, firstTriangle, triangleCount } = extent;
      this.list[id] = {
        mesh,
        part,
        slot,
        unbuilt,
        box,
        firstTriangle,
        triangleCount,
        start,
        indexCount,
        solid,
        enclosing,
        solids,
      };
      (this.stamps = atLeast(this.stamps, id + 1))[id] = ++this.version;
      (this.shapeStamps = atLeast(this.shapeStamps, id + 1))[id] = ++this.shapeVersion;
      return id;
    };
    this.remove(mesh);
    this.arranged[mesh] = arranged;
    const whole = clustering ? plainRange(0, indices.length) : ranges[0];
    this.#wholes[mesh] = add(whole, { box: frame.box, firstTriangle: 0, triangleCount });
    this.#parts[mesh] = clustering?.list.map((extent, part) => add(ranges[part], extent, part)) ?? [];
    this.#partCount += this.#parts[mesh].length;
  }

  remove(mesh: number): void {
    if (!this.arranged[mesh]) return;
    for (const id of [...this.#parts[mesh], this.#wholes[mesh]]) this.#ids.give(id);
    this.#partCount -= this.#parts[mesh].length;
    this.arranged[mesh] = undefined;
    this.version++;
  }

  /** Follows a mesh that has been posed. Such a mesh is never cut into parts. */
  reshape(mesh: number): void {
    const id = this.#wholes[mesh];
    this.list[id].box = this.tlas.meshes[mesh]!.frame.box;
    this.shapeStamps[id] = ++this.shapeVersion;
  }

  clusterOf(drawInstance: number): number {
    return drawInstance < PART ? this.#wholes[this.tlas.instanceMeshes[drawInstance]] : drawInstance - PART;
  }

  instanceOf(drawInstance: number): number {
    return drawInstance < PART ? drawInstance : this.tlas.meshes[this.list[drawInstance - PART].mesh]!.firstInstance;
  }

  /** The world-space minima and maxima of a draw instance, or of another box in its mesh. The array is reused. */
  boxOf(drawInstance: number, box: Box = this.list[this.clusterOf(drawInstance)].box): Float64Array {
    transformBox(box, this.tlas.transforms, this.instanceOf(drawInstance), this.#box);
    return this.#box;
  }

  /** The draw instances of `instances`, less the clusters wholly outside one of `planes`. The array is reused. */
  drawInstancesOf(instances: Uint32Array, planes: readonly Plane[]): Uint32Array {
    if (this.#partCount === 0) return instances;
    const drawInstances = this.#drawInstances = atLeast(this.#drawInstances, instances.length + this.#partCount);
    let count = 0;
    for (const instance of instances) {
      const parts = this.#parts[this.tlas.instanceMeshes[instance]];
      if (parts.length === 0) drawInstances[count++] = instance;
      for (const part of parts) if (isWithin(this.boxOf(PART + part), planes)) drawInstances[count++] = PART + part;
    }
    return drawInstances.subarray(0, count);
  }
}

/** Tells a table of facts about clusters which of its entries are out of date. */
export class Freshness {
  #stamps: Float64Array = new Float64Array();

  /** Whether the entry for `cluster` is older than `stamps` says. It is taken to be renewed at once. */
  renews(cluster: number, stamps: Float64Array): boolean {
    if (this.#stamps[cluster] === stamps[cluster]) return false;
    (this.#stamps = atLeast(this.#stamps, stamps.length))[cluster] = stamps[cluster];
    return true;
  }
}

function isWithin(box: Float64Array, planes: readonly Plane[]): boolean {
  return planes.every(({ normal: [x, y, z], offset }) =>
    x * box[x > 0 ? 3 : 0] + y * box[y > 0 ? 4 : 1] + z * box[z > 0 ? 5 : 2] + offset >= 0
  );
}
