// A file's images, found, checked against the limits and decoded.
import { checkLimit } from "../scene/limits.ts";
import { quoted } from "../scene/wording.ts";
import { viewBytes } from "./buffers.ts";
import { formatOf, IMAGE_FORMATS, type ImageFormat, whyUnread } from "./images/formats.ts";
import type { Pixels } from "./images/pixels.ts";
import { labelOf } from "./problems.ts";
import { checkNotPointer, type Resources, Unavailable } from "./resources.ts";
import type { Gltf } from "./schema.ts";
import type { Bytes, Step } from "./source.ts";

/** Where a file's images are kept. */
export interface ImageStore {
  gltf: Gltf;
  buffers: readonly Bytes[];
  resources: Resources;
  step?: Step;
}

export const SAVE_AGAIN = `Save it again as one of ${IMAGE_FORMATS.map(({ name }) => name).join(", ")}.`;

/** Gives the error in place of the result, if the error is that an image cannot be had. */
const orUnavailable = (error: unknown): Unavailable => {
  if (error instanceof Unavailable) return error;
  throw error;
};

/** Decodes each image at most once, and none before its size has been checked. */
export class Images {
  readonly #opened = new Map<number, { bytes: Bytes; format: ImageFormat } | Unavailable>();
  readonly #counted = new Set<Bytes>();
  readonly #decoded = new Map<Bytes, Pixels | undefined>();
  #texels = 0;

  constructor(private readonly store: ImageStore) {}

  /** Reads an image's header. Throws if it takes the file over a limit. */
  async open(index: number): Promise<{ bytes: Bytes; format: ImageFormat } | Unavailable> {
    if (!this.#opened.has(index)) this.#opened.set(index, await this.#open(index).catch(orUnavailable));
    return this.#opened.get(index)!;
  }

  async decode(index: number): Promise<Pixels | Unavailable> {
    const opened = await this.open(index);
    if (opened instanceof Unavailable) return opened;
    const { bytes, format } = opened;
    if (!this.#decoded.has(bytes)) this.#decoded.set(bytes, await format.decode(bytes));
    const problem = `${this.#label(index)} is damaged, or a kind of ${format.name} that cannot be decoded`;
    return this.#decoded.get(bytes) ?? new Unavailable(problem, SAVE_AGAIN);
  }

  #label(index: number): string {
    const { uri, name } = this.store.gltf.images[index];
    return uri && !uri.startsWith("data:") ? `${quoted(uri)} (images[${index}])` : labelOf("images", index, name);
  }

  async #read(index: number): Promise<Bytes> {
    const { gltf, buffers, resources } = this.store;
    const { uri, bufferView } = gltf.images[index];
    if (bufferView !== undefined) return viewBytes(gltf, buffers, bufferView);
    if (uri) return await resources.read(uri, `images[${index}]`);
    throw new Unavailable(`${this.#label(index)} has no data`, "Export the model again.");
  }

  async #open(index: number): Promise<{ bytes: Bytes; format: ImageFormat }> {
    const subject = this.#label(index);
    const bytes = await this.#read(index);
    checkNotPointer(bytes, subject);
    const format = formatOf(bytes);
    if (!format) throw new Unavailable(`${subject} is ${whyUnread(bytes)}`, SAVE_AGAIN);
    if (this.#counted.has(bytes)) return { bytes, format };
    let size;
    try {
      size = format.size(bytes);
    } catch {
      throw new Unavailable(`${subject} has a damaged header`, SAVE_AGAIN);
    }
    checkLimit("textureSize", Math.max(size.width, size.height), subject);
    checkLimit("texels", this.#texels += size.width * size.height, `with ${subject}, it`);
    this.#counted.add(bytes);
    return { bytes, format };
  }
}
