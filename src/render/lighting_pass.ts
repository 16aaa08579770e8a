// Shades the surface buffer with one configuration's shadows.
import { bindGroup, groupLayout } from "../gpu/bindings.ts";
import type { Stamper } from "../gpu/pass_timer.ts";
import { computePipeline } from "../gpu/pipelines.ts";
import { readBuffer } from "../gpu/readback.ts";
import { Resources } from "../gpu/resources.ts";
import { ScreenPass } from "../gpu/screen_pass.ts";
import type { Size } from "../scene/views.ts";
import type { Settings } from "../settings/settings.ts";
import type { CascadedShadows } from "../shadows/cascaded_shadows.ts";
import type { Output } from "./outputs.ts";
import { RayRounds, SLICE_RAYS } from "./ray_rounds.ts";
import { SHADERS } from "./shaders.ts";
import { IMAGE_FORMAT, type Targets } from "./targets.ts";

type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

/** Of an entry that `count_unsure.wesl` writes. */
const DISPATCH_BYTES = 16;

/** The memory that the exact filter's list of pixels takes. */
export const unsureBytes = ({ filter }: Settings, [width, height]: Size): number =>
  filter === "exact" ? 4 + 4 * width * height : 0;

export class LightingPass implements Disposable {
  readonly #resources: Resources;
  /** Under the exact filter only. */
  readonly #rounds?: RayRounds;
  /** A count, then the pixels that need a ray. */
  readonly #unsure: GPUBuffer;
  readonly #encoders: Partial<Record<Output | "maps", Encode>> = {};

  constructor(readonly shadows: CascadedShadows, readonly targets: Targets) {
    this.#resources = new Resources(shadows.casters.device);
    if (shadows.settings.filter === "exact") this.#rounds = new RayRounds(this.#resources);
    const bytes = unsureBytes(shadows.settings, targets.size);
    this.#unsure = this.#resources.buffer("unsure pixels", bytes, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC);
  }

  encode(encoder: GPUCommandEncoder, output: Output | "maps", stamp?: Stamper): void {
    (this.#encoders[output] ??= this.#prepare(output))(encoder, stamp);
  }

  /** How many pixels of the last frame were decided by a ray. It waits for the GPU. */
  async readTraced(): Promise<number> {
    return new Uint32Array(await readBuffer(this.#resources.device, this.#unsure, 4))[0];
  }

  /** Whether a ray was left unfinished, so that the frame must be lit again. It waits for the GPU. */
  async fellShort(): Promise<boolean> {
    return await this.#rounds?.fellShort() ?? false;
  }

  #link(root: keyof typeof SHADERS.sources, output: Output): string {
    const { lookup, settings } = this.shadows;
    const { constants, chosen } = lookup.variant;
    return SHADERS.link(root, {
      constants: {
        ...constants,
        ...this.targets.constants,
        ...root === "render/show_maps" && { CASCADE_COUNT: settings.cascades },
      },
      chosen: { ...chosen, light: "render/lights/maps", output: `render/outputs/${output}` },
    });
  }

  #prepare(output: Output | "maps"): Encode {
    const { shadows: { lookup }, targets } = this;
    const { device } = this.#resources;
    const { layout, group } = targets.bind("lighting", ["write", this.#unsure]);
    const groups = [group, lookup.group];
    const code = output === "maps"
      ? this.#link("render/show_maps", "lit")
      : this.#link(this.#rounds ? "render/rays/list_unsure" : "render/lighting", output);
    const pass = new ScreenPass(device, { label: "lighting", code, groups: [layout, lookup.layout] }, IMAGE_FORMAT);
    const rays = this.#rounds && output !== "maps" ? this.#prepareRays(output, this.#rounds) : undefined;
    return (encoder, stamp) => {
      if (rays) encoder.clearBuffer(this.#unsure, 0, 4);
      pass.encode(encoder, targets.imageView, groups, stamp);
      rays?.(encoder, stamp);
    };
  }

  #prepareRays(output: Output, rounds: RayRounds): Encode {
    const { shadows: { lookup }, targets } = this;
    const { device } = this.#resources;
    const slices = Math.ceil(targets.size[0] * targets.size[1] / SLICE_RAYS);
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT;
    const dispatches = this.#resources.buffer("ray dispatches", slices * DISPATCH_BYTES, usage);
    const countLayout = groupLayout(device, ["read", "write"]);
    const countGroup = bindGroup(device, "count rays", countLayout, [this.#unsure, dispatches]);
    const countCode = SHADERS.link("render/rays/count_unsure");
    const count = computePipeline(device, { label: "rays", code: countCode, groups: [countLayout] }, "countUnsure");
    const { layout, group } = targets.bind("rays", ["read", this.#unsure], ["colorOut", targets.imageView]);
    const code = this.#link("render/rays/trace_unsure", output);
    const groups = [layout, lookup.layout, rounds.layout];
    const trace = computePipeline(device, { label: "rays", code, groups }, "traceUnsure");
    return (encoder, stamp) => {
      const pass = encoder.beginComputePass({ label: "rays", timestampWrites: stamp?.("rays") });
      pass.setPipeline(count);
      pass.setBindGroup(0, countGroup);
      pass.dispatchWorkgroups(slices);
      pass.setPipeline(trace);
      pass.setBindGroup(0, group);
      pass.setBindGroup(1, lookup.group);
      for (let slice = 0; slice < slices; slice++) {
        for (const round of rounds.groupsOf(slice)) {
          pass.setBindGroup(2, round);
          pass.dispatchWorkgroupsIndirect(dispatches, slice * DISPATCH_BYTES);
        }
      }
      pass.end();
    };
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
