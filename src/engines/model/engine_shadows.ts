// Draws an engine's maps over Sundial's casters. Like the engines, it draws every map in every frame, and
// each mesh whole and by itself.
import { volumeOverBox } from "../../cascades/caster_volume.ts";
import { subtract } from "../../cascades/vector.ts";
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import { Resources } from "../../gpu/resources.ts";
import { SAMPLED } from "../../gpu/table.ts";
import type { CascadeStats } from "../../shadows/cascaded_shadows.ts";
import type { Casters } from "../../shadows/casters/casters.ts";
import { clipFromWorld, DrawList } from "../../shadows/casters/draw_list.ts";
import { DrawTable } from "../../shadows/casters/draw_table.ts";
import type { MapJob } from "../../shadows/casters/map_job.ts";
import type { OwnFrame } from "../../shadows/frame.ts";
import type { VertexOffset } from "../../shadows/maps/map_spec.ts";
import { Maps } from "../../shadows/maps/maps.ts";
import { STORAGES } from "../../shadows/maps/storage.ts";
import { type EngineSettings, layoutOf } from "../config.ts";
import type { Layout } from "../engine.ts";
import { SHADERS } from "../shaders.ts";
import { ModelLookup } from "./lookup.ts";
import { checkFits } from "./memory.ts";
import { type Plan, planEngineFrame } from "./plan.ts";
import { SeenDepths } from "./seen_depths.ts";

const CASTER_LAYER = SHADERS.struct("engines/caster_layer", "CasterLayer");
const CULLS = { front: "back", back: "front", both: "none" } as const;

function drawsOf({ meshes, clusters, tlas }: Casters, { faces, offset }: Layout): DrawTable {
  const { singleSided, doubleSided, doubleSidedCutOut = doubleSided } = faces;
  const ranges = offset?.normals ? meshes.withNormals : meshes.list;
  return new DrawTable(clusters, ({ mesh }) => {
    const { baseVertex, firstIndex, indexCount, cutOut } = ranges[mesh]!;
    const ifDouble = cutOut ? doubleSidedCutOut : doubleSided;
    const cull = CULLS[tlas.meshes[mesh]!.mesh.material?.doubleSided ? ifDouble : singleSided];
    return { baseVertex, parts: indexCount > 0 ? [{ firstIndex, indexCount, cull }] : [] };
  });
}

function offsetOf(device: GPUDevice, { offset }: Layout, uniforms: GPUBuffer[]): VertexOffset | undefined {
  if (!offset) return undefined;
  const layout = groupLayout(device, ["uniform"]);
  return {
    code: SHADERS.link("engines/caster", {
      constants: { PUSHED: false },
      chosen: { offset: offset.module, table: SAMPLED.module },
    }),
    layout,
    groups: uniforms.map((uniform) => bindGroup(device, "caster offset", layout, [uniform])),
    normals: !!offset.normals,
  };
}

function assembleParts(resources: Resources, casters: Casters, layout: Layout) {
  const { cascades, texels, storage, slopeBias } = layout;
  const label = "shadow maps";
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const uniforms = Array.from(
    { length: layout.offset ? cascades : 0 },
    () => resources.buffer("caster offset", CASTER_LAYER.bytes, GPUBufferUsage.UNIFORM),
  );
  const maps = new Maps(resources, casters, drawsOf(casters, layout), {
    label,
    holds: "all",
    pushed: false,
    cascades,
    storage,
    mapSize: texels[0],
    lent: resources.texture({ label, size: [...texels, cascades], format: STORAGES[storage].format, usage }),
    bias: slopeBias ? { depthBiasSlopeScale: slopeBias } : undefined,
    offset: offsetOf(resources.device, layout, uniforms),
  });
  return {
    resources,
    maps,
    uniforms,
    lookup: new ModelLookup(resources, layout, maps.layers),
    list: new DrawList(resources, casters.clusters),
    depths: layout.seesDepths ? new SeenDepths(resources) : undefined,
  };
}

export class EngineShadows implements Disposable {
  readonly lookup: ModelLookup;
  /** Only if the fit goes by what the camera sees. */
  readonly depths?: SeenDepths;
  /** The last frame's cascades. */
  plan?: Plan;
  readonly #parts: ReturnType<typeof assembleParts>;
  #jobs: readonly MapJob[] = [];

  constructor(readonly casters: Casters, readonly settings: EngineSettings) {
    checkFits(settings, casters.device.limits);
    const resources = new Resources(casters.device);
    this.#parts = resources.orDispose(() => assembleParts(resources, casters, layoutOf(settings)));
    this.lookup = this.#parts.lookup;
    this.depths = this.#parts.depths;
  }

  /** There is nothing to do, since no map is kept. */
  invalidate(): void {}

  encode(encoder: GPUCommandEncoder, frame: OwnFrame): void {
    const { casters, depths, lookup } = this;
    const { maps, uniforms, list } = this.#parts;
    const plan = this.plan = planEngineFrame(frame, this.settings, casters, depths?.seenBy(frame.camera));
    depths?.encode(encoder, frame);
    lookup.write(plan, frame);
    uniforms.forEach((uniform, i) => {
      const { drawn, casterOffset: offset = 0 } = plan.layers[i];
      const [width, height, depth] = subtract(drawn.max, drawn.min);
      casters.device.queue.writeBuffer(uniform, 0, CASTER_LAYER.pack({ size: [width / 2, height / 2, depth], offset }));
    });
    list.clear();
    const batchesOf = plan.layers.map(({ drawn }) =>
      list.add(casters.within(volumeOverBox(plan.basis, drawn)), clipFromWorld(plan.basis, drawn), true)
    );
    const records = list.upload();
    this.#jobs = batchesOf.map((batches, layer) => ({ layer, batches, records }));
    maps.encode(encoder, this.#jobs, true, frame.stamp);
  }

  /** Describes the last frame. */
  readStats(): Promise<CascadeStats[]> {
    const { start, layers } = this.plan!;
    return Promise.resolve(this.#jobs.map(({ batches }, i) => ({
      near: layers[i - 1]?.end ?? start,
      far: layers[i].end,
      redrawn: true,
      draws: batches.length,
      triangles: batches.reduce(
        (sum, { cluster, count }) =>
          sum + count * this.casters.meshes.list[this.casters.clusters.list[cluster].mesh]!.indexCount / 3,
        0,
      ),
    })));
  }

  [Symbol.dispose](): void {
    this.#parts.resources[Symbol.dispose]();
  }
}
