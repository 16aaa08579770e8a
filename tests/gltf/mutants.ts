// Seeded damage to generated glTF files, and the check that whatever still loads can be drawn.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { checkCamera, checkSun } from "../../src/cascades/frustum.ts";
import { build, dataUri, packGlb, SQUARE, turn } from "./builder.ts";
import { alphaPng, compressedSquare, GREY_JPEG } from "./samples.ts";

/** A small scene that uses most of what the reader supports. */
export function showcase() {
  return build((b) => {
    const sampler = b.add("samplers", { wrapS: 33071, magFilter: 9728 });
    const extensions = { KHR_texture_transform: { offset: [0.5, 0], rotation: 1, scale: [2, 2] } };
    const leaf = b.textured({ index: b.texture(alphaPng(0, 255), { sampler }), extensions }, { alphaMode: "MASK" });
    const glass = b.textured({ index: b.texture(GREY_JPEG) }, { alphaMode: "BLEND" }, [1, 1, 1, 0.75]);
    const floor = b.shape({
      positions: SQUARE,
      indices: [0, 1, 2, 3],
      mode: 5,
      attributes: {
        NORMAL: b.accessor("VEC3", [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1]),
        COLOR_0: b.accessor("VEC4", new Uint8Array(16).fill(200), { normalized: true }),
      },
    }, { matrix: [8, 0, 0, 0, 0, 0, -8, 0, 0, 8, 0, 0, -4, 0, 4, 1] });
    const attributes = {
      TRANSLATION: b.accessor("VEC3", [-2, 0, 0, 2, 0, 0]),
      ROTATION: b.accessor("VEC4", [...turn("y", 30), ...turn("y", 60)]),
    };
    const copies = b.shape({}, { extensions: { EXT_mesh_gpu_instancing: { attributes } } });

    const joint = b.add("nodes", { translation: [0, 0, -1] });
    const inverseBindMatrices = b.accessor("MAT4", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
    const indices = { bufferView: b.view(new Uint8Array([2])), componentType: 5121 };
    const sparse = { count: 1, indices, values: { bufferView: b.view(new Float32Array([0, 1, 0])) } };
    const figure = b.shape({
      attributes: {
        JOINTS_0: b.accessor("VEC4", new Uint8Array(12)),
        WEIGHTS_0: b.accessor("VEC4", new Array(12).fill(0.25)),
      },
      targets: [{ POSITION: b.add("accessors", { type: "VEC3", componentType: 5126, count: 3, sparse }) }],
    }, { skin: b.add("skins", { joints: [joint], inverseBindMatrices }), weights: [0.5] });

    const lens = b.add("cameras", { type: "perspective", perspective: { yfov: 1, znear: 0.1, zfar: 50 } });
    const camera = b.add("nodes", { name: "Eye", camera: lens, translation: [0, 2, 6] });
    b.json.extensions = { KHR_lights_punctual: { lights: [{ type: "directional" }] } };
    const sun = b.add("nodes", { rotation: turn("x", -50), extensions: { KHR_lights_punctual: { light: 0 } } });
    const group = b.add("nodes", { children: [leaf, copies], scale: [-1, 1, 1] });
    b.animate(group, "rotation", [0, 1], [...turn("y", 0), ...turn("y", 90)]);
    b.animate(camera, "translation", [0, 2], [0, 0, 0, 0, 2, 6, 1, 0, 0, 1, 0, 0, 3, 2, 6, 0, 0, 0], "CUBICSPLINE");
    b.animate(figure, "weights", [0, 1], [0.5, 1], "STEP");
    b.json.scene = b.add("scenes", { nodes: [group, glass, floor, joint, figure, camera, sun] });
  });
}

const NUMBERS = [0, 1, 2, 3, 4, 6, -1, 0.5, 255, 5121, 5123, 5126, 65536, 2 ** 32, 1e14, 1e39, -1e308, 1e-320];
const OTHERS = [null, true, "", ".", "VEC4", "SCALAR", "__proto__", "data:,", [], [0], [0, 0, 0], {}, undefined];

/** Every place in a JSON value, as its container, its key and its path. */
function placesIn(value, path = "") {
  if (value === null || typeof value !== "object") return [];
  return Object.keys(value).flatMap((
    key,
  ) => [[value, key, `${path}/${key}`], ...placesIn(value[key], `${path}/${key}`)]);
}

/** Replaces or removes one value. A number most often becomes another, which gets past the check of shapes. */
function mutateJson(json, where, what) {
  const places = placesIn(json);
  const [container, key, path] = places[where % places.length];
  const choices = typeof container[key] === "number" ? [...NUMBERS, ...NUMBERS, ...OTHERS] : [...OTHERS, 0, 1];
  container[key] = structuredClone(choices[what % choices.length]);
  return `${path} = ${JSON.stringify(container[key])}`;
}

/** Flips a bit, or sets a word to all ones: a NaN, or a huge count. */
function mutateBytes(bytes, where, what) {
  const at = where % bytes.length;
  if (what % 4 === 0) bytes.fill(255, at & ~3, (at & ~3) + 4);
  else bytes[at] ^= 1 << (what >> 2) % 8;
  return `byte ${at}`;
}

/** Yields `count` self-contained files as `{ name, bytes, change }`. One seed always gives the same files. */
export async function* mutants(seed, count) {
  const scene = showcase();
  const plain = { json: JSON.parse(JSON.stringify(scene.document(""))), binary: scene.binary() };
  delete plain.json.buffers[0].uri;
  const originals = [plain, plain, plain, await compressedSquare("edgebreaker"), await compressedSquare("meshopt")];
  const recipe = fc.record({
    original: fc.constantFrom(...originals),
    layer: fc.constantFrom("json", "json", "json", "buffer", "buffer", "file", "cut"),
    isGlb: fc.boolean(),
    edits: fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 2 }),
  });
  const recipes = await fc.sample(fc.noBias(recipe), { seed, numRuns: count });
  for (const [index, { original, layer, isGlb, edits }] of recipes.entries()) {
    const [json, binary] = [structuredClone(original.json), new Uint8Array(original.binary)];
    const changes = [];
    if (layer === "buffer") changes.push(...edits.map((edit) => mutateBytes(binary, ...edit)));
    if (!isGlb) json.buffers[0].uri = dataUri(binary);
    if (layer === "json") changes.push(...edits.map((edit) => mutateJson(json, ...edit)));
    let bytes = isGlb ? packGlb(JSON.stringify(json), binary) : new TextEncoder().encode(JSON.stringify(json));
    if (layer === "file") changes.push(...edits.map((edit) => mutateBytes(bytes, ...edit)));
    if (layer === "cut") bytes = bytes.subarray(0, edits[0][0] % bytes.length);
    yield { name: `mutant-${index}.${isGlb ? "glb" : "gltf"}`, bytes, change: `${layer}: ${changes.join("; ")}` };
  }
}

