// Packs many meshes into few buffers, so that most draws need no rebinding.
import type { Stream } from "../geometry/mesh.ts";
import { Heap } from "./heap.ts";
import type { Resources } from "./resources.ts";

/** Interleaved vertices of `stride` floats each, and the triangles over them. */
export interface MeshData {
  vertices: Float32Array;
  stride: number;
  indices: Uint32Array;
}

/** Where a mesh lies on the GPU. */
export interface MeshRange {
  vertices: GPUBuffer;
  baseVertex: number;
  /** The floats in a vertex. */
  stride: number;
  indices: GPUBuffer;
  firstIndex: number;
  indexCount: number;
}

/** The words in a page that is shared by several meshes. */
const PAGE_WORDS = { least: 2 ** 16, most: 2 ** 24 };

interface Page {
  buffer: GPUBuffer;
  heap: Heap;
}

/** Buffers that are shared out in ranges of words. They never move, so a new one is made when they are full. */
class Pages {
  readonly #pages: Page[] = [];
  /** The words that are about to be placed, so that new pages can fit them exactly. */
  expected = 0;

  constructor(
    readonly resources: Resources,
    readonly label: string,
    readonly usage: number,
    readonly onRelease?: (page: GPUBuffer) => void,
  ) {}

  /** Uploads an array to a multiple of `stride` words. Throws a `CapacityError`, and changes nothing, if it cannot. */
  place(array: Float32Array | Uint32Array, stride: number): { buffer: GPUBuffer; first: number } {
    for (let i = 0;; i++) {
      const { buffer, heap } = this.#pages[i] ?? this.#addPage(array.length + stride);
      const word = heap.allocate(array.length, stride, buffer.size / 4);
      if (word === undefined) continue;
      this.expected = Math.max(this.expected - array.length - stride, 0);
      if (array.length > 0) {
        this.resources.device.queue.writeBuffer(buffer, 4 * word, array as Uint32Array<ArrayBuffer>);
      }
      return { buffer, first: word / stride };
    }
  }

  /** An array that is too large for a storage binding has a page to itself, which is not one. */
  #addPage(words: number): Page {
    const { resources, label, usage } = this;
    const held = this.#pages.reduce((sum, { buffer }) => sum + buffer.size / 4, 0);
    const roomy = this.expected || Math.min(Math.max(held, PAGE_WORDS.least), resources.spareBytes / 16);
    const bytes = 4 * Math.max(words, Math.floor(Math.min(roomy, PAGE_WORDS.most)));
    const buffer = resources.buffer(
      label,
      bytes,
      bytes > resources.limitFor(usage) ? usage & ~GPUBufferUsage.STORAGE : usage,
    );
    try {
      resources.spend(label, buffer.size);
    } catch (error) {
      resources.release(buffer);
      throw error;
    }
    this.#pages.push({ buffer, heap: new Heap() });
    return this.#pages.at(-1)!;
  }

  /** One empty page is kept, so that a mesh which comes and goes does not make a buffer each time. */
  free(buffer: GPUBuffer, word: number): void {
    this.#pages.find((page) => page.buffer === buffer)!.heap.free(word);
    const empty = this.#pages.filter(({ heap }) => heap.end === 0).sort((a, b) => a.buffer.size - b.buffer.size);
    const surplus = empty.find((page, i) => i < empty.length - 1 || page.buffer.size / 4 > PAGE_WORDS.most);
    if (!surplus) return;
    this.#pages.splice(this.#pages.indexOf(surplus), 1);
    this.resources.spend(this.label, -surplus.buffer.size);
    this.onRelease?.(surplus.buffer);
    this.resources.release(surplus.buffer);
  }
}

export class MeshBuffers {
  readonly #vertices: Pages;
  readonly #indices: Pages;

  /** `onRelease` hears of each buffer of indices that is no longer used. */
  constructor(readonly resources: Resources, label: string, onRelease?: (indices: GPUBuffer) => void) {
    const { VERTEX, INDEX, STORAGE } = GPUBufferUsage;
    this.#vertices = new Pages(resources, `${label} vertices`, VERTEX | STORAGE);
    this.#indices = new Pages(resources, `${label} indices`, INDEX | STORAGE, onRelease);
  }

  /** Throws a `CapacityError`, and keeps nothing, if there is no room. */
  add({ vertices, stride, indices }: MeshData): MeshRange {
    const { buffer, first: baseVertex } = this.#vertices.place(vertices, stride);
    try {
      const { buffer: page, first: firstIndex } = this.#indices.place(indices, 1);
      return { vertices: buffer, baseVertex, stride, indices: page, firstIndex, indexCount: indices.length };
    } catch (error) {
      this.#vertices.free(buffer, baseVertex * stride);
      throw error;
    }
  }

  /** Adds meshes in buffers that have no room to spare. */
  addAll(meshes: readonly MeshData[]): MeshRange[] {
    for (const { vertices, stride, indices } of meshes) {
      this.#vertices.expected += vertices.length + stride;
      this.#indices.expected += indices.length + 1;
    }
    return meshes.map((mesh) => this.add(mesh));
  }

  /** Gives a mesh the same triangles in another order. */
  reorder({ indices: page, firstIndex }: MeshRange, indices: Uint32Array): void {
    this.resources.device.queue.writeBuffer(page, 4 * firstIndex, indices as Uint32Array<ArrayBuffer>);
  }

  remove({ vertices, baseVertex, stride, indices, firstIndex }: MeshRange): void {
    this.#vertices.free(vertices, baseVertex * stride);
    this.#indices.free(indices, firstIndex);
  }
}

/** Each vertex ends with `slot`, for merged draws. */
export function interleave(streams: Stream[], indices: Uint32Array, slot: number): MeshData {
  const count = streams[0][0].length / streams[0][1];
  const stride = streams.reduce((sum, [, width]) => sum + width, 1);
  const vertices = new Float32Array(count * stride).fill(slot);
  let offset = 0;
  for (const [data, width] of streams) {
    for (let v = 0; v < count; v++) {
      for (let c = 0; c < width; c++) vertices[v * stride + offset + c] = data[v * width + c];
    }
    offset += width;
  }
  return { vertices, stride, indices };
}
