// Small glTF files built in code, and ways to read them back.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { dirname, join } from "node:path";
import { InputError } from "../../src/errors.ts";
import { readGltf } from "../../src/gltf/read.ts";
import { onDisk } from "../../src/load/disk.ts";

const COMPONENT_TYPES = { Int8: 5120, Uint8: 5121, Int16: 5122, Uint16: 5123, Uint32: 5125, Float32: 5126 };
const SIZES = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];
export const SQUARE = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0];

/** The quaternion for a turn about one axis. */
export function turn(axis, degrees) {
  const half = degrees * Math.PI / 360;
  return [..."xyz"].map((name) => name === axis ? Math.sin(half) : 0).concat(Math.cos(half));
}

/** A glTF file with one buffer. It lists no scenes unless told to, so every node shows. */
export class Builder {
  json = { asset: { version: "2.0" } };
  #chunks = [];
  #length = 0;

  /** Appends to a top-level list, and returns the new index. */
  add(list, entry) {
    return (this.json[list] ??= []).push(entry) - 1;
  }

  view(array, extra = {}) {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    const view = this.add("bufferViews", { buffer: 0, byteOffset: this.#length, byteLength: bytes.length, ...extra });
    this.#chunks.push(bytes, new Uint8Array(-bytes.length & 3));
    this.#length += bytes.length + (-bytes.length & 3);
    return view;
  }

  /** A plain list of numbers is stored as floats. */
  accessor(type, values, extra = {}) {
    const array = Array.isArray(values) ? new Float32Array(values) : values;
    const componentType = COMPONENT_TYPES[array.constructor.name.replace("Array", "")];
    const count = array.length / SIZES[type];
    return this.add("accessors", { bufferView: this.view(array), componentType, type, count, ...extra });
  }

  mesh({ positions = TRIANGLE, indices, attributes, ...rest } = {}) {
    const POSITION = attributes?.POSITION ?? this.accessor("VEC3", positions);
    const indexed = indices && { indices: this.accessor("SCALAR", new Uint16Array(indices)) };
    return this.add("meshes", { primitives: [{ attributes: { POSITION, ...attributes }, ...indexed, ...rest }] });
  }

  /** Adds a node that shows a new mesh of one primitive, by default a triangle. */
  shape(primitive = {}, node = {}) {
    return this.add("nodes", { mesh: this.mesh(primitive), ...node });
  }

  /** Adds an animation of one channel. */
  animate(node, path, times, values, interpolation = "LINEAR") {
    const type = { rotation: "VEC4", weights: "SCALAR" }[path] ?? "VEC3";
    const sampler = { input: this.accessor("SCALAR", times), output: this.accessor(type, values), interpolation };
    return this.add("animations", { samplers: [sampler], channels: [{ sampler: 0, target: { node, path } }] });
  }

  /** Adds a texture of an image's bytes or URI. */
  texture(image, extra = {}) {
    const source = this.add("images", typeof image === "string" ? { uri: image } : { bufferView: this.view(image) });
    return this.add("textures", { source, ...extra });
  }

  /** Adds a triangle with texture coordinates and a new material. */
  textured(baseColorTexture, material = {}, baseColorFactor = undefined) {
    return this.shape({
      attributes: { TEXCOORD_0: this.accessor("VEC2", [0, 0, 1, 0, 0, 1]) },
      material: this.add("materials", { pbrMetallicRoughness: { baseColorTexture, baseColorFactor }, ...material }),
    });
  }

  binary() {
    return new Uint8Array(Buffer.concat(this.#chunks));
  }

  /** The JSON, with the buffer embedded unless `uri` says where it is. */
  document(uri = dataUri(this.binary())) {
    return { ...this.json, buffers: [{ uri, byteLength: this.#length }, ...this.json.buffers ?? []] };
  }

  gltf(uri = undefined) {
    return JSON.stringify(this.document(uri), null, 1);
  }

  glb() {
    const document = this.document("");
    delete document.buffers[0].uri;
    return packGlb(JSON.stringify(document), this.binary());
  }
}

/** The file that `fill` builds. */
export function build(fill) {
  const builder = new Builder();
  fill(builder);
  return builder;
}

export const dataUri = (bytes) => `data:application/octet-stream;base64,${Buffer.from(bytes).toString("base64")}`;

export function packGlb(text, binary) {
  const json = Buffer.from(text + " ".repeat(-Buffer.byteLength(text) & 3));
  const words = (...values) => new Uint8Array(new Uint32Array(values).buffer);
  const header = words(0x46546c67, 2, 28 + json.length + binary.length, json.length, 0x4e4f534a);
  return new Uint8Array(Buffer.concat([header, json, words(binary.length, 0x004e4942), binary]));
}

/** Reads a `Builder`, or the first of some files given by name, and returns the scene with its `notes`. */
export async function read(source, options = {}) {
  const files = source instanceof Builder ? { "model.glb": source.glb() } : source;
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, data] of Object.entries(files)) {
      await Deno.mkdir(dirname(join(folder, name)), { recursive: true });
      await Deno.writeFile(join(folder, name), typeof data === "string" ? Buffer.from(data) : data);
    }
    const notes = [];
    const scene = await readGltf(onDisk(join(folder, Object.keys(files)[0])), {
      ...options,
      warn: (note) => notes.push(note),
    });
    return { ...scene, notes };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Asserts that reading fails within two seconds, with a one-line `InputError` that names the file. */
export async function refuses(source, pattern, options = {}) {
  const start = performance.now();
  await assert.rejects(read(source, options), (error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, /^Cannot read .*model\.\w+: [^\n]+$/);
    assert.match(error.message, pattern);
    return true;
  });
  assert.ok(performance.now() - start < 2000);
}

export function assertClose(actual, expected, tolerance = 1e-6) {
  const close = actual.length === expected.length && expected.every((x, i) => Math.abs(x - actual[i]) <= tolerance);
  assert.ok(close, `expected ${expected}, got ${actual}`);
}

/** The world position of each corner of each triangle of an instance, flattened. */
export function worldCorners({ meshes, instanceMeshes, transforms }, instance = 0) {
  const { positions, indices } = meshes[instanceMeshes[instance]];
  const rows = [0, 4, 8].map((at) => transforms.subarray(12 * instance + at));
  return [...indices].flatMap((vertex) => {
    const [x, y, z] = positions.subarray(3 * vertex);
    return rows.map((row) => row[0] * x + row[1] * y + row[2] * z + row[3]);
  });
}

export const translationOf = (transforms, instance = 0) => [3, 7, 11].map((at) => transforms[12 * instance + at]);
