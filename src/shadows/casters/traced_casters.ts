// What rays and silhouettes need of the casters: the BVH and the table of edges. Each is built when it is first used,
// and from then on every mesh that is added joins it.

import { CapacityError } from "../../errors.ts";
import type { Arranged } from "../../geometry/arrange.ts";
import { finish, type Steps } from "../../geometry/steps.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { AlphaMasks } from "../../rays/alpha_masks.ts";
import { meshTreeOf } from "../../rays/mesh_level.ts";
import { RayScene } from "../../rays/ray_scene.ts";
import { CASTS } from "../../rays/tlas/placed_mesh.ts";
import type { Poser } from "../posing/poser.ts";
import { planRefit } from "../posing/refit_plan.ts";
import type { Clusters } from "./clusters.ts";
import { EdgeTable } from "./edge_table.ts";

export class TracedCasters {
  #rays?: RayScene;
  #edges?: EdgeTable;

  constructor(
    readonly resources: Resources,
    readonly clusters: Clusters,
    readonly masks: AlphaMasks,
    readonly poser: Poser,
  ) {}

  get rays(): RayScene {
    if (this.#rays) return this.#rays;
    const rays = new RayScene(this.resources, this.clusters.tlas, this.masks);
    this.clusters.arranged.forEach((arranged, id) => arranged && finish(this.#addLevel(rays, id, arranged))?.());
    return this.#rays = rays;
  }

  get edges(): EdgeTable {
    if (this.#edges) return this.#edges;
    const edges = new EdgeTable(this.resources);
    this.clusters.arranged.forEach((arranged, id) => arranged && finish(this.#addEdges(edges, id, arranged)));
    return this.#edges = edges;
  }

  #casts(id: number): boolean {
    return this.clusters.tlas.meshes[id]!.role === CASTS;
  }

  /** Gives a function that lets rays hit the mesh. */
  *#addLevel(rays: RayScene, id: number, { inSolid }: Arranged): Steps<(() => void) | undefined> {
    if (!this.#casts(id)) return undefined;
    const posed = this.poser.meshes.get(id);
    const stored = posed && (yield* posed.rest.buildTree());
    const tree = stored?.plan.tree ?? (yield* meshTreeOf(this.clusters.tlas.meshes[id]!.mesh));
    const level = yield* rays.write(id, tree, inSolid, !!posed);
    return () => {
      rays.levels[id] = level;
      if (posed) posed.traced = { level, tree: stored! };
      this.poser.touch(id);
    };
  }

  *#addEdges(edges: EdgeTable, id: number, { clustering }: Arranged): Steps {
    if (!this.#casts(id)) return;
    const posed = this.poser.meshes.get(id);
    if (!posed) return yield* edges.add(id, this.clusters.tlas.meshes[id]!.mesh, clustering);
    posed.firstEdgeEntry = edges.reserve(id, [0, yield* posed.rest.buildEdges()]);
    this.poser.touch(id);
  }

  /** Builds a new mesh's part of the tables that exist. Rays hit it once the function that this gives has been called. */
  *add(id: number, arranged: Arranged): Steps<(() => void) | undefined> {
    if (this.#edges) yield* this.#addEdges(this.#edges, id, arranged);
    return this.#rays && (yield* this.#addLevel(this.#rays, id, arranged));
  }

  /** Gives a posed mesh a tree that suits its present pose. With no room for one, it keeps the tree that it has. */
  *rebuild(id: number): Steps {
    const posed = this.poser.meshes.get(id)!;
    const { inSolid } = this.clusters.arranged[id]!;
    const plan = yield* planRefit(yield* posed.snapshot(), inSolid);
    const tree = { plan, entry: 0 };
    try {
      tree.entry = this.poser.table.add(plan.data);
    } catch (error) {
      if (error instanceof CapacityError) return;
      throw error;
    }
    const level = this.rays.levels[id] = finish(this.rays.write(id, plan.tree, inSolid, true));
    posed.freeTree();
    posed.traced = { level, tree };
    this.poser.touch(id);
    this.clusters.tlas.touch(id);
  }

  remove(id: number): void {
    this.#rays?.remove(id);
    this.#edges?.remove(id);
  }

  /** Makes room for an instance. Throws a `CapacityError` if there is none. */
  reserve(instance: number): void {
    this.#rays?.top.reserve(instance);
  }

  /** Makes the next update redo all that earlier ones did. */
  invalidate(): void {
    for (const id of this.poser.meshes.keys()) this.poser.touch(id);
    this.#rays?.top.invalidate();
  }

  /** Encodes the work that brings the vertices, the edges and the BVH up to date. */
  update(encoder: GPUCommandEncoder, stamp?: Stamper): void {
    this.poser.update(encoder, { edges: this.#edges?.table, bvh: this.#rays?.table }, stamp);
    this.#rays?.top.update(encoder, stamp);
  }
}
