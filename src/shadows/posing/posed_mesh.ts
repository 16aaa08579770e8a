import { subtract } from "../../cascades/vector.ts";
import type { Triangles } from "../../geometry/mesh.ts";
import { type FullPose, posedVertex } from "../../geometry/pose.ts";
import { eachInSteps, type Steps } from "../../geometry/steps.ts";
import { pivotOf } from "../../geometry/transform.ts";
import type { MeshRange } from "../../gpu/mesh_buffers.ts";
import type { Level } from "../../rays/mesh_level.ts";
import type { MeshFrame } from "../../rays/tlas/placed_mesh.ts";
import type { RestMesh, StoredPlan } from "./rest_mesh.ts";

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
    const [min, max] = [subtract(box.min, pivot), subtract(box.max, pivot)];
    this.stretch = stretch;
    this.frame = {
      box: mirrored ? { min: [-max[0], min[1], min[2]], max: [-min[0], max[1], max[2]] } : { min, max },
      pivot,
      mirrored,
    };
  }

  /** Writes the joints' rows from `at` on. They lead from the rest mesh's pivot to the frame, so they are small. */
  writeJoints(floats: Float32Array, at: number): void {
    const { joints } = this.pose;
    const { pivot, mirrored } = this.frame;
    const [x, y, z] = this.rest.pivot;
    for (let i = 0, row = 0; i < joints.length; i += 4, row = (row + 1) % 3) {
      const sign = mirrored && row === 0 ? -1 : 1;
      floats[at + i] = sign * joints[i];
      floats[at + i + 1] = sign * joints[i + 1];
      floats[at + i + 2] = sign * joints[i + 2];
      floats[at + i + 3] = sign * (joints[i] * x + joints[i + 1] * y + joints[i + 2] * z + joints[i + 3] - pivot[row]);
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
