// The depths that the camera sees, for a fit on the CPU. As in an engine, the GPU finds them and they arrive later.
import type { Slice } from "../../cascades/fit.ts";
import type { Camera } from "../../cascades/frustum.ts";
import { length, subtract } from "../../cascades/vector.ts";
import { bind } from "../../gpu/bindings.ts";
import { GROUP_TILES, tilesOf } from "../../gpu/dispatch.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { readBuffer } from "../../gpu/readback.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { OwnFrame } from "../../shadows/frame.ts";
import { SHADERS } from "../shaders.ts";

/** Enough for every view of a bench, and the next frame of each. */
const REMEMBERED = 64;

export class SeenDepths {
  readonly #extremes: GPUBuffer;
  /** The latest first. */
  #known: { camera: Camera; seen?: Slice }[] = [];

  constructor(readonly resources: Resources) {
    this.#extremes = resources.buffer("seen depths", 8, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC);
  }

  encode(encoder: GPUCommandEncoder, { size, viewDepth, stamp }: OwnFrame): void {
    const { device } = this.resources;
    const label = "fit";
    const { layout, group } = bind(device, label, [["uints", viewDepth!.createView({ label })], [
      "write",
      this.#extremes,
    ]]);
    const [columns, rows] = tilesOf(size);
    encoder.clearBuffer(this.#extremes);
    const pass = encoder.beginComputePass({ label, timestampWrites: stamp?.(label) });
    pass.setPipeline(computePipeline(device, { label, code: SHADERS.link("engines/depths"), groups: [layout] }));
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.ceil(columns * rows / GROUP_TILES));
    pass.end();
  }

  /** Reads what the last frame that was submitted found, which was seen by `camera`. It waits for the GPU. */
  async read(camera: Camera): Promise<void> {
    const [inverted, most] = new Uint32Array(await readBuffer(this.resources.device, this.#extremes, 8));
    const [near, far] = new Float32Array(Uint32Array.of(~inverted, most).buffer);
    this.#known = [{ camera, seen: most > 0 ? { near, far } : undefined }, ...this.#known.slice(0, REMEMBERED - 1)];
  }

  /** What was read for the camera most like this one. Timed frames go from view to view, and cannot wait. */
  seenBy({ eye, target }: Camera): Slice | undefined {
    const gaps = this.#known.map(({ camera }) =>
      length(subtract(camera.eye, eye)) + length(subtract(camera.target, target))
    );
    return this.#known[gaps.indexOf(Math.min(...gaps))]?.seen;
  }
}
