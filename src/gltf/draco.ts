// Draco-compressed primitives, made safe to hand to the decoder, which allocates whatever a stream's header claims.
import { checkLimit } from "../scene/limits.ts";
import { viewBytes } from "./buffers.ts";
import type { Notes } from "./notes.ts";
import { invalid } from "./problems.ts";
import type { Gltf, GltfPrimitive } from "./schema.ts";
import type { Bytes } from "./source.ts";
import { hasTriangles, TRIANGLES } from "./triangles.ts";

const EDGEBREAKER = 1;
const HAS_METADATA = 0x80;

/** The counts in the header of a Draco mesh. */
function readCounts(bytes: Uint8Array, subject: string): { faces: number; points: number } {
  const notDraco = (): Error => invalid(`${subject} does not start with the header of a Draco mesh`);
  if (String.fromCharCode(...bytes.subarray(0, 5)) !== "DRACO") throw notDraco();
  const [major, minor, , method, , flags] = bytes.subarray(5, 11);
  let at = 11;
  const byte = (): number => {
    if (at >= bytes.length) throw notDraco();
    return bytes[at++];
  };
  const varint = (): number => {
    for (let value = 0, scale = 1; scale < 2 ** 35; scale *= 128) {
      const next = byte();
      value += (next & 127) * scale;
      if (next < 128) return value;
    }
    throw notDraco();
  };
  const skip = (length: number): void => void (at += length);
  const skipMetadata = (): void => {
    for (let pending = 1, nested = false; pending > 0; pending--, nested = true) {
      if (nested) skip(byte());
      for (let entries = varint(); entries > 0; entries--) {
        skip(byte());
        skip(varint());
      }
      pending += varint();
    }
  };

  if (major !== 2 || minor < 2) throw invalid(`${subject} is Draco ${major}.${minor}, but glTF uses Draco 2.2`);
  if (flags & HAS_METADATA) {
    for (let attributes = varint(); attributes > 0; attributes--) {
      varint();
      skipMetadata();
    }
    skipMetadata();
  }
  if (method !== EDGEBREAKER) return { faces: varint(), points: varint() };
  skip(1);
  return { points: varint(), faces: varint() };
}

/**
 * Checks the compressed primitives and returns the sound ones. A Draco mesh always decodes to an indexed list of
 * triangles, so each primitive in `gltf` is changed to say so.
 */
export function prepareDraco(gltf: Gltf, buffers: readonly Bytes[], notes: Notes): GltfPrimitive[] {
  const primitives = gltf.meshes.flatMap((mesh) => mesh.primitives)
    .filter((primitive) => primitive.extensions?.KHR_draco_mesh_compression && hasTriangles(primitive));
  let triangles = 0;
  const prepare = (primitive: GltfPrimitive): true => {
    const { bufferView, attributes } = primitive.extensions!.KHR_draco_mesh_compression!;
    const subject = `the Draco data in bufferViews[${bufferView}]`;
    const { faces, points } = readCounts(viewBytes(gltf, buffers, bufferView), subject);
    checkLimit("triangles", triangles += faces, `with ${subject}, it`);
    const corners = gltf.accessors[primitive.indices ?? primitive.attributes.POSITION].count;
    if (faces > 3 * corners || points > 3 * Math.max(corners, faces)) {
      throw invalid(`${subject} claims ${faces} triangles and ${points} vertices, but its accessor counts ${corners}`);
    }
    for (const semantic of Object.keys(attributes)) {
      if (!Object.hasOwn(primitive.attributes, semantic)) delete attributes[semantic];
    }
    primitive.mode = TRIANGLES;
    primitive.indices ??=
      gltf.accessors.push({ type: "SCALAR", componentType: 5125, count: 3 * faces, byteOffset: 0, normalized: false }) -
      1;
    return true;
  };
  for (const primitive of primitives) {
    if (!notes.unlessFlawed("primitive", () => prepare(primitive))) primitive.attributes = {};
  }
  return primitives.filter(hasTriangles);
}
