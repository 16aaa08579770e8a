// Hybrid ray-traced shadows. The maps classify each pixel as lit, as shadowed or as needing a ray. Those rays are then
// tested against the light-space bins or, failing that, traced through the BVH.
import { bind, type Binding, type Bound } from "../../gpu/bindings.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { type Encode, pixelPass } from "../../gpu/pixel_pass.ts";
import { readBuffer } from "../../gpu/readback.ts";
import type { Resources } from "../../gpu/resources.ts";
import { RayRounds, SLICE_RAYS } from "../../rays/rounds.ts";
import type { Settings } from "../../settings/settings.ts";
import type { PassContext } from "../context.ts";
import type { LookupBinding } from "../lookup/lookup.ts";
import { SHADERS } from "../shaders.ts";
import { beamConstants, tracesBeams } from "./beams.ts";
import { binBytes, binStages } from "./bins.ts";

const DISPATCH_BYTES = SHADERS.struct("shadows/exact/count_rays", "Dispatch").bytes;
const COUNT_BYTES = SHADERS.struct("shadows/exact/ray_list", "RayList").bytes;

const listBytes = ([width, height]: readonly number[]): number => COUNT_BYTES + 4 * width * height;

const beamBytes = (settings: Settings, [width, height]: readonly number[]): number =>
  tracesBeams(settings) ? 4 * width * height : 0;

/** The memory that the lists of pixels take, with their beams and the bins. */
export const hybridBytes = (settings: Settings, size: readonly number[]): number =>
  2 * listBytes(size) + beamBytes(settings, size) + binBytes(size, settings);

/** What a stage binds. Those that read only the maps and those that trace rays bind the same things in different ways. */
interface StageInputs {
  /** The bindings of `mask.wesl`. */
  pixels: Binding[];
  lookup: LookupBinding;
}

export class HybridRays {
  readonly rounds: RayRounds;
  readonly encode: Encode;
  /** The pixels that need `any` ray; and those whose rays are `traversed`. */
  readonly #lists: Record<"any" | "traversed", GPUBuffer>;

  constructor(
    readonly resources: Resources,
    context: PassContext,
    size: readonly number[],
    forMaps: StageInputs,
    { pixels, lookup }: StageInputs,
  ) {
    const { STORAGE, COPY_SRC, INDIRECT } = GPUBufferUsage;
    const { device } = resources;
    const label = "rays";
    const rounds = this.rounds = new RayRounds(resources);
    const newList = () => resources.buffer("pixels that need a ray", listBytes(size), STORAGE | COPY_SRC);
    const { any, traversed } = this.#lists = { any: newList(), traversed: newList() };
    const beams = resources.buffer("pixels' beams", beamBytes(context.settings, size), STORAGE);
    const [listed, left] = [any, traversed].map((list) =>
      bind(device, label, [...pixels, ["write", list], ["write", beams]])
    );
    const bins = binStages(resources, context, { size, listed, lookup, lists: this.#lists });
    const { BEAMS, SMOOTHED } = beamConstants(context.settings);
    /** Gives a function that runs some of a module's entry points over every listed pixel. */
    const overList = (root: "measure_beams" | "smooth_beams", bound: Bound, ...entryPoints: string[]) => {
      const program = {
        label,
        code: SHADERS.link(`shadows/exact/${root}`, lookup.variant),
        groups: [bound.layout, lookup.layout],
      };
      const pipelines = entryPoints.map((entryPoint) => computePipeline(device, program, entryPoint));
      return (pass: GPUComputePassEncoder) => {
        pass.setBindGroup(0, bound.group);
        for (const pipeline of pipelines) {
          pass.setPipeline(pipeline);
          bins.dispatchListed(pass);
        }
      };
    };
    const measure = BEAMS ? overList("measure_beams", listed, "measureBeams") : undefined;
    const smoothing: Binding[] = [pixels[0], ["floatsInOut", pixels[1][1]], ["write", any], ["write", beams]];
    const smooth = SMOOTHED
      ? overList("smooth_beams", bind(device, label, smoothing), "averageLight", "storeLight")
      : undefined;
    const slices = Math.ceil(size[0] * size[1] / SLICE_RAYS);
    const dispatches = resources.buffer("ray dispatches", slices * DISPATCH_BYTES, STORAGE | INDIRECT);
    const counts = bind(device, label, [["read", traversed], ["write", dispatches]]);
    const link = (root: "count_rays" | "trace_rays") => SHADERS.link(`shadows/exact/${root}`, lookup.variant);
    const code = SHADERS.link("shadows/exact/list_rays", forMaps.lookup.variant);
    const listing = bind(device, label, [...forMaps.pixels, ["write", any]]);
    const classify = pixelPass(device, "classify", code, size, [listing, forMaps.lookup]);
    const count = computePipeline(device, { label, code: link("count_rays"), groups: [counts.layout] }, "countRays");
    const groups = [left.layout, lookup.layout, rounds.layout];
    const trace = computePipeline(device, { label, code: link("trace_rays"), groups }, "traceRays");

    this.encode = (encoder, stamp) => {
      encoder.clearBuffer(any, 0, COUNT_BYTES);
      bins.clear(encoder);
      classify(encoder, stamp);
      const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.(label) });
      bins.dispatch(pass, measure);
      pass.setPipeline(count);
      pass.setBindGroup(0, counts.group);
      pass.dispatchWorkgroups(slices);
      pass.setPipeline(trace);
      pass.setBindGroup(0, left.group);
      pass.setBindGroup(1, lookup.group);
      for (let slice = 0; slice < slices; slice++) {
        for (const round of rounds.groupsOf(slice)) {
          pass.setBindGroup(2, round);
          pass.dispatchWorkgroupsIndirect(dispatches, slice * DISPATCH_BYTES);
        }
      }
      smooth?.(pass);
      pass.end();
    };
  }

  /** How many of the last frame's pixels are in one of the lists. It waits for the GPU. */
  async readCount(list: "any" | "traversed"): Promise<number> {
    return new Uint32Array(await readBuffer(this.resources.device, this.#lists[list], COUNT_BYTES))[0];
  }
}
