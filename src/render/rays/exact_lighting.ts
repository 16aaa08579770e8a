// Lighting under the exact filter: the maps shade what they are sure of, and list the rest for rays to finish.
import { bindGroup, groupLayout } from "../../gpu/bindings.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { readBuffer } from "../../gpu/readback.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import { tracesCones } from "../../shadows/exact/doubt_grid.ts";
import type { Lookup } from "../../shadows/lookup/lookup.ts";
import type { Size } from "../../views/views.ts";
import type { Encode } from "../pixel_pass.ts";
import { SHADERS } from "../shaders.ts";
import type { Targets } from "../targets.ts";
import { binBytes, Bins, type Linker } from "./bins.ts";
import { RayRounds, SLICE_RAYS } from "./rounds.ts";

const BLOCK = SHADERS.constant("render/rays/list_unsure", "BLOCK");
/** Of an entry that `count_unsure.wesl` writes. */
const DISPATCH_BYTES = 16;

const listBytes = ([width, height]: Size): number => 4 + 4 * width * height;

/** The memory that the lists of pixels take, and the bins, which only parallel rays can use. */
export const unsureBytes = (settings: Settings, size: Size): number =>
  listBytes(size) + (tracesCones(settings) ? 0 : listBytes(size) + binBytes(size, settings.cascades));

export class ExactLighting {
  readonly rounds: RayRounds;
  readonly #device: GPUDevice;
  /** A count, then the pixels that need a ray; and those whose rays walk the BVH, which without bins are the same. */
  readonly #unsure: GPUBuffer;
  readonly #left: GPUBuffer;
  readonly #bins?: Bins;
  readonly #slices: number;
  readonly #dispatches: GPUBuffer;

  constructor(resources: Resources, readonly lookup: Lookup, readonly targets: Targets) {
    const { STORAGE, COPY_SRC, INDIRECT } = GPUBufferUsage;
    this.#device = resources.device;
    this.rounds = new RayRounds(resources);
    const list = () => resources.buffer("unsure pixels", listBytes(targets.size), STORAGE | COPY_SRC);
    const binned = !tracesCones(lookup.context.settings);
    const unsure = this.#unsure = list();
    const left = this.#left = binned ? list() : unsure;
    if (binned) this.#bins = new Bins(resources, lookup, targets.size, { unsure, left });
    this.#slices = Math.ceil(targets.size[0] * targets.size[1] / SLICE_RAYS);
    this.#dispatches = resources.buffer("ray dispatches", this.#slices * DISPATCH_BYTES, STORAGE | INDIRECT);
  }

  /** How many pixels of the last frame a ray decided: `any` ray, or one that `walked` the BVH. It waits for the GPU. */
  async readTraced(rays: "any" | "walked"): Promise<number> {
    return new Uint32Array(await readBuffer(this.#device, rays === "any" ? this.#unsure : this.#left, 4))[0];
  }

  /** Gives a function that encodes the passes. */
  prepare(link: Linker): Encode {
    const { lookup, targets, rounds } = this;
    const pipeline = (entryPoint: string, code: string, ...groups: GPUBindGroupLayout[]) =>
      computePipeline(this.#device, { label: "exact lighting", code, groups }, entryPoint);
    const [{ layout, group }, left] = [this.#unsure, this.#left].map((list) =>
      targets.bind("exact lighting", ["write", list])
    );
    const settle = this.#bins?.prepare(link, { layout, group });
    const countLayout = groupLayout(this.#device, ["read", "write"]);
    const countGroup = bindGroup(this.#device, "count rays", countLayout, [this.#left, this.#dispatches]);
    const list = pipeline("listUnsure", link("render/rays/list_unsure"), layout, lookup.layout);
    const count = pipeline("countUnsure", SHADERS.link("render/rays/count_unsure"), countLayout);
    const trace = pipeline("traceUnsure", link("render/rays/trace_unsure"), layout, lookup.layout, rounds.layout);
    return (encoder, stamp) => {
      encoder.clearBuffer(this.#unsure, 0, 4);
      this.#bins?.clear(encoder);
      const lighting = encoder.beginComputePass({ label: "lighting", timestampWrites: stamp?.("lighting") });
      lighting.setPipeline(list);
      lighting.setBindGroup(0, group);
      lighting.setBindGroup(1, lookup.group);
      lighting.dispatchWorkgroups(Math.ceil(targets.size[0] / BLOCK), Math.ceil(targets.size[1] / BLOCK));
      lighting.end();

      const rays = encoder.beginComputePass({ label: "rays", timestampWrites: stamp?.("rays") });
      settle?.(rays);
      rays.setPipeline(count);
      rays.setBindGroup(0, countGroup);
      rays.dispatchWorkgroups(this.#slices);
      rays.setPipeline(trace);
      rays.setBindGroup(0, left.group);
      rays.setBindGroup(1, lookup.group);
      for (let slice = 0; slice < this.#slices; slice++) {
        for (const round of rounds.groupsOf(slice)) {
          rays.setBindGroup(2, round);
          rays.dispatchWorkgroupsIndirect(this.#dispatches, slice * DISPATCH_BYTES);
        }
      }
      rays.end();
    };
  }
}
