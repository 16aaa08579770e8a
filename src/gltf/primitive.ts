// One glTF primitive in one pose, as a `Mesh` without its material.
import type { Mesh } from "../geometry/mesh.ts";
import { MAX_MAGNITUDE } from "../scene/limits.ts";
import type { Model } from "./model.ts";
import { hasArea, repairNormals } from "./normals.ts";
import { checkNumbers, invalid } from "./problems.ts";
import type { GltfAccessor, GltfPrimitive } from "./schema.ts";
import { type Influences, type PosedSkin, skinMesh } from "./skin.ts";
import { clampToUnit, mappingOf } from "./surface.ts";
import { bakeUvs, uvAttributeOf } from "./textures.ts";
import { readTriangles, soundTriangles, type Triangles } from "./triangles.ts";

/** How a mesh is deformed: morphed first, then skinned. */
export interface Pose {
  weights: readonly number[];
  skin?: PosedSkin;
}

/** Gives a vertex attribute, if the primitive has it, with its morph targets added. */
type AttributeReader = (semantic: string, ...types: GltfAccessor["type"][]) => Float32Array | undefined;

function attributeReader(
  { attributes, targets }: GltfPrimitive,
  { storedVertices, usedVertices }: Triangles,
  weights: readonly number[],
  { accessors }: Model,
  subject: string,
): AttributeReader {
  return (semantic, ...types) => {
    const read = (index: number, use: string): Float32Array => {
      const values = accessors.floats(index, use, types, usedVertices);
      accessors.checkCount(index, use, storedVertices);
      return values;
    };
    if (attributes[semantic] === undefined) return undefined;
    const base = read(attributes[semantic], `${semantic} of ${subject}`);
    const size = accessors.size(attributes[semantic]);
    let values = base;
    targets.forEach(({ [semantic]: index }, target) => {
      if (!weights[target] || index === undefined) return;
      const offsets = read(index, `${semantic} of morph target ${target} of ${subject}`);
      const step = accessors.size(index);
      if (values === base) values = base.slice();
      for (let vertex = 0; vertex < values.length / size; vertex++) {
        for (let k = 0; k < Math.min(size, step); k++) {
          values[vertex * size + k] += weights[target] * offsets[vertex * step + k];
        }
      }
    });
    return values;
  };
}

function readInfluences(attribute: AttributeReader, subject: string): Influences[] {
  const sets: Influences[] = [];
  for (let set = 0;; set++) {
    const [joints, weights] = [attribute(`JOINTS_${set}`, "VEC4"), attribute(`WEIGHTS_${set}`, "VEC4")];
    if (!joints && !weights) return sets;
    if (!joints || !weights) throw invalid(`${subject} has only one of JOINTS_${set} and WEIGHTS_${set}`);
    checkNumbers(weights, `WEIGHTS_${set} of ${subject}`);
    sets.push({ joints, weights });
  }
}

function toRgba(colors: Float32Array, vertices: number): Float32Array {
  const size = colors.length / vertices;
  const rgba = new Float32Array(4 * vertices).fill(1);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let k = 0; k < size; k++) rgba[4 * vertex + k] = clampToUnit(colors[size * vertex + k]);
  }
  return rgba;
}

/** A vector attribute with `size` numbers a vertex, even if the file has more. */
function vectors(
  attribute: AttributeReader,
  semantic: string,
  size: 2 | 3,
  { vertices, subject, notes }: { vertices: number; subject: string; notes: Model["notes"] },
): Float32Array | undefined {
  const values = attribute(semantic, ...(["VEC2", "VEC3", "VEC4"] as const).slice(size - 2));
  if (!values || values.length === size * vertices) return values;
  const stored = values.length / vertices;
  notes.flaw("trimmed", `${semantic} of ${subject} has type VEC${stored}, but needs VEC${size}`);
  return new Float32Array(size * vertices).map((_, i) => values[Math.floor(i / size) * stored + i % size]);
}

/** `mesh` without the triangles at positions that cannot be drawn. Those vertices join a sound one. */
function withSoundPositions(mesh: Mesh, subject: string, { notes }: Model): Mesh {
  const { positions } = mesh;
  const isSound = notes.unlessFlawed("triangle", () => {
    checkNumbers(positions, `POSITION of ${subject}`);
    return true;
  });
  if (isSound) return mesh;
  const fits = (vertex: number): boolean =>
    [0, 1, 2].every((axis) => Math.abs(positions[3 * vertex + axis]) <= MAX_MAGNITUDE);
  const indices = soundTriangles(mesh.indices, fits);
  const mended = positions.map((value, i) => fits(Math.floor(i / 3)) ? value : positions[3 * indices[0] + i % 3]);
  return { ...mesh, positions: mended, indices };
}

/** Undefined if no triangle has any area. Throws a `Flaw` if it cannot be drawn at all. */
export function readPrimitive(
  model: Model,
  primitive: GltfPrimitive,
  { weights, skin }: Pose,
  subject: string,
): Mesh | undefined {
  const { gltf, accessors, notes } = model;
  const triangles = readTriangles(primitive, accessors, subject, notes);
  const vertices = triangles.usedVertices?.length ?? triangles.storedVertices;
  const attribute = attributeReader(primitive, triangles, weights, model, subject);
  const context = { vertices, subject, notes };
  let shape: Mesh = {
    positions: vectors(attribute, "POSITION", 3, context)!,
    indices: triangles.indices,
    normals: notes.unlessFlawed("attribute", () => vectors(attribute, "NORMAL", 3, context)),
  };
  if (skin) shape = skinMesh(shape, skin, readInfluences(attribute, subject), subject);
  const { positions, indices } = withSoundPositions(shape, subject, model);
  if (!hasArea(positions, indices)) return undefined;

  const normals = shape.normals && repairNormals(shape.normals, positions, indices);
  const colors = notes.unlessFlawed("attribute", () => attribute("COLOR_0", "VEC3", "VEC4"));
  const mapping = primitive.material === undefined ? undefined : mappingOf(gltf.materials[primitive.material]);
  const uvs = mapping && notes.unlessFlawed("attribute", () => vectors(attribute, uvAttributeOf(mapping), 2, context));
  return {
    positions,
    indices,
    ...normals && { normals },
    ...uvs && { uvs: bakeUvs(uvs, mapping) },
    ...colors && { colors: toRgba(colors, vertices) },
  };
}
