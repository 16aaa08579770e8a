// Groups instances by mesh, and writes each one's matrix for an instance-rate vertex buffer.
import { type LightBasis, toWorld } from "../../cascades/light.ts";
import { type Box, centreOf, dot, scale, type Vec3 } from "../../cascades/vector.ts";
import { atLeast } from "../../gpu/resources.ts";
import type { InstanceTree } from "../../rays/instance_tree.ts";
import { TRANSFORM_LENGTH } from "../../scene/scene.ts";
import { isMirrored } from "../../scene/transform.ts";

export const RECORD_BYTES = TRANSFORM_LENGTH * 4;

/** Shader locations 1 to 3 receive the rows of an instance's matrix. */
export const RECORD_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: RECORD_BYTES,
  stepMode: "instance",
  attributes: [0, 1, 2].map((row) => ({ shaderLocation: 1 + row, offset: 16 * row, format: "float32x4" })),
};

/**
 * Each caster is moved away from the sun by this share of its own size, so that rounding cannot make it shade itself. A
 * vertex passes through two or three roundings of 2⁻²³ of that size, and a slope makes them a few times larger in depth.
 */
export const CASTER_PUSH = 1.2e-6;

/** One draw call: `count` records from `first` on. */
export interface Batch {
  mesh: number;
  mirrored: boolean;
  first: number;
  count: number;
  /** Set when it draws casters a second time, in front of a map that is cut. */
  squashed?: boolean;
}

/** The rows of the 3×4 matrix that measures points from `origin` along `axes`. */
export const rowsAbout = (axes: readonly Vec3[], origin: Vec3): number[] =>
  axes.flatMap((axis) => [...axis, -dot(axis, origin)]);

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
  readonly #batchOfKey: (Batch | undefined)[];
  #keys: Uint32Array = new Uint32Array();

  /** Each instance is moved along the third row by the share `push` of its own size. */
  constructor(readonly tree: InstanceTree, readonly push = 0) {
    this.#batchOfKey = Array.from({ length: 2 * tree.meshes.length });
  }

  clear(): void {
    this.length = 0;
  }

  /** Adds `instances` as seen through the 3×4 matrix `rows`. Batches, and the instances in each, keep their order. */
  add(instances: Uint32Array, rows: readonly number[], instancing: boolean): Batch[] {
    const { instanceMeshes, transforms, sizes } = this.tree;
    const push = this.push * Math.hypot(rows[8], rows[9], rows[10]);
    const batches: Batch[] = [];
    const keys = this.#keys = atLeast(this.#keys, instances.length);
    for (let i = 0; i < instances.length; i++) {
      const mesh = instanceMeshes[instances[i]];
      const mirrored = isMirrored(transforms, instances[i]);
      const key = keys[i] = 2 * mesh + Number(mirrored);
      if (!this.#batchOfKey[key]) batches.push(this.#batchOfKey[key] = { mesh, mirrored, first: 0, count: 0 });
      this.#batchOfKey[key]!.count++;
    }
    const before = this.records;
    this.records = atLeast(before, (this.length + instances.length) * TRANSFORM_LENGTH);
    if (this.records !== before) this.records.set(before);
    for (const batch of batches) {
      batch.first = this.length;
      this.length += batch.count;
      batch.count = 0;
    }
    for (let i = 0; i < instances.length; i++) {
      const batch = this.#batchOfKey[keys[i]]!;
      this.#write(batch.first + batch.count++, instances[i], rows, push * sizes[instances[i]]);
    }
    for (const { mesh, mirrored } of batches) this.#batchOfKey[2 * mesh + Number(mirrored)] = undefined;
    if (instancing) return batches;
    return batches.flatMap((batch) =>
      Array.from({ length: batch.count }, (_, i) => ({ ...batch, first: batch.first + i, count: 1 }))
    );
  }

  #write(record: number, instance: number, rows: readonly number[], push: number): void {
    const m = this.tree.transforms;
    const from = instance * TRANSFORM_LENGTH;
    const to = record * TRANSFORM_LENGTH;
    for (let row = 0; row < TRANSFORM_LENGTH; row += 4) {
      for (let column = 0; column < 4; column++) {
        const at = from + column;
        this.records[to + row + column] = rows[row] * m[at] + rows[row + 1] * m[at + 4] + rows[row + 2] * m[at + 8] +
          (column === 3 ? rows[row + 3] + (row === 8 ? push : 0) : 0);
      }
    }
  }
}
