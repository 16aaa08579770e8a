// The meshes that can be posed, and which of them have changed. Only those cost anything in a frame.
import type { Mesh } from "../../geometry/mesh.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import type { Resources } from "../../gpu/resources.ts";
import { Table } from "../../gpu/table.ts";
import { PosePass, type RefittedTables } from "./pose_pass.ts";
import { PosedMesh, type VertexTarget } from "./posed_mesh.ts";
import { isPoor } from "./refit_plan.ts";
import { RestMesh } from "./rest_mesh.ts";

export class Poser {
  /** By the numbers of their meshes. */
  readonly meshes = new Map<number, PosedMesh>();
  readonly table: Table;
  /** By their positions. */
  readonly #rests = new Map<Float32Array, RestMesh[]>();
  /** Those that have changed since the last frame; and since their trees were last judged. */
  readonly #changed = new Set<number>();
  readonly #unjudged = new Set<number>();
  #pass?: PosePass;
  /** The meshes that the pass was last planned for, if that plan still holds. */
  #planned?: readonly PosedMesh[];

  constructor(resources: Resources) {
    this.table = new Table(resources, "meshes at rest");
  }

  /** Throws a `CapacityError`, and keeps nothing, if there is no room. */
  add(id: number, mesh: Mesh, replaceable: boolean): PosedMesh {
    const alike = replaceable ? [] : this.#rests.get(mesh.positions) ?? [];
    const rest = alike.find((other) => other.suits(mesh)) ?? new RestMesh(this.table, mesh, replaceable);
    if (rest.users++ === 0) this.#rests.set(rest.mesh.positions, [...alike, rest]);
    return this.meshes.set(id, new PosedMesh(rest)).get(id)!;
  }

  remove(id: number): void {
    const posed = this.meshes.get(id);
    if (!posed) return;
    const { rest } = posed;
    for (const all of [this.meshes, this.#changed, this.#unjudged]) all.delete(id);
    posed.freeTree();
    if (--rest.users > 0) return;
    rest.free();
    const others = this.#rests.get(rest.mesh.positions)!.filter((other) => other !== rest);
    if (others.length > 0) this.#rests.set(rest.mesh.positions, others);
    else this.#rests.delete(rest.mesh.positions);
  }

  /** Notes that a mesh has another pose. */
  repose(id: number): void {
    this.#changed.add(id);
  }

  /** Notes that a mesh lies elsewhere on the GPU, or in more tables, if it is one that can be posed. */
  touch(id: number): void {
    if (!this.meshes.has(id)) return;
    this.repose(id);
    this.#planned = undefined;
  }

  /** Has a renderer's own vertices of a mesh follow its pose too, for as long as the mesh lasts. */
  follow(id: number, target: VertexTarget): void {
    this.meshes.get(id)?.others.push(target);
    this.touch(id);
  }

  /** Judges the next of the trees that have been refitted, and gives its mesh if the tree is poor. */
  findPoor(): number | undefined {
    const [id] = this.#unjudged;
    if (!this.#unjudged.delete(id)) return undefined;
    const { traced, rest, pose } = this.meshes.get(id)!;
    return isPoor(traced!.tree.plan, rest.mesh, pose) ? id : undefined;
  }

  /** Encodes the work for the meshes that have changed. */
  update(encoder: GPUCommandEncoder, tables: RefittedTables, stamp?: Stamper): void {
    if (this.#changed.size === 0) return;
    const pass = this.#pass ??= new PosePass(this.table);
    const meshes = [];
    for (const id of this.#changed) {
      const mesh = this.meshes.get(id)!;
      meshes.push(mesh);
      if (mesh.traced && mesh.rest.mesh.indices.length > 0) this.#unjudged.add(id);
    }
    this.#changed.clear();
    const planned = this.#planned;
    if (planned?.length !== meshes.length || meshes.some((mesh, i) => mesh !== planned[i])) pass.plan(meshes);
    this.#planned = meshes;
    pass.encode(encoder, tables, stamp);
  }
}
