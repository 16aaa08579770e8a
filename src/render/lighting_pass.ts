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
import { SHADERS } from "./shaders.ts";
import { IMAGE_FORMAT, type Targets } from "./targets.ts";

type Encode = (encoder: GPUCommandEncoder, stamp?: Stamper) => void;

/** The memory that the exact filter's list of pixels takes. */
export const unsureBytes = ({ filter }: Settings, [width, height]: Size): number =>
  filter === "exact" ? 4 + 4 * width * height : 0;

export class LightingPass implements Disposable {
  readonly #resources: Resources;
  readonly #exact: boolean;
  /** A count, then the pixels that need a ray. */
  readonly #unsure: GPUBuffer;
  readonly #encoders: Partial<Record<Output | "maps", Encode>> = {};

  constructor(readonly shadows: CascadedShadows, readonly targets: Targets) {
    this.#resources = new Resources(shadows.casters.device);
    this.#exact = shadows.settings.filter === "exact";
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
      : this.#link(this.#exact ? "render/list_unsure" : "render/lighting", output);
    const pass = new ScreenPass(device, { label: "lighting", code, groups: [layout, lookup.layout] }, IMAGE_FORMAT);
    const rays = this.#exact && output !== "maps" ? this.#prepareRays(output) : undefined;
    return (encoder, stamp) => {
      if (rays) encoder.clearBuffer(this.#unsure, 0, 4);
      pass.encode(encoder, targets.imageView, groups, stamp);
      rays?.(encoder, stamp);
    };
  }

  #prepareRays(output: Output): Encode {
    const { shadows: { lookup }, targets } = this;
    const { device } = this.#resources;
    const dispatch = this.#resources.buffer("ray dispatch", 12, GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT);
    const countLayout = groupLayout(device, ["read", "write"]);
    const countGroup = bindGroup(device, "count rays", countLayout, [this.#unsure, dispatch]);
    const countCode = SHADERS.link("render/count_unsure");
    const count = computePipeline(device, { label: "rays", code: countCode, groups: [countLayout] }, "countUnsure");
    const { layout, group } = targets.bind("rays", ["read", this.#unsure], ["colorOut", targets.imageView]);
    const code = this.#link("render/trace_unsure", output);
    const trace = computePipeline(device, { label: "rays", code, groups: [layout, lookup.layout] }, "traceUnsure");
    return (encoder, stamp) => {
      const pass = encoder.beginComputePass({ label: "rays", timestampWrites: stamp?.("rays") });
      pass.setPipeline(count);
      pass.setBindGroup(0, countGroup);
      pass.dispatchWorkgroups(1);
      pass.setPipeline(trace);
      pass.setBindGroup(0, group);
      pass.setBindGroup(1, lookup.group);
      pass.dispatchWorkgroupsIndirect(dispatch, 0);
      pass.end();
    };
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
