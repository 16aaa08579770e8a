// Draws what the camera sees into the G-buffer, nearest first.
import { type Frustum, slicePlanes } from "../cascades/frustum.ts";
import { sceneDepths } from "../cascades/range.ts";
import type { Vec3 } from "../cascades/vector.ts";
import { partsOf } from "../geometry/enclosure.ts";
import { DEFAULT_MATERIAL, type Mesh } from "../geometry/mesh.ts";
import { bindGroup, groupLayout } from "../gpu/bindings.ts";
import { Drawer } from "../gpu/draws/drawer.ts";
import { type DrawSource, MergeSpace } from "../gpu/draws/merger.ts";
import { type Draw, type Look, type Step, stepsOf } from "../gpu/draws/steps.ts";
import { interleave, MeshBuffers } from "../gpu/mesh_buffers.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import type { Resources } from "../gpu/resources.ts";
import type { Casters } from "../shadows/casters/casters.ts";
import { type Batch, DrawList, rowsAbout } from "../shadows/casters/draw_list.ts";
import { DrawTable } from "../shadows/casters/draw_table.ts";
import { DepthSorter } from "./depth_sorter.ts";
import { GeometryPipelines, streamsOf } from "./geometry_pipelines.ts";
import { Materials } from "./materials.ts";
import { OcclusionCuller } from "./occlusion.ts";
import type { Targets } from "./targets.ts";

const WORLD_AXES: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

interface SurfaceLook extends Look {
  kind: Mesh;
  material: GPUBindGroup;
  cull: GPUCullMode;
  mirrored: boolean;
}

type Lister = (batches: readonly Batch[]) => Draw<SurfaceLook>[];

export class GeometryPass {
  readonly #frameGroup: GPUBindGroup;
  readonly #pipelines: GeometryPipelines;
  readonly #list: DrawList;
  readonly #sorter: DepthSorter;
  readonly #occlusion: OcclusionCuller;
  readonly #found: Uint32Array;
  /** The draws of clusters seen from outside, where no solid shows its back faces; and of those that may be cut open. */
  readonly #outside: Lister;
  readonly #opened: Lister;
  /** For the pass before the occlusion test, and for the one after it. */
  readonly #drawers: Drawer[];

