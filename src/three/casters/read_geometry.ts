// Turns part of a three.js geometry into a mesh. Attributes may be interleaved, normalised or of any type.
// @ts-types="@types/three/webgpu"
import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from "three/webgpu";
import type { Mesh } from "../../geometry/mesh.ts";
import { renumber } from "../../geometry/topology.ts";
import type { CutOut } from "./cut_outs.ts";

export type Attribute = BufferAttribute | InterleavedBufferAttribute;

/** A run of a geometry's triangles, and what an object draws it with. */
export interface Part {
  geometry: BufferGeometry;
  /** In indices, or in vertices if there are no indices. */
  start: number;
  count: number;
  skinned: boolean;
  cutOut?: CutOut;
}

const GETTERS = ["getX", "getY", "getZ", "getW"] as const;

/** `width` numbers for each of `vertices`. What the attribute lacks is zero. */
export function gather(attribute: Attribute | undefined, vertices: Uint32Array, width: number): Float32Array {
  const data = new Float32Array(vertices.length * width);
  for (let axis = 0; axis < Math.min(width, attribute?.itemSize ?? 0); axis++) {
    const get = attribute![GETTERS[axis]];
    for (let i = 0; i < vertices.length; i++) data[i * width + axis] = get.call(attribute, vertices[i]);
  }
  return data;
}

function indicesOf({ geometry: { index }, start, count }: Part): Uint32Array {
  const indices = new Uint32Array(count);
  for (let i = 0; i < count; i++) indices[i] = index ? index.getX(start + i) : start + i;
  return indices;
}

const uvsIn = ({ geometry, cutOut }: Part): Attribute | undefined =>
  cutOut && geometry.attributes[`uv${cutOut.channel || ""}`];

/** The attributes that a part is read from. The positions come first. */
export function attributesOf(part: Part): (Attribute | null | undefined)[] {
  const { attributes: { position, skinIndex, skinWeight }, index, morphAttributes } = part.geometry;
  const all = [position, index, uvsIn(part)];
  if (part.skinned) all.push(skinIndex, skinWeight);
  return morphAttributes.position ? all.concat(morphAttributes.position) : all;
}

/** The part as a mesh, and which of the geometry's vertices that has. */
export function readPart(part: Part): { mesh: Mesh; vertices: Uint32Array } {
  const { geometry: { attributes, morphAttributes, morphTargetsRelative }, cutOut, skinned } = part;
  const indices = indicesOf(part);
  const vertices = renumber(indices);
  const positions = gather(attributes.position, vertices, 3);
  const mesh: Mesh = { positions, indices };
  if (cutOut) {
    const [a, b, , c, d, , e, f] = cutOut.matrix;
    const uvs = gather(uvsIn(part), vertices, 2);
    mesh.uvs = uvs.map((own, i) => i % 2 ? b * uvs[i - 1] + d * own + f : a * own + c * uvs[i + 1] + e);
    mesh.material = cutOut.material;
  }
  if (skinned) {
    const joints = Uint32Array.from(gather(attributes.skinIndex, vertices, 4));
    mesh.skin = { joints, weights: gather(attributes.skinWeight, vertices, 4) };
  }
  mesh.morphs = morphAttributes.position?.map((target) => {
    const given = gather(target, vertices, 3);
    return { positions: morphTargetsRelative ? given : given.map((value, i) => value - positions[i]) };
  });
  return { mesh, vertices };
}