/** Asserts all that the renderer assumes of a scene. */
export function assertDrawable({ meshes, instanceMeshes, transforms, motion, cameras, sunAt }) {
  const assertFinite = (values, length) => assert.ok(values.length === length && values.every(Number.isFinite));
  assert.ok(instanceMeshes.length > 0 && instanceMeshes.every((mesh) => mesh < meshes.length));
  assertFinite(transforms, 12 * instanceMeshes.length);
  for (const { positions, indices, normals, uvs, colors, material } of meshes) {
    const vertices = Math.floor(positions.length / 3);
    assert.ok(indices.length > 0 && indices.length % 3 === 0 && indices.every((index) => index < vertices));
    for (const [values, size] of [[positions, 3], [normals, 3], [uvs, 2], [colors, 4]]) {
      if (values) assertFinite(values, size * vertices);
    }
    if (material) assertFinite([...material.color, material.roughness, material.alphaCutoff ?? 0], 6);
    const texture = material?.texture;
    if (texture) {
      assert.ok(uvs && texture.rgba.length > 0 && texture.rgba.length === 4 * texture.width * texture.height);
    }
  }
  assert.ok(!motion || motion.instances.every((instance) => instance < instanceMeshes.length));
  for (const time of [0, 0.7, 100]) {
    if (motion) assertFinite(motion.transformsAt(time), 12 * motion.instances.length);
    for (const camera of cameras) checkCamera(camera.at(time));
    if (sunAt) checkSun(sunAt(time));
  }
}
