import { frustumOf } from "../../cascades/frustum.ts";
import { addScaled, normalize, subtract, type Vec3 } from "../../cascades/vector.ts";
import { readBuffer } from "../../gpu/readback.ts";
import { Resources } from "../../gpu/resources.ts";
import { Stage } from "../../render/stage.ts";
import type { View } from "../../views/views.ts";

/** A ray that starts just short of a surface that is seen. */
export interface Sighting {
  origin: Vec3;
  direction: Vec3;
  time: number;
}

/** As a share of its depth: far more than a float's rounding, and less than the gap to most things in front. */
const SHORT_BY = 1e-3;
const SURFACE_BYTES = 16;

/** A stage whose long work can be called off, and which can say what a pixel shows. */
export class LiveStage extends Stage {
  /** Once this is aborted, nothing more is submitted. */
  signal?: AbortSignal;
  #view?: View;

  override submit(encode: (encoder: GPUCommandEncoder) => void): void {
    this.signal?.throwIfAborted();
    super.submit(encode);
  }

  override encodeSurfaces(...args: Parameters<Stage["encodeSurfaces"]>): void {
    super.encodeSurfaces(...args);
    this.#view = args[1];
  }

  /** What the last frame shows at shares of its width and height. Unlike a ray on the CPU, this sees through holes. */
  async sight(x: number, y: number): Promise<Sighting | undefined> {
    const { gpu: { device }, size } = this;
    const view = this.#view;
    if (!view) return undefined;
    const pixel = [x, y].map((share, axis) => Math.min(Math.max(Math.floor(share * size[axis]), 0), size[axis] - 1));
    using resources = new Resources(device);
    const buffer = resources.buffer("picked surface", SURFACE_BYTES, GPUBufferUsage.COPY_SRC);
    super.submit((encoder) =>
      encoder.copyTextureToBuffer({ texture: this.targets.surfaces, origin: pixel }, { buffer }, [1, 1])
    );
    const depth = Math.abs(new Float32Array(await readBuffer(device, buffer))[0]);
    if (depth === 0) return undefined;
    const { eye, right, up, forward, half, spread } = frustumOf(view.camera, size[0] / size[1]);
    const [across, down] = pixel.map((at, axis) => 2 * (at + 0.5) / size[axis] - 1);
    const pointAt = (depth: number): Vec3 => {
      const level = addScaled(addScaled(eye, forward, depth), right, across * (half[0] + depth * spread[0]));
      return addScaled(level, up, -down * (half[1] + depth * spread[1]));
    };
    const direction = normalize(subtract(pointAt(depth), pointAt(0)));
    return { origin: pointAt(depth * (1 - SHORT_BY)), direction, time: view.time };
  }

  override [Symbol.dispose](): void {
    this.#view = undefined;
    super[Symbol.dispose]();
  }
}
