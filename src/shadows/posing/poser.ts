// Poses meshes on the GPU, and refits their edges and their levels of the BVH. Only those that have changed cost anything.

import { isCutOut, type Mesh } from "../../geometry/mesh.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { GrowingBuffer, type Resources } from "../../gpu/resources.ts";
import { Table } from "../../gpu/table.ts";
import { gridOver, nodeCountOf } from "../../rays/mesh_level.ts";
import { CUT_OUT_BIT } from "../casters/edge_table.ts";
import { SHADERS } from "../shaders.ts";
import { PosedMesh, type VertexTarget } from "./posed_mesh.ts";
import { isPoor } from "./refit_plan.ts";
import { RestMesh } from "./rest_mesh.ts";
import { TaskList, WordList } from "./task_list.ts";

const SKIN_JOB = SHADERS.struct("shadows/posing/skin", "SkinJob");
const REFIT_JOB = SHADERS.struct("shadows/posing/refit", "RefitJob");
/** The stages of a refit. Each height of nodes above the leaves is one more. */
const EDGES = 0, LEAVES = 1;
const FITTED_BYTES = 16;
/** The most trees that are judged in one frame. */
const MOST_JUDGED = 2;

/** The tables that refits write to, where they exist. */
export interface RefittedTables {
  edges?: Table;
  bvh?: Table;
}

function assembleParts(table: Table) {
  const { resources } = table;
  return {
    poses: new WordList(resources, "poses"),
    skins: new TaskList(table, SKIN_JOB, ["write", "read"]),
    refits: new TaskList(table, REFIT_JOB, ["read", "write", "uintsOut"]),
    fitted: new GrowingBuffer(resources, "refitted nodes", GPUBufferUsage.STORAGE),
    pipelines: new Map<string, GPUComputePipeline>(),
  };
}

export class Poser {
  /** By the numbers of their meshes. */
  readonly meshes = new Map<number, PosedMesh>();
  readonly table: Table;
  /** By their positions. */
  readonly #rests = new Map<Float32Array, RestMesh[]>();
  /** Those that have changed since the last frame; and since their trees were last judged. */
  readonly #changed = new Set<number>();
  readonly #unjudged = new Set<number>();
  #parts?: ReturnType<typeof assembleParts>;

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

  /** Has the next frame pose a mesh again, if it is one that can be posed. */
  touch(id: number): void {
    if (this.meshes.has(id)) this.#changed.add(id);
  }

  /** Has a renderer's own vertices of a mesh follow its pose too, for as long as the mesh lasts. */
  follow(id: number, target: VertexTarget): void {
    this.meshes.get(id)?.others.push(target);
    this.touch(id);
  }

  /** Judges the next few of the trees that have been refitted, and gives the meshes whose trees are poor. */
  findPoor(): number[] {
    const judged = [];
    for (const id of this.#unjudged) if (judged.push(id) === MOST_JUDGED) break;
    return judged.filter((id) => {
      const { traced, rest, pose } = this.meshes.get(id)!;
      this.#unjudged.delete(id);
      return isPoor(traced!.tree.plan, rest.mesh, pose);
    });
  }

  /** Encodes the work for the meshes that have changed. */
  update(encoder: GPUCommandEncoder, tables: RefittedTables, stamp?: Stamper): void {
    if (this.#changed.size === 0) return;
    const { device } = this.table.resources;
    const { poses, skins, refits, fitted, pipelines } = this.#parts ??= assembleParts(this.table);
    let nodes = 0;
    for (const id of this.#changed) {
      const posed = this.meshes.get(id)!;
      this.#addSkinning(posed);
      nodes += this.#addRefit(posed, nodes);
      if (posed.traced && posed.rest.mesh.indices.length > 0) this.#unjudged.add(id);
    }
    this.#changed.clear();
    const label = "pose";
    const pipelineOf = (root: "skin" | "refit", entryPoint: string) => {
      const groups = [(root === "skin" ? skins : refits).layout];
      if (!pipelines.has(entryPoint)) {
        pipelines.set(
          entryPoint,
          computePipeline(device, { label, code: SHADERS.link(`shadows/posing/${root}`), groups }, entryPoint),
        );
      }
      return pipelines.get(entryPoint)!;
    };
    const [matrices, boxes] = [poses.flush(), fitted.reserve(FITTED_BYTES * nodes)];
    const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.(label) });
    skins.dispatch(pass, () => ({ pipeline: pipelineOf("skin", "skinVertices"), more: [matrices] }));
    refits.dispatch(pass, (stage) => ({
      pipeline: pipelineOf("refit", stage === EDGES ? "refitEdges" : stage === LEAVES ? "refitLeaves" : "refitParents"),
      more: [boxes, (stage === EDGES ? tables.edges : tables.bvh)!.view],
    }));
    pass.end();
  }

  #addSkinning(posed: PosedMesh): void {
    const { poses, skins } = this.#parts!;
    const { rest, pose: { joints, weights }, stretch, casting, others } = posed;
    const { positions, influences, vertexCount, sets } = rest.layout;
    const firstJoint = poses.extend(joints.length) / 4, firstMorph = poses.length / 4;
    posed.writeJoints(poses.floats, 4 * firstJoint);
    for (let target = 0; target < weights.length; target++) {
      if (weights[target] === 0) continue;
      const at = poses.extend(4);
      poses.words[at] = rest.morphEntry(target);
      poses.floats[at + 1] = weights[target];
    }
    const morphCount = poses.length / 4 - firstMorph;
    for (const { range, normalAt = 0, reachAt = 0 } of casting ? [casting, ...others] : others) {
      const { vertices, baseVertex, stride } = range;
      const firstFloat = baseVertex * stride;
      const job = skins.addJob({
        positions,
        influences,
        vertexCount,
        sets,
        firstJoint,
        firstMorph,
        morphCount,
        stretch,
        firstFloat,
        stride,
        normalAt,
        reachAt,
      });
      skins.addItems(vertices, 0, job, 0, vertexCount);
    }
  }

  /** Returns how many nodes it has. */
  #addRefit({ rest, frame, casting, traced, firstEdgeEntry }: PosedMesh, firstFitted: number): number {
    if (!casting || !traced && firstEdgeEntry === undefined) return 0;
    const { refits } = this.#parts!;
    const { vertices, baseVertex, stride } = casting.range;
    const { origin, scale } = gridOver(frame.box);
    const job = refits.addJob({
      gridOrigin: origin,
      gridScale: scale,
      root: traced?.level.root ?? 0,
      end: traced?.level.end ?? 0,
      firstFloat: baseVertex * stride,
      stride,
      triangles: traced?.tree.entry ?? 0,
      edges: rest.edges?.entry ?? 0,
      firstEdgeEntry: firstEdgeEntry ?? 0,
      edgeMark: isCutOut(rest.mesh) ? CUT_OUT_BIT : 0,
      firstFitted,
    });
    if (firstEdgeEntry !== undefined) {
      const { entry, count } = rest.edges!;
      refits.addItems(vertices, EDGES, job, entry, entry + count);
    }
    if (!traced) return 0;
    const { entry, plan: { starts, tree } } = traced.tree;
    for (let height = 0; height + 1 < starts.length; height++) {
      refits.addItems(vertices, LEAVES + height, job, entry + starts[height], entry + starts[height + 1]);
    }
    return nodeCountOf(tree);
  }
}