  constructor(resources: Resources, readonly casters: Casters, readonly targets: Targets, readonly animated: boolean) {
    const { device, tlas, clusters, poser } = casters;
    const materials = new Materials(resources);
    const meshes = tlas.meshes.map((placed) => placed!.mesh);
    const data = meshes.map((mesh, i) => {
      const { clustering, indices } = clusters.arranged[i]!;
      const streams = streamsOf(mesh).filter((stream) => !!stream);
      return interleave(streams, clustering || mesh.material?.doubleSided ? indices : mesh.indices, i);
    });
    const ranges = new MeshBuffers(resources, "mesh").addAll(data);
    ranges.forEach((range, i) => poser.follow(i, { range, normalAt: meshes[i].normals && 3 }));
    const isDoubleSided = (mesh: number) => !!meshes[mesh].material?.doubleSided;
    // A pose can turn part of a solid inside out, and so show its back faces.
    const hidesBacks = (mesh: number) => isDoubleSided(mesh) && !poser.meshes.has(mesh);
    const [outside, opened] = [true, false].map((closed) =>
      new DrawTable(clusters, ({ mesh, part, slot, start, indexCount, solid }) => {
        const range = ranges[mesh];
        const run = part === undefined ? range : { firstIndex: range.firstIndex + start, indexCount };
        const oneSided = !isDoubleSided(mesh) ? run.indexCount : closed && hidesBacks(mesh) ? solid : 0;
        return { baseVertex: range.baseVertex, parts: partsOf(run, oneSided), slot };
      })
    );
    const groups = meshes.map(({ material = DEFAULT_MATERIAL }) => materials.groupOf(material));
    [this.#outside, this.#opened] = [outside, opened].map((table) =>
      table.lister(({ mesh }, cull, mirrored): SurfaceLook => {
        const { vertices, indices } = ranges[mesh];
        const kind = this.#pipelines.kindOf(meshes[mesh]);
        return { vertices, indices, kind, material: groups[mesh], cull, mirrored };
      })
    );
    const frameLayout = groupLayout(device, ["uniform"]);
    this.#frameGroup = bindGroup(device, "geometry", frameLayout, [targets.frame]);
    this.#pipelines = new GeometryPipelines(device, [frameLayout, materials.layout], targets.formats);
    this.#found = new Uint32Array(tlas.instanceIds.count);
    this.#list = new DrawList(resources, clusters);
    this.#sorter = new DepthSorter(
      clusters,
      clusters.list.map(({ mesh, solids }) => hidesBacks(mesh) ? solids : undefined),
    );
    this.#occlusion = new OcclusionCuller(resources, clusters, outside, targets);
    const space = new MergeSpace(resources, tlas.meshes.length);
    this.#drawers = [0, 1].map(() => new Drawer(resources, space, 2));
  }

  /** Returns the number of draw calls. */
  encode(encoder: GPUCommandEncoder, frustum: Frustum, instancing: boolean, stamp?: Stamper): number {
    const { tlas, clusters } = this.casters;
    const list = this.#list;
    const occlusion = this.#occlusion;
    const planes = slicePlanes(frustum, frustum.near, Math.min(frustum.far, sceneDepths(frustum, tlas.drawnBounds)[1]));
    const rows = rowsAbout(WORLD_AXES, frustum.eye);
    const found = this.#found.subarray(0, tlas.cull(planes, this.#found));
    // The order in which moving instances are found depends on where they have been, and a frame must not.
    const inView = clusters.drawInstancesOf(this.animated ? found.sort() : found, planes);
    const { cut, rest } = this.#sorter.sort(inView, frustum);
    const untested = occlusion.occluderCount(rest, frustum.eye, instancing);
    const tested = untested < rest.length;
    list.clear();
    const first = stepsOf([
      ...this.#opened(list.add(cut, rows, instancing)),
      ...this.#outside(list.add(rest.subarray(0, untested), rows, instancing)),
    ], instancing);
    const records = list.upload();
    this.#encodePass(encoder, first, { records }, tested, stamp);
    if (!tested) return first.length;

    const { candidates } = occlusion;
    candidates.upload(rest.subarray(untested), rows, instancing, 1);
    occlusion.encode(encoder, stamp);
    const second = stepsOf(this.#outside(candidates.batches), instancing);
    const source = { records: occlusion.records.buffer, indirect: { buffer: candidates.draws, offset: 0 } };
    this.#encodePass(encoder, second, source, false, stamp);
    return first.length + second.length;
  }

  /** Indirect draws add to what the direct ones have drawn. */
  #encodePass(
    encoder: GPUCommandEncoder,
    steps: readonly Step<SurfaceLook>[],
    source: DrawSource,
    keepDepth: boolean,
    stamp?: Stamper,
  ): void {
    const { attachments, depthView } = this.targets;
    const drawer = this.#drawers[source.indirect ? 1 : 0];
    const loadOp = source.indirect ? "load" : "clear";
    const depthStoreOp = keepDepth ? "store" : "discard";
    drawer.merge(encoder, steps, source, () => stamp?.("geometry"));
    const pass = encoder.beginRenderPass({
      label: "geometry",
      timestampWrites: stamp?.("geometry"),
      colorAttachments: attachments.map((view) => ({ view, loadOp, storeOp: "store" })),
      depthStencilAttachment: { view: depthView, depthLoadOp: loadOp, depthClearValue: 0, depthStoreOp },
    });
    pass.setBindGroup(0, this.#frameGroup);
    let pipeline: GPURenderPipeline | undefined, bound: GPUBindGroup | undefined;
    drawer.draw(pass, steps, source, ({ kind, material, cull, mirrored }, slotted) => {
      const wanted = this.#pipelines.of(kind, cull, mirrored, slotted);
      if (wanted !== pipeline) pass.setPipeline(pipeline = wanted);
      if (material !== bound) pass.setBindGroup(1, bound = material);
    });
    pass.end();
  }
}
