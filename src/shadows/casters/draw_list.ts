// Groups draw instances by cluster, and writes each one's matrix for an instance-rate vertex buffer.
import { type LightBasis, toWorld } from "../../cascades/light.ts";
import { type Box, centreOf, dot, scale, type Vec3 } from "../../cascades/vector.ts";
import { TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import { isMirrored } from "../../geometry/transform.ts";
import { atLeast } from "../../gpu/heap.ts";
import { GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import type { Clusters } from "./clusters.ts";

/** The draws of one cluster: `count` records from `first` on. */
export interface Batch {
  cluster: number;
  mirrored: boolean;
  first: number;
  count: number;
  /** Set when it draws casters a second time, in front of a map that is cut. */
  pancaked?: boolean;
}

/** The rows of the 3×4 matrix that measures points from `origin` along `axes`. */
export function rowsAbout(axes: readonly Vec3[], origin: Vec3): number[] {
  const rows = [];
  for (const axis of axes) rows.push(axis[0], axis[1], axis[2], -dot(axis, origin));
  return rows;
}

/** The rows that draw the light-space `box` into a map. */
export function clipFromWorld(basis: LightBasis, box: Box): number[] {
  const [x, y] = centreOf(box);
  const axes = [2, -2, 1].map((span, axis) => scale(basis[axis], span / (box.max[axis] - box.min[axis])));
  return rowsAbout(axes, toWorld(basis, [x, y, box.min[2]]));
}

/** Matrices are multiplied here in double precision, so the GPU sees only small numbers. */
export class DrawList {
  records: Float32Array = new Float32Array();
  /** Records written since `clear`. */
  length = 0;
  readonly #batchOfKey: (Batch | undefined)[] = [];
  readonly #buffer: GrowingBuffer;
  #keys: Uint32Array = new Uint32Array();

  constructor(resources: Resources, readonly clusters: Clusters) {
    this.#buffer = new GrowingBuffer(resources, "instances' matrices", GPUBufferUsage.VERTEX | GPUBufferUsage.STORAGE);
  }

  upload(): GPUBuffer {
    return this.#buffer.write(this.records, this.length * TRANSFORM_LENGTH);
  }

  clear(): void {
    this.length = 0;
  }

  /** Adds `drawInstances` as seen through the 3×4 matrix `rows`. Batches and their members keep their order. */
  add(drawInstances: Uint32Array, rows: readonly number[], instancing: boolean): Batch[] {
    const { clusters } = this;
    const { transforms } = clusters.tlas;
    const batches: Batch[] = [];
    while (this.#batchOfKey.length < 2 * clusters.list.length) this.#batchOfKey.push(undefined);
    const keys = this.#keys = atLeast(this.#keys, drawInstances.length);
    for (let i = 0; i < drawInstances.length; i++) {
      const cluster = clusters.clusterOf(drawInstances[i]);
      const mirrored = isMirrored(transforms, clusters.instanceOf(drawInstances[i]));
      const key = keys[i] = 2 * cluster + Number(mirrored);
      if (!this.#batchOfKey[key]) batches.push(this.#batchOfKey[key] = { cluster, mirrored, first: 0, count: 0 });
      this.#batchOfKey[key]!.count++;
    }
    this.records = atLeast(this.records, (this.length + drawInstances.length) * TRANSFORM_LENGTH);
    for (const batch of batches) {
      batch.first = this.length;
      this.length += batch.count;
      batch.count = 0;
    }
    for (let i = 0; i < drawInstances.length; i++) {
      const batch = this.#batchOfKey[keys[i]]!;
      const instance = clusters.instanceOf(drawInstances[i]);
      this.#write(batch.first + batch.count++, instance, rows);
    }
    for (const { cluster, mirrored } of batches) this.#batchOfKey[2 * cluster + Number(mirrored)] = undefined;
    if (instancing) return batches;
    return batches.flatMap((batch) =>
      Array.from({ length: batch.count }, (_, i) => ({ ...batch, first: batch.first + i, count: 1 }))
    );
  }

  #write(record: number, instance: number, rows: readonly number[]): void {
    const m = this.clusters.tlas.transforms;
    const from = instance * TRANSFORM_LENGTH;
    const to = record * TRANSFORM_LENGTH;
    const { records } = this;
    for (let row = 0; row < TRANSFORM_LENGTH; row += 4) {
      const x = rows[row], y = rows[row + 1], z = rows[row + 2];
      records[to + row] = x * m[from] + y * m[from + 4] + z * m[from + 8];
      records[to + row + 1] = x * m[from + 1] + y * m[from + 5] + z * m[from + 9];
      records[to + row + 2] = x * m[from + 2] + y * m[from + 6] + z * m[from + 10];
      records[to + row + 3] = x * m[from + 3] + y * m[from + 7] + z * m[from + 11] +
        rows[row + 3];
    }
  }
}
