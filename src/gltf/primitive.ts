// One glTF primitive as a mesh without its material: posed at the time of loading, and with its animation.
import type { Mesh, Morph } from "../geometry/mesh.ts";
import { baked } from "../geometry/pose.ts";
import { MAX_MAGNITUDE } from "../scene/limits.ts";
import type { Animation, SceneMesh } from "../scene/scene.ts";
import type { Model } from "./model.ts";
import { hasArea, repairNormals } from "./normals.ts";
import { checkNumbers, invalid } from "./problems.ts";
import type { GltfAccessor, GltfPrimitive } from "./schema.ts";
import { type Influences, type PosedSkin, skinOf } from "./skin.ts";
import { clampToUnit, mappingOf } from "./surface.ts";
import { bakeUvs, uvAttributeOf } from "./textures.ts";
import { readTriangles, soundTriangles, type Triangles } from "./triangles.ts";

/** How a mesh is deformed: morphed first, then skinned. */
export interface Deformation {
  weights: readonly number[];
  /** Set if the weights change with time. */
  weightsAt?: (time: number) => readonly number[];
  skin?: PosedSkin;
}

type Attributes = GltfPrimitive["attributes"];

/** Gives a vertex attribute, if the primitive has it, with its morph targets added. */
type AttributeReader = (semantic: string, ...types: GltfAccessor["type"][]) => Float32Array | undefined;

function attributeReader(
  { attributes, targets }: Pick<GltfPrimitive, "attributes" | "targets">,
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

type Context = Parameters<typeof vectors>[3];

/** Each morph target's offsets. One that is flawed moves nothing. */
function readMorphs(
  readerOf: (attributes: Attributes) => AttributeReader,
  { targets }: GltfPrimitive,
  context: Context,
): Morph[] {
  return targets.map((target) => {
    const [positions, normals] = ["POSITION", "NORMAL"].map((semantic) =>
      context.notes.unlessFlawed("attribute", () => {
        const offsets = vectors(readerOf(target), semantic, 3, context);
        if (offsets) checkNumbers(offsets, `${semantic} of a morph target of ${context.subject}`);
        return offsets;
      })
    );
    return { positions: positions ?? new Float32Array(3 * context.vertices), ...normals && { normals } };
  });
}

function shapeOf(attribute: AttributeReader, indices: Uint32Array, context: Context): Mesh {
  const positions = vectors(attribute, "POSITION", 3, context)!;
  return {
    positions,
    indices,
    normals: context.notes.unlessFlawed("attribute", () => vectors(attribute, "NORMAL", 3, context)),
  };
}

/** Undefined if no triangle has any area, or can come to have. Throws a `Flaw` if it cannot be drawn at all. */
export function readPrimitive(
  model: Model,
  primitive: GltfPrimitive,
  { weights, weightsAt, skin: posedSkin }: Deformation,
  subject: string,
): SceneMesh | undefined {
  const { gltf, accessors, notes, time } = model;
  const triangles = readTriangles(primitive, accessors, subject, notes);
  const vertices = triangles.usedVertices?.length ?? triangles.storedVertices;
  const attribute = attributeReader(primitive, triangles, weights, model, subject);
  const plainReader = (attributes: Attributes) =>
    attributeReader({ attributes, targets: [] }, triangles, [], model, subject);
  const context = { vertices, subject, notes };
  const morphed = shapeOf(attribute, triangles.indices, context);
  const skin = posedSkin && skinOf(readInfluences(attribute, subject), vertices, posedSkin, subject);
  const shape = skin ? baked({ ...morphed, skin }, { joints: posedSkin!.jointsAt(time) }) : morphed;
  const { positions, indices } = withSoundPositions(shape, subject, model);
  const normals = shape.normals && repairNormals(shape.normals, positions, indices);

  let animation: Animation | undefined;
  const morphs = weightsAt && primitive.targets.length > 0 ? readMorphs(plainReader, primitive, context) : undefined;
  // A primitive that has had to be mended stays as it is.
  if ((morphs || posedSkin?.moves) && positions === shape.positions) {
    const rest = morphs ? shapeOf(plainReader(primitive.attributes), triangles.indices, context) : morphed;
    animation = {
      rest: {
        ...rest,
        normals: rest.normals && repairNormals(rest.normals, rest.positions, rest.indices),
        skin,
        morphs,
      },
      poseAt: (at) => ({ joints: posedSkin?.jointsAt(at), weights: morphs && weightsAt!(at).slice(0, morphs.length) }),
    };
  }
  if (!animation && !hasArea(positions, indices)) return undefined;
  const colors = notes.unlessFlawed("attribute", () => attribute("COLOR_0", "VEC3", "VEC4"));
  const mapping = primitive.material === undefined ? undefined : mappingOf(gltf.materials[primitive.material]);
  const uvs = mapping && notes.unlessFlawed("attribute", () => vectors(attribute, uvAttributeOf(mapping), 2, context));
  return {
    positions,
    indices,
    ...normals && { normals },
    ...uvs && { uvs: bakeUvs(uvs, mapping) },
    ...colors && { colors: toRgba(colors, vertices) },
    ...animation && { animation },
  };
}
