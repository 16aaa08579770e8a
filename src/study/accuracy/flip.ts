// LDR ꟻLIP on the GPU: how different two images look to someone who flips between them, from 0 to 1 at each pixel.
import { bind, type Binding } from "../../gpu/bindings.ts";
import { computePipeline } from "../../gpu/pipelines.ts";
import { readBuffer } from "../../gpu/readback.ts";
import { GrowingBuffer, Resources } from "../../gpu/resources.ts";
import type { Picture } from "../../render/stage.ts";
import type { Size } from "../../views/views.ts";
import { SHADERS } from "../shaders.ts";
import { BLOCK_HEIGHT, BLOCK_WIDTH, Blocks, HALO_BLOCKS } from "./flip_blocks.ts";
import { flipWeights, RUN } from "./flip_filters.ts";

/** The filtered images take 64 bytes a pixel, so a large image is compared in bands of about this many. */
const BAND_PIXELS = 2 ** 20;
const HALO_ROWS = HALO_BLOCKS * BLOCK_HEIGHT;
const SUMS_PER_BLOCK = BLOCK_WIDTH * BLOCK_HEIGHT / RUN;

const pixelsOf = ({ buffer, byteOffset, length }: Uint8Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, length / 4);

export class FlipMeter implements Disposable {
  readonly #resources: Resources;
  /** The rows that one band scores. It also reads `HALO_ROWS` on either side. */
  readonly #bandRows: number;
  readonly #images: GPUTexture;
  readonly #counted: GPUTexture;
  readonly #filtered: GPUTextureView;
  readonly #weights: GPUBuffer;
  readonly #last: GPUBuffer;
  readonly #blocks: GrowingBuffer[];
  readonly #errors: GrowingBuffer;

  constructor(readonly device: GPUDevice, readonly size: Size, bandPixels = BAND_PIXELS) {
    const { TEXTURE_BINDING, STORAGE_BINDING, COPY_DST } = GPUTextureUsage;
    const { UNIFORM, STORAGE, COPY_SRC } = GPUBufferUsage;
    const resources = this.#resources = new Resources(device);
    this.#bandRows = BLOCK_HEIGHT * Math.ceil(bandPixels / size[0] / BLOCK_HEIGHT);
    const height = Math.min(size[1], this.#bandRows + 2 * HALO_ROWS);
    const texture = (label: string, layers: number, format: GPUTextureFormat, usage: number) =>
      resources.texture({ label, size: [size[0], height, layers], format, usage: TEXTURE_BINDING | usage });
    this.#images = texture("FLIP images", 2, "rgba8unorm", COPY_DST);
    this.#counted = texture("FLIP pixels", 1, "r8uint", COPY_DST);
    this.#filtered = texture("FLIP rows", 4, "rgba32float", STORAGE_BINDING).createView({ label: "FLIP rows" });
    this.#weights = resources.uniform("FLIP weights", flipWeights());
    this.#last = resources.buffer("FLIP size", 8, UNIFORM);
    this.#blocks = [0, 1].map(() => new GrowingBuffer(resources, "FLIP blocks", STORAGE));
    this.#errors = new GrowingBuffer(resources, "FLIP errors", STORAGE | COPY_SRC);
  }

  /** The sum of ꟻLIP over the pixels at which `counted` is above zero. It waits for the GPU. */
  async sum(reference: Picture, test: Picture, counted: Uint8Array): Promise<number> {
    const [width, height] = this.size;
    let sum = 0;
    for (let top = 0; top < height; top += this.#bandRows) {
      const first = Math.max(top - HALO_ROWS, 0);
      const end = Math.min(top + this.#bandRows + HALO_ROWS, height);
      const images = [reference, test].map(({ rgba }) => rgba.subarray(4 * width * first, 4 * width * end));
      const blocks = Blocks.differing(pixelsOf(images[0]), pixelsOf(images[1]), width);
      const scored = blocks.corners(top - first, top - first + this.#bandRows);
      if (scored.length === 0) continue;
      this.#upload(images, counted.subarray(width * first, width * end));
      for (const error of await this.#compare(blocks.grown().corners(), scored)) sum += error;
    }
    return sum;
  }

  #upload(images: Uint8Array[], counted: Uint8Array): void {
    const { queue } = this.device;
    const [width] = this.size;
    const rows = counted.length / width;
    const write = (texture: GPUTexture, layer: number, bytes: Uint8Array) => {
      const layout = { bytesPerRow: bytes.length / rows };
      queue.writeTexture({ texture, origin: [0, 0, layer] }, bytes as Uint8Array<ArrayBuffer>, layout, [width, rows]);
    };
    images.forEach((rgba, layer) => write(this.#images, layer, rgba));
    write(this.#counted, 0, counted);
    queue.writeBuffer(this.#last, 0, Int32Array.of(width - 1, rows - 1));
  }

  /** Filters the rows of the blocks at `read`, and gives the errors of those at `scored`. */
  async #compare(read: Uint32Array, scored: Uint32Array): Promise<Float32Array> {
    const { device } = this;
    const label = "FLIP";
    const bytes = 4 * SUMS_PER_BLOCK * scored.length / 2;
    const errors = this.#errors.reserve(bytes);
    const encoder = device.createCommandEncoder({ label });
    const pass = encoder.beginComputePass({ label });
    const dispatch = (stage: "rows" | "columns", blocks: GPUBuffer, own: Binding[], x: number, y: number) => {
      const shared: Binding[] = [["uniform", this.#weights], ["uniform", this.#last], ["read", blocks]];
      const { layout, group } = bind(device, label, [...shared, ...own]);
      const code = SHADERS.link(`study/accuracy/flip_${stage}`);
      pass.setPipeline(computePipeline(device, { label, code, groups: [layout] }));
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(x, y);
    };
    const [images, counted] = [this.#images, this.#counted].map((texture) => texture.createView({ label }));
    const rows: Binding[] = [["floatLayers", images], ["floatLayersOut", this.#filtered]];
    const columns: Binding[] = [["floatLayers", this.#filtered], ["uints", counted], ["write", errors]];
    dispatch("rows", this.#blocks[0].write(read), rows, read.length / 2, 2);
    dispatch("columns", this.#blocks[1].write(scored), columns, scored.length / 2, 1);
    pass.end();
    device.queue.submit([encoder.finish()]);
    return new Float32Array(await readBuffer(device, errors, bytes));
  }

  [Symbol.dispose](): void {
    this.#resources[Symbol.dispose]();
  }
}
