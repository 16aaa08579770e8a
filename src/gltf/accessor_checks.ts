// Whether each accessor fits in its view, and all of them in memory.
import { Accessor } from "@gltf-transform/core";
import { checkLimit } from "../scene/limits.ts";
import type { Notes } from "./notes.ts";
import { invalid } from "./problems.ts";
import type { Gltf, GltfAccessor } from "./schema.ts";

const elementBytes = ({ type, componentType }: GltfAccessor): number =>
  Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);

/** A sparse accessor's indices, as an accessor of their own. */
export const sparseIndices = ({ count, indices }: NonNullable<GltfAccessor["sparse"]>): GltfAccessor => ({
  ...indices,
  count,
  type: "SCALAR",
  normalized: false,
});

function checkFits(gltf: Gltf, accessor: GltfAccessor, subject: string): void {
  const { bufferView, byteOffset, count } = accessor;
  if (bufferView === undefined || count === 0) return;
  const size = elementBytes(accessor);
  const { byteStride, byteLength } = gltf.bufferViews[bufferView];
  const view = `bufferViews[${bufferView}]`;
  if (byteStride && byteStride < size) {
    throw invalid(`${subject} has elements of ${size} bytes, but ${view} has a byteStride of ${byteStride}`);
  }
  const end = byteOffset + (count - 1) * (byteStride || size) + size;
  if (end > byteLength) {
    throw invalid(`${subject} claims ${count} elements, which need ${end} bytes, but ${view} has ${byteLength}`);
  }
}

function checkAccessor(gltf: Gltf, accessor: GltfAccessor, subject: string): true {
  checkFits(gltf, accessor, subject);
  const { sparse, count } = accessor;
  if (!sparse) return true;
  if (sparse.count > count) throw invalid(`${subject} has ${sparse.count} sparse values for ${count} elements`);
  checkFits(gltf, sparseIndices(sparse), `${subject}.sparse.indices`);
  checkFits(gltf, { ...accessor, ...sparse.values, count: sparse.count }, `${subject}.sparse.values`);
  return true;
}

/** Empties each flawed accessor, so that only what uses it is lost. */
export function checkAccessors(gltf: Gltf, notes: Notes): void {
  let bytes = 0;
  gltf.accessors.forEach((accessor, i) => {
    const subject = `accessors[${i}]`;
    if (!notes.unlessFlawed("data", () => checkAccessor(gltf, accessor, subject))) accessor.count = 0;
    if (accessor.count === 0) delete accessor.bufferView;
    if (accessor.count === 0 || accessor.sparse?.count === 0) delete accessor.sparse;
    checkLimit("decodedBytes", bytes += accessor.count * elementBytes(accessor), `with ${subject}, it`);
  });
}
