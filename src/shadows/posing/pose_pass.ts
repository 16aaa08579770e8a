// The compute pass that skins meshes, and refits their edges and their levels of the BVH.

import { isCutOut } from "../../geometry/mesh.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { GrowingBuffer, Resources } from "../../gpu/resources.ts";
import { ENTRY_BYTES, STORED, Table, TableData } from "../../gpu/table.ts";
import { nodeCountOf } from "../../rays/mesh_level.ts";
import { CUT_OUT_BIT } from "../casters/edge_table.ts";
import { SHADERS } from "../shaders.ts";
import type { PosedMesh } from "./posed_mesh.ts";
import { TaskList } from "./task_list.ts";

const SKIN_JOB = SHADERS.struct("shadows/posing/skin", "SkinJob");
const REFIT_JOB = SHADERS.struct("shadows/posing/refit", "RefitJob");
const NOT_REFITTED = SHADERS.constant("shadows/posing/skin", "NOT_REFITTED");
/** The entry points of a refit's stages. The last may be run several times. */
const REFIT_STAGES = ["refitEdges", "refitLeaves", "refitParents"];
const EDGES = 0, LEAVES = 1;
const LABEL = "pose";

/** The tables that refits write to, where they exist. */
export interface RefittedTables {
  edges?: Table;
  bvh?: Table;
}

const isRefitted = ({ casting, traced, firstEdgeEntry }: PosedMesh): boolean =>
  !!casting && (!!traced || firstEdgeEntry !== undefined);

/** Empties a table, and makes room in it. */
function refill(table: Table, entries: number): void {
  table.free(0);
  table.allocate(entries);
}

export class PosePass {
  readonly #skins: TaskList;
  readonly #refits: TaskList;
  /** What lasts only for a frame: the poses, the posed positions, and the nodes' boxes. */
  readonly #poses: Table;
  readonly #positions: Table;
  readonly #fitted: GrowingBuffer;
  #poseData = new TableData(0);
  #meshes: readonly PosedMesh[] = [];
  readonly #pipelines = new Map<string, GPUComputePipeline>();

  /** `rests` holds the meshes at rest. */
  constructor(readonly rests: Table) {
    // These do not count toward the limit on the casters' memory, since a frame must not fail.
    const own = rests.resources.adopt(new Resources(rests.resources.device));
    this.#skins = new TaskList(rests, SKIN_JOB, ["write", STORED.binding, "uintsOut"]);
    this.#refits = new TaskList(rests, REFIT_JOB, [STORED.binding, STORED.binding, "write", "uintsOut"]);
    this.#poses = new Table(own, "poses", 1);
    this.#positions = new Table(own, "posed positions", 1);
    this.#fitted = new GrowingBuffer(own, "refitted nodes", GPUBufferUsage.STORAGE);
  }

  /** Lists the work on some meshes. It holds for any number of frames, until they are given other memory. */
  plan(meshes: readonly PosedMesh[]): void {
    const refitted = meshes.filter(isRefitted);
    refill(this.#positions, refitted.reduce((sum, { rest }) => sum + rest.layout.vertexCount, 0));
    let pose = 0, vertices = 0, nodes = 0;
    for (const mesh of this.#meshes = meshes) {
      this.#addSkinning(mesh, pose, isRefitted(mesh) ? vertices : NOT_REFITTED);
      if (isRefitted(mesh)) {
        this.#addRefit(mesh, pose, vertices, nodes);
        vertices += mesh.rest.layout.vertexCount;
        nodes += mesh.traced ? nodeCountOf(mesh.traced.tree.plan.tree) : 0;
      }
      pose += mesh.poseEntries;
    }
    refill(this.#poses, pose);
    if (this.#poseData.entries < pose) this.#poseData = new TableData(2 * pose);
    this.#fitted.reserve(ENTRY_BYTES * nodes);
    this.#skins.upload();
    this.#refits.upload();
  }

  #addSkinning(mesh: PosedMesh, pose: number, firstPosed: number): void {
    const { rest: { layout: { positions, influences, vertexCount, sets } }, casting, others } = mesh;
    for (const target of casting ? [casting, ...others] : others) {
      const { range: { vertices, baseVertex, stride }, normalAt = 0, reachAt = 0 } = target;
      const job = this.#skins.addJob({
        positions,
        influences,
        vertexCount,
        sets,
        pose,
        firstJoint: pose + mesh.jointsAt,
        firstFloat: baseVertex * stride,
        stride,
        normalAt,
        reachAt,
        firstPosed: target === casting ? firstPosed : NOT_REFITTED,
      });
      this.#skins.addItems(vertices, 0, job, 0, vertexCount);
    }
  }

  #addRefit({ rest, traced, firstEdgeEntry }: PosedMesh, pose: number, firstPosed: number, firstFitted: number): void {
    const job = this.#refits.addJob({
      root: traced?.level.root ?? 0,
      end: traced?.level.end ?? 0,
      pose,
      firstPosed,
      triangles: traced?.tree.entry ?? 0,
      edges: rest.edges?.entry ?? 0,
      firstEdgeEntry: firstEdgeEntry ?? 0,
      edgeMark: isCutOut(rest.mesh) ? CUT_OUT_BIT : 0,
      firstFitted,
    });
    const add = (stage: number, start: number, end: number) =>
      this.#refits.addItems(this.#positions.view, stage, job, start, end);
    if (firstEdgeEntry !== undefined) add(EDGES, rest.edges!.entry, rest.edges!.entry + rest.edges!.count);
    if (!traced) return;
    const { entry, plan: { starts } } = traced.tree;
    for (let i = 0; i + 1 < starts.length; i++) {
      add(LEAVES + i, entry + starts[i], entry + starts[i + 1]);
    }
  }

  #pipelineOf(root: "skin" | "refit", entryPoint: string): GPUComputePipeline {
    if (!this.#pipelines.has(entryPoint)) {
      const groups = [(root === "skin" ? this.#skins : this.#refits).layout];
      const program = { label: LABEL, code: SHADERS.link(`shadows/posing/${root}`), groups };
      this.#pipelines.set(entryPoint, computePipeline(this.rests.resources.device, program, entryPoint));
    }
    return this.#pipelines.get(entryPoint)!;
  }

  /** Does the work that was planned, for the poses that its meshes now have. */
  encode(encoder: GPUCommandEncoder, { edges, bvh }: RefittedTables, stamp?: Stamper): void {
    const poses = this.#poses.view;
    let entries = 0;
    for (const mesh of this.#meshes) {
      mesh.writePose(this.#poseData, entries);
      entries += mesh.poseEntries;
    }
    this.#poses.write(0, this.#poseData, 0, entries);
    const pass = encoder.beginComputePass({ label: LABEL, timestampWrites: stamp?.(LABEL) });
    this.#skins.dispatch(
      pass,
      () => ({ pipeline: this.#pipelineOf("skin", "skinVertices"), more: [poses, this.#positions.view] }),
    );
    this.#refits.dispatch(pass, (stage) => ({
      pipeline: this.#pipelineOf("refit", REFIT_STAGES[stage] ?? REFIT_STAGES.at(-1)),
      more: [poses, this.#fitted.buffer, (stage === EDGES ? edges : bvh)!.view],
    }));
    pass.end();
  }
}
