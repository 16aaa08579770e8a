// Copies of the G-buffer, for a search that lights the same few views hundreds of times.

import type { Resources } from "../gpu/resources.ts";
import type { View } from "../views/views.ts";
import type { Targets } from "./targets.ts";

/** No more views are kept than have this many pixels between them. */
const MOST_PIXELS = 2 ** 24;

export class KeptSurfaces {
  readonly #copies = new Map<string, GPUTexture[]>();

  constructor(readonly resources: Resources, readonly targets: Targets) {}

  /** Fills the G-buffer for `view`: by `draw` the first time, and after that from a copy. */
  encode(encoder: GPUCommandEncoder, { camera, sun, time }: View, draw: () => void): void {
    const { gBuffer, size: [...size] } = this.targets;
    const copy = (from: GPUTexture[], to: GPUTexture[]) =>
      from.forEach((texture, i) => encoder.copyTextureToTexture({ texture }, { texture: to[i] }, size));
    const key = JSON.stringify([camera, sun, time]);
    if (this.#copies.has(key)) return copy(this.#copies.get(key)!, gBuffer);
    draw();
    if ((this.#copies.size + 1) * size[0] * size[1] > MOST_PIXELS) return;
    const usage = GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
    const copies = gBuffer.map(({ format }) => this.resources.texture({ label: "kept surfaces", size, format, usage }));
    this.#copies.set(key, copies);
    copy(gBuffer, copies);
  }
}
