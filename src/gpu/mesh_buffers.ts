// Packs many meshes into few buffers, so that most draws need no rebinding.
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
  indices: GPUBuffer;
  firstIndex: number;
  indexCount: number;
}

const PAGE_BYTES = 64 * 2 ** 20;

/**
 * Uploads arrays into pages, each starting at a multiple of its stride, and gives that multiple. An array that
 * is too large for a storage binding has a page to itself, which is not one.
 */
function paginate(resources: Resources, label: string, usage: number, arrays: [Float32Array | Uint32Array, number][]) {
  const pageSizes = [0];
  const places = arrays.map(([array, stride]) => {
    let first = Math.ceil(pageSizes.at(-1)! / (4 * stride));
    if (first > 0 && first * 4 * stride + array.byteLength > PAGE_BYTES) {
      pageSizes.push(0);
      first = 0;
    }
    pageSizes[pageSizes.length - 1] = first * 4 * stride + array.byteLength;
    return { page: pageSizes.length - 1, first };
  });
  const pages = pageSizes.map((bytes) =>
    resources.buffer(label, bytes, bytes > resources.limitFor(usage) ? usage & ~GPUBufferUsage.STORAGE : usage)
  );
  return places.map(({ page, first }, i) => {
    const [array, stride] = arrays[i] as [Uint32Array<ArrayBuffer>, number];
    if (array.length > 0) resources.device.queue.writeBuffer(pages[page], first * 4 * stride, array);
    return { buffer: pages[page], first };
  });
}

export function uploadMeshes(resources: Resources, label: string, meshes: MeshData[]): MeshRange[] {
  const { VERTEX, INDEX, STORAGE } = GPUBufferUsage;
  const vertices = paginate(resources, `${label} vertices`, VERTEX, meshes.map((mesh) => [mesh.vertices, mesh.stride]));
  const indices = paginate(resources, `${label} indices`, INDEX | STORAGE, meshes.map((mesh) => [mesh.indices, 1]));
  return meshes.map((mesh, i) => ({
    vertices: vertices[i].buffer,
    baseVertex: vertices[i].first,
    indices: indices[i].buffer,
    firstIndex: indices[i].first,
    indexCount: mesh.indices.length,
  }));
}

/** A vertex attribute's data and its floats per vertex. */
export type Stream = readonly [data: Float32Array, width: number];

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
