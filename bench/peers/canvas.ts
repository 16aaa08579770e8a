import { readTexture } from "../../src/gpu/readback.ts";
import type { Size } from "../../src/views/views.ts";

/** Stands in for a page's canvas: a library draws into a texture that can be read back. */
export class Canvas extends EventTarget {
  readonly style = {};
  width: number;
  height: number;
  #texture?: GPUTexture;

  constructor(readonly device: GPUDevice, size: Size) {
    super();
    [this.width, this.height] = size;
  }

  getContext(): Pick<GPUCanvasContext, "configure" | "unconfigure" | "getCurrentTexture"> {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    return {
      configure: ({ format }) => {
        this.#texture = this.device.createTexture({ label: "canvas", size: [this.width, this.height], format, usage });
      },
      unconfigure: () => void this.#texture?.destroy(),
      getCurrentTexture: () => this.#texture!,
    };
  }

  /** The last frame's green channel, which is in the same place in RGBA and BGRA. */
  async readGrey(): Promise<Uint8Array> {
    const texels = await readTexture(this.device, this.#texture!);
    const grey = new Uint8Array(texels.length / 4);
    for (let i = 0; i < grey.length; i++) grey[i] = texels[4 * i + 1];
    return grey;
  }
}
