// Buffers, and the ranges of them that buffer views name.
import { checkLimit } from "../scene/limits.ts";
import { quoted } from "../scene/wording.ts";
import type { Notes } from "./notes.ts";
import { cutOff, invalid } from "./problems.ts";
import type { Resources } from "./resources.ts";
import type { Gltf } from "./schema.ts";
import type { Bytes } from "./source.ts";

type View = Gltf["bufferViews"][number];
type Meshopt = NonNullable<NonNullable<View["extensions"]>["EXT_meshopt_compression"]>;

/** A meshopt stream spends at least one byte on each 1,024 that it decodes to. */
const MESHOPT_BEST_RATIO = 1024;

/** How a view is compressed, if it is. The KHR extension is a superset of the EXT one. */
export const meshoptOf = (view: View): Meshopt | undefined =>
  view.extensions?.KHR_meshopt_compression ?? view.extensions?.EXT_meshopt_compression;

export const emptyView = (): View => ({ buffer: 0, byteOffset: 0, byteLength: 0 });

/** The decoder trusts its arguments, so the extension's rules are checked here. */
function checkMeshopt({ byteLength, byteStride, count, mode, filter }: Meshopt, view: View, subject: string): void {
  const strides = { NONE: [byteStride], OCTAHEDRAL: [4, 8], QUATERNION: [8], EXPONENTIAL: [byteStride], COLOR: [4, 8] };
  const allowed = mode === "ATTRIBUTES"
    ? byteStride % 4 === 0 && strides[filter].includes(byteStride)
    : [2, 4].includes(byteStride) && filter === "NONE" && (mode === "INDICES" || count % 3 === 0);
  const claim = `${subject} claims ${count} meshopt elements of ${byteStride} bytes`;
  if (!allowed) throw invalid(`${claim}, which mode ${mode} with filter ${filter} cannot hold`);
  if (count * byteStride !== view.byteLength) throw invalid(`${claim}, but its byteLength is ${view.byteLength}`);
  if (view.byteLength > byteLength * MESHOPT_BEST_RATIO) throw invalid(`${claim}, in only ${byteLength} bytes`);
}

/** Empties each flawed view, and returns the buffers that hold data, which meshopt's fallbacks do not. */
function checkViews({ buffers, bufferViews }: Gltf, notes: Notes): Set<number> {
  let decodedBytes = 0;
  return new Set(bufferViews.flatMap((view, i) => {
    const meshopt = meshoptOf(view);
    const { buffer, byteOffset, byteLength } = meshopt ?? view;
    const subject = `bufferViews[${i}]`;
    const isSound = notes.unlessFlawed("data", () => {
      if (meshopt) {
        checkLimit("decodedBytes", decodedBytes += meshopt.count * meshopt.byteStride, `with ${subject}, it`);
        checkMeshopt(meshopt, view, subject);
      }
      const end = byteOffset + byteLength;
      const length = buffers[buffer].byteLength;
      if (end > length) throw invalid(`${subject} ends at byte ${end}, but buffers[${buffer}] has only ${length}`);
      return true;
    });
    if (!isSound) bufferViews[i] = emptyView();
    return isSound && byteLength > 0 ? [buffer] : [];
  }));
}

/** The bytes of each buffer; none for a buffer that nothing reads. `binary` is a GLB's binary chunk. */
export async function loadBuffers(gltf: Gltf, resources: Resources, notes: Notes, binary?: Bytes): Promise<Bytes[]> {
  const loaded = gltf.buffers.map(() => new Uint8Array());
  for (const index of checkViews(gltf, notes)) {
    const { uri, byteLength } = gltf.buffers[index];
    const owner = `buffers[${index}]`;
    const bytes = uri ? await resources.read(uri, owner) : index === 0 ? binary : undefined;
    if (!bytes) throw invalid(`${owner} has no "uri", and is not the binary chunk of a GLB`);
    if (bytes.length < byteLength) {
      const subject = uri && !uri.startsWith("data:") ? `${quoted(uri)} (${owner})` : owner;
      throw cutOff(`${subject} has ${bytes.length} of the ${byteLength} bytes that the model declares`);
    }
    loaded[index] = bytes;
  }
  return loaded;
}

/** The bytes of a view as they are stored. */
export function viewBytes(gltf: Gltf, buffers: readonly Bytes[], index: number): Bytes {
  const { buffer, byteOffset, byteLength } = gltf.bufferViews[index];
  return buffers[buffer].subarray(byteOffset, byteOffset + byteLength);
}
