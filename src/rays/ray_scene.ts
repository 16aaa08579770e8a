// The two-level BVH on the GPU. A shared mesh is stored once.

import { perAxis, subtract, type Vec3 } from "../cascades/vector.ts";
import { isCutOut } from "../geometry/mesh.ts";
import type { Steps } from "../geometry/steps.ts";
import type { Resources } from "../gpu/resources.ts";
import { Table } from "../gpu/table.ts";
import type { AlphaMasks } from "./alpha_masks.ts";
import { gridOver, type Level, type MeshTree, nodeCountOf, packLevel, TOP_BIT, triangleAfter } from "./mesh_level.ts";
import type { Tlas } from "./tlas/tlas.ts";
import { TopLevel } from "./tlas/top_level.ts";

/** An eye as `traversal.wesl` wants it: relative to the tree's origin, in two floats for each axis. */
export function anchorAt(eye: Vec3, tlas: Tlas): { anchor: Vec3; anchorRest: Vec3 } {
  const anchor = subtract(eye, tlas.origin);
  return { anchor, anchorRest: perAxis((axis) => anchor[axis] - Math.fround(anchor[axis])) };
}

export class RayScene {
  readonly table: Table;
  readonly top: TopLevel;
  /** For each mesh that rays can hit. */
  readonly levels: (Level | undefined)[] = [];
  /** Where each mesh's range of the table starts, and where its triangles do. */
  readonly #ranges: ({ first: number; triangles: number } | undefined)[] = [];

  constructor(resources: Resources, readonly tlas: Tlas, readonly masks: AlphaMasks) {
    this.table = new Table(resources, "BVH's nodes and triangles");
    this.top = new TopLevel(this.table, tlas, this.levels);
  }

  /**
   * Writes a mesh's level. One that is `refitted` has room for any tree over its triangles, so that it can be written
   * again in place.
   */
  *write(id: number, tree: MeshTree, inSolid: Uint8Array | undefined, refitted: boolean): Steps<Level> {
    const { mesh, frame } = this.tlas.meshes[id]!;
    const surfaces = isCutOut(mesh) ? this.masks.vertexData(mesh) : undefined;
    const [count, mark] = [tree.bvh.order.length, surfaces ? TOP_BIT : 0];
    if (!this.#ranges[id]) {
      const nodes = refitted ? 2 * count : nodeCountOf(tree);
      const first = this.table.allocate(nodes + triangleAfter(mark, count) - mark);
      this.#ranges[id] = { first, triangles: first + nodes };
    }
    const { triangles } = this.#ranges[id];
    const level = { root: triangles - nodeCountOf(tree), end: triangles + mark };
    const data = yield* packLevel(mesh, tree, gridOver(frame.box), level, { inSolid, surfaces });
    yield* this.table.writeInSteps(level.root, data);
    return level;
  }

  remove(mesh: number): void {
    if (this.#ranges[mesh]) this.table.free(this.#ranges[mesh].first);
    this.#ranges[mesh] = this.levels[mesh] = undefined;
  }
}
