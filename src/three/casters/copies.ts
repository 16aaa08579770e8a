// The instances among the casters that stand for one three.js object.
// @ts-types="@types/three/webgpu"
import { type BatchedMesh, type InstancedMesh, Matrix4, Mesh, type SkinnedMesh } from "three/webgpu";
import { allFinite } from "../../geometry/check.ts";
import type { Pose } from "../../geometry/mesh.ts";
import { rowsOf } from "../../geometry/place.ts";
import type { Casters } from "../../shadows/casters/casters.ts";
import { instancesIn } from "../internals.ts";
import { type Held, type Shape, versionOf } from "./shapes.ts";

interface Copy {
  shape: Shape;
  held: Held;
  instance: number;
  posed: boolean;
}

const MATRIX = new Matrix4();
/** Takes the weights of one instance's morph targets. */
const MORPHED = new Mesh();

/** Each bone's matrix in the mesh's own space. `Skeleton.update` is not called, as it would spoil motion vectors. */
function jointsOf({ skeleton: { bones, boneInverses }, bindMatrix, bindMatrixInverse }: SkinnedMesh): Float64Array {
  const joints = new Float64Array(16 * bones.length);
  bones.forEach((bone, i) => {
    MATRIX.copy(bindMatrixInverse);
    if (bone) MATRIX.multiply(bone.matrixWorld);
    joints.set(MATRIX.multiply(boneInverses[i]).multiply(bindMatrix).elements, 16 * i);
  });
  return joints;
}

export class Copies {
  /** The last walk that came to the object. */
  seenAt = -1;
  readonly #copies: Copy[] = [];
  #placed = 0;
  /** What a rigid object was like when it was last placed. */
  #last?: { shapes: readonly Shape[]; matrix: Matrix4; count: number; instances: unknown; version: number };

  constructor(readonly casters: Casters, readonly object: Mesh) {}

  /** Puts each of `shapes` where the object and its instances now are. For a batch they are by geometry's number. */
  place(shapes: readonly Shape[]): void {
    const { object } = this;
    this.#placed = 0;
    if ((object as BatchedMesh).isBatchedMesh) this.#placeBatch(object as BatchedMesh, shapes);
    else if (shapes.some(({ mesh }) => mesh.skin || mesh.morphs?.length)) this.#placeAll(shapes, true);
    else if (this.#isAsBefore(shapes)) return;
    else this.#placeAll(shapes, false);
    this.#keep(this.#placed);
  }

  #isAsBefore(shapes: readonly Shape[]): boolean {
    const { matrixWorld, count, instanceMatrix: instances } = this.object as InstancedMesh;
    const last = this.#last;
    const version = versionOf(instances);
    if (
      last && last.count === count && last.instances === instances && last.version === version &&
      last.matrix.equals(matrixWorld) && last.shapes.length === shapes.length &&
      shapes.every((shape, i) => shape === last.shapes[i])
    ) return true;
    this.#last = { shapes, matrix: (last?.matrix ?? new Matrix4()).copy(matrixWorld), count, instances, version };
    return false;
  }

  #placeAll(shapes: readonly Shape[], posed: boolean): void {
    const object = this.object as InstancedMesh & SkinnedMesh;
    const { matrixWorld, instanceMatrix, morphTexture, count, geometry } = object;
    const targets = geometry.morphAttributes.position?.length ?? 0;
    const pose: Pose | undefined = posed ? { joints: object.skeleton && jointsOf(object) } : undefined;
    if (posed) this.#last = undefined;
    for (let i = 0; i < Math.min(count, instanceMatrix?.count ?? 1); i++) {
      if (pose && targets > 0) {
        const weights = Array.from({ length: targets }, (_, k) => object.morphTargetInfluences?.[k] ?? 0);
        pose.weights = MORPHED.morphTargetInfluences = weights;
        if (morphTexture && count > 1) object.getMorphAt(i, MORPHED);
      }
      const matrix = instanceMatrix ? object.getMatrixAt(i, MATRIX).premultiply(matrixWorld) : matrixWorld;
      for (const shape of shapes) this.#place(shape, matrix, true, pose);
    }
  }

  #placeBatch(batch: BatchedMesh, shapes: readonly Shape[]): void {
    instancesIn(batch).forEach(({ active, visible, geometryIndex }, i) => {
      if (!active || !shapes[geometryIndex]) return;
      this.#place(shapes[geometryIndex], batch.getMatrixAt(i, MATRIX).premultiply(batch.matrixWorld), visible);
    });
  }

  #place(shape: Shape, { elements }: Matrix4, visible: boolean, pose?: Pose): void {
    const { casters } = this;
    // three.js draws nothing of what has a matrix that is not finite.
    if (!allFinite(elements)) return;
    const rows = rowsOf(elements);
    const before = this.#copies[this.#placed] as Copy | undefined;
    if (before?.shape === shape && before.posed === !!pose) casters.tlas.move(before.instance, rows);
    else {
      const held = shape.take(!!pose);
      try {
        this.#copies[this.#placed] = { shape, held, instance: casters.addInstance(held.id, rows), posed: !!pose };
      } catch (error) {
        shape.give(held);
        throw error;
      }
      if (before) this.#remove(before);
    }
    const { instance, held } = this.#copies[this.#placed++];
    casters.tlas.show(instance, visible);
    if (pose) casters.pose(held.id, pose);
  }

  #remove({ shape, held, instance }: Copy): void {
    this.casters.tlas.removeInstance(instance);
    shape.give(held);
  }

  #keep(count: number): void {
    while (this.#copies.length > count) this.#remove(this.#copies.pop()!);
  }

  /** Hides them until they are next placed. */
  hide(): void {
    this.#last = undefined;
    for (const { instance } of this.#copies) this.casters.tlas.show(instance, false);
  }

  clear(): void {
    this.#last = undefined;
    this.#keep(0);
  }
}
