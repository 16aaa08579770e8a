import { subtract } from "../../cascades/vector.ts";
import { TRANSFORM_LENGTH, type Triangles } from "../../geometry/mesh.ts";
import { type FullPose, posedVertex } from "../../geometry/pose.ts";
import { eachInSteps, type Steps } from "../../geometry/steps.ts";
import { pivotOf } from "../../geometry/transform.ts";
import type { MeshRange } from "../../gpu/mesh_buffers.ts";
import type { TableData } from "../../gpu/table.ts";
import { gridOver, type Level } from "../../rays/mesh_level.ts";
import type { MeshFrame } from "../../rays/tlas/placed_mesh.ts";
import { SHADERS } from "../shaders.ts";
import type { RestMesh, StoredPlan } from "./rest_mesh.ts";

const POSE_HEADER = SHADERS.constant("shadows/posing/poses", "POSE_HEADER");

/** Vertices on the GPU that follow a pose. They start with the position. The others count floats, and 0 is none. */
export interface VertexTarget {
  range: MeshRange;
  normalAt?: number;
  reachAt?: number;
}

/** One mesh's pose, and all that follows it on the GPU. */
export class PosedMesh {
  readonly pose: FullPose;
  frame!: MeshFrame;
  stretch = 1;
  /** The vertices that the maps draw, which the edges and the BVH are made from; and any that others draw. */
  casting?: VertexTarget;
  readonly others: VertexTarget[] = [];
  /** Its level of the BVH, and the tree that the level is refitted by. That is its own once it has been rebuilt. */
  traced?: { level: Level; tree: StoredPlan };
  /** Its first entry in the table of edges. */
  firstEdgeEntry?: number;

  constructor(readonly rest: RestMesh) {
    this.pose = rest.newPose();
    this.refresh();
  }

  /** Finds the frame for the present pose. */
  refresh(): void {
    const { box, mirrored, stretch } = this.rest.bounds.extentIn(this.pose);
    const pivot = pivotOf(box);
    const min = subtract(box.min, pivot), max = subtract(box.max, pivot);
    this.stretch = stretch;
    this.frame = {
      box: mirrored ? { min: [-max[0], min[1], min[2]], max: [-min[0], max[1], max[2]] } : { min, max },
      pivot,
      mirrored,
    };
  }

  /** How far into its pose the joints start, and how long the pose is, in entries. */
  get jointsAt(): number {
    return POSE_HEADER + this.pose.weights.length;
  }

  get poseEntries(): number {
    return this.jointsAt + this.pose.joints.length / 4;
  }

  /** Writes the pose as `poses.wesl` describes it. */
  writePose({ words, floats }: TableData, entry: number): void {
    const { weights } = this.pose;
    const { origin, scale } = gridOver(this.frame.box);
    const at = 4 * entry;
    let morphs = 0;
    for (let target = 0; target < weights.length; target++) {
      if (weights[target] === 0) continue;
      const word = at + 4 * (POSE_HEADER + morphs++);
      words[word] = this.rest.morphEntry(target);
      floats[word + 1] = weights[target];
    }
    for (let axis = 0; axis < 3; axis++) {
      floats[at + axis] = origin[axis];
      floats[at + 4 + axis] = scale[axis];
    }
    floats[at + 3] = this.stretch;
    words[at + 7] = morphs;
    this.#writeJoints(floats, at + 4 * this.jointsAt);
  }

  /** The joints lead from the rest mesh's pivot to the frame, so that their numbers are small. */
  #writeJoints(floats: Float32Array, at: number): void {
    const { joints } = this.pose;
    const { pivot, mirrored } = this.frame;
    const { 0: x, 1: y, 2: z } = this.rest.pivot;
    for (let row = 0; row < 3; row++) {
      const sign = mirrored && row === 0 ? -1 : 1, offset = pivot[row];
      for (let i = 4 * row; i < joints.length; i += TRANSFORM_LENGTH) {
        floats[at + i] = sign * joints[i];
        floats[at + i + 1] = sign * joints[i + 1];
        floats[at + i + 2] = sign * joints[i + 2];
        floats[at + i + 3] = sign * (joints[i] * x + joints[i + 1] * y + joints[i + 2] * z + joints[i + 3] - offset);
      }
    }
  }

  /** Its vertices as they now are, measured from the frame's pivot. Later poses do not disturb the work. */
  *snapshot(): Steps<Triangles> {
    const mesh = { ...this.rest.mesh, positions: this.rest.mesh.positions.slice() };
    const pose = { joints: this.pose.joints.slice(), weights: this.pose.weights.slice() };
    const { pivot } = this.frame;
    const positions = new Float32Array(mesh.positions.length);
    yield* eachInSteps(positions.length / 3, (v) => positions.set(subtract(posedVertex(mesh, pose, v), pivot), 3 * v));
    return { positions, indices: mesh.indices };
  }

  /** Gives up its tree, if that is its own. */
  freeTree(): void {
    if (this.traced && this.traced.tree !== this.rest.tree) this.rest.table.free(this.traced.tree.entry);
  }
}
