// Draws what the camera sees into the surface buffer, nearest first.
import { type Frustum, slicePlanes } from "../cascades/frustum.ts";
import { sceneDepths } from "../cascades/range.ts";
import type { Vec3 } from "../cascades/vector.ts";
import { bindGroup, groupLayout } from "../gpu/bindings.ts";
import { interleave, MeshBinder, type MeshRange, uploadMeshes } from "../gpu/mesh_buffers.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { GrowingBuffer, type Resources } from "../gpu/resources.ts";
import { type MeshPart, partsOf } from "../scene/enclosure.ts";
import { DEFAULT_MATERIAL, type Mesh, TRANSFORM_LENGTH } from "../scene/scene.ts";
import { drawOffset } from "../shadows/casters/candidates.ts";
import type { Casters } from "../shadows/casters/casters.ts";
import { type Batch, DrawList, RECORD_BYTES, rowsAbout } from "../shadows/casters/draw_list.ts";
import { DepthSorter } from "./depth_sorter.ts";
import { GeometryPipelines, streamsOf } from "./geometry_pipelines.ts";
import { Materials } from "./materials.ts";
import { OcclusionCuller } from "./occlusion.ts";
import type { Targets } from "./targets.ts";

const WORLD_AXES: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

interface Drawable {
  mesh: Mesh;
  range: MeshRange;
  material: GPUBindGroup;
  /** Its draws when it is seen from outside, where even a double-sided solid shows no back faces. */
  outside: MeshPart[];
  /** Its draws when the near plane may have cut it open, if those differ. */
  opened?: MeshPart[];
}

interface Draw {
  batch: Batch;
  drawable: Drawable;
  part: MeshPart;
  /** Where its arguments are, if it is indirect. */
  offset: number;
}

export class GeometryPass {
  readonly #drawables: Drawable[];
  readonly #frameGroup: GPUBindGroup;
  readonly #pipelines: GeometryPipelines;
  readonly #list: DrawList;
  readonly #sorter: DepthSorter;
  readonly #occlusion: OcclusionCuller;
  readonly #records: GrowingBuffer;
  readonly #found: Uint32Array;

  constructor(resources: Resources, readonly casters: Casters, readonly targets: Targets) {
    const { device, tree, sortedIndices } = casters;
    const materials = new Materials(resources);
    const data = tree.meshes.map((mesh, i) =>
      interleave(streamsOf(mesh).filter((stream) => !!stream), sortedIndices[i])
    );
    this.#drawables = uploadMeshes(resources, "mesh", data).map((range, i) => {
      const mesh = tree.meshes[i];
      const { material = DEFAULT_MATERIAL } = mesh;
      const { solid } = casters.meshes[i];
      return {
        mesh,
        range,
        material: materials.groupOf(material),
        outside: partsOf(range, material.doubleSided ? solid : range.indexCount),
        opened: material.doubleSided && solid > 0 ? partsOf(range, 0) : undefined,
      };
    });
    const frameLayout = groupLayout(device, ["uniform"]);
    this.#frameGroup = bindGroup(device, "geometry", frameLayout, [targets.frame]);
    this.#pipelines = new GeometryPipelines(device, [frameLayout, materials.layout], targets.formats);
    this.#found = new Uint32Array(tree.instanceMeshes.length);
    this.#list = new DrawList(tree);
    this.#sorter = new DepthSorter(tree);
    const meshDraws = this.#drawables.map(({ range: { baseVertex }, outside }) => ({ baseVertex, parts: outside }));
    this.#occlusion = new OcclusionCuller(resources, tree, meshDraws, targets);
    this.#records = new GrowingBuffer(resources, "instance matrices", GPUBufferUsage.VERTEX);
  }

  /** Returns the number of draw calls. */
  encode(encoder: GPUCommandEncoder, frustum: Frustum, instancing: boolean, stamp?: Stamper): number {
    const { tree } = this.casters;
    const { drawnBounds, instanceMeshes } = tree;
    const list = this.#list;
    const occlusion = this.#occlusion;
    const far = Math.min(frustum.far, sceneDepths(frustum, drawnBounds)[1]);
    const rows = rowsAbout(WORLD_AXES, frustum.eye);
    const inView = this.#found.subarray(0, tree.cull(slicePlanes(frustum, frustum.near, far), this.#found));
    const { cut, rest } = this.#sorter.sort(inView, frustum, (i) => !!this.#drawables[instanceMeshes[i]].opened);
    const untested = occlusion.occluderCount(rest, frustum.eye, instancing);
    const tested = untested < rest.length;
    list.clear();
    const first = [
      ...this.#drawsOf(list.add(cut, rows, instancing), "opened"),
      ...this.#drawsOf(list.add(rest.subarray(0, untested), rows, instancing), "outside"),
    ];
    const records = this.#records.write(list.records, list.length * TRANSFORM_LENGTH);
    this.#encodePass(encoder, first, { records, keepDepth: tested }, stamp);
    if (!tested) return first.length;

    occlusion.candidates.upload(rest.subarray(untested), rows, instancing, 1);
    occlusion.encode(encoder, stamp);
    const second = this.#drawsOf(occlusion.candidates.batches, "outside");
    this.#encodePass(
      encoder,
      second,
      { records: occlusion.records.buffer, indirect: occlusion.candidates.draws },
      stamp,
    );
    return first.length + second.length;
  }

  #drawsOf(batches: readonly Batch[], state: "opened" | "outside"): Draw[] {
    return batches.flatMap((batch, i) => {
      const drawable = this.#drawables[batch.mesh];
      return drawable[state]!.map((part, j) => ({ batch, drawable, part, offset: drawOffset(i, j) }));
    });
  }

  /** Indirect draws add to what the direct ones have drawn. */
  #encodePass(
    encoder: GPUCommandEncoder,
    draws: readonly Draw[],
    { records, indirect, keepDepth }: { records: GPUBuffer; indirect?: GPUBuffer; keepDepth?: boolean },
    stamp?: Stamper,
  ): void {
    const { attachments, depthView } = this.targets;
    const loadOp = indirect ? "load" : "clear";
    const depthStoreOp = keepDepth ? "store" : "discard";
    const pass = encoder.beginRenderPass({
      label: "geometry",
      timestampWrites: stamp?.("geometry"),
      colorAttachments: attachments.map((view) => ({ view, loadOp, storeOp: "store" })),
      depthStencilAttachment: { view: depthView, depthLoadOp: loadOp, depthClearValue: 0, depthStoreOp },
    });
    pass.setBindGroup(0, this.#frameGroup);
    pass.setVertexBuffer(1, records);
    const binder = new MeshBinder(pass);
    let bound: GPUBindGroup | undefined;
    for (const { batch, drawable: { mesh, range, material }, part, offset } of draws) {
      binder.bind(this.#pipelines.of(mesh, part.cull, batch.mirrored), range);
      if (material !== bound) pass.setBindGroup(1, bound = material);
      if (indirect) {
        pass.setVertexBuffer(1, records, batch.first * RECORD_BYTES);
        pass.drawIndexedIndirect(indirect, offset);
      } else pass.drawIndexed(part.indexCount, batch.count, part.firstIndex, range.baseVertex, batch.first);
    }
    pass.end();
  }
}
