import assert from "node:assert/strict";
import { build, read, SQUARE, translationOf, TRIANGLE, worldCorners } from "./builder.ts";
import { alphaPng, compressedSquare, glbOf } from "./samples.ts";

/** Reads a sound triangle at x = 5 beside whatever `fill` adds, and asserts that it is drawn. */
async function beside(fill) {
  const scene = await read(build((b) => {
    b.shape({}, { translation: [5, 0, 0] });
    fill(b);
  }));
  assert.deepEqual(worldCorners(scene), [5, 0, 0, 6, 0, 0, 5, 1, 0]);
  return { ...scene, count: scene.instanceMeshes.length, said: scene.notes.join("\n") };
}

const withPositions = (b, extra) => b.shape({ attributes: { POSITION: b.accessor("VEC3", TRIANGLE, extra) } });

Deno.test("a primitive or a node that cannot be drawn is dropped and named", async () => {
  const cases = [
    [(b) => withPositions(b, { count: 0, byteOffset: 400 }), /primitive 0 of meshes\[1\] has no vertices/],
    [(b) => withPositions(b, { count: 9 }), /accessors\[1\] claims 9 elements/],
    [(b) => withPositions(b, { componentType: 1 }), /accessors\[1\]\.componentType is 1/],
    [(b) => withPositions(b, { bufferView: b.view(new Float32Array(9), { byteLength: 4000 }) }), /ends at byte/],
    [(b) => b.shape({ mode: 9 }), /meshes\[1\]\.primitives\[0\]\.mode is 9/],
    [(b) => b.shape({}, { mesh: 7 }), /nodes\[1\]\.mesh is 7/],
    [(b) => b.shape({}, { scale: [1e200, 1, 1] }), /world transform of nodes\[1\]/],
    [(b) => b.shape({}, { children: [1] }), /nodes\[1\] is its own ancestor/],
    [
      (b) => b.add("nodes", { name: "Helper", children: [b.shape()], translation: [null, null, 0] }),
      /^.*dropped 1 flawed node: nodes\[2\]\.translation\[0\] is null.*"Helper"\.$/,
    ],
  ];
  for (const [fill, pattern] of cases) {
    const { count, said } = await beside(fill);
    assert.equal(count, 1, said);
    assert.match(said, pattern);
  }
});

Deno.test("a flaw that a primitive or a node can do without costs only itself", async () => {
  const cases = [
    [(b) => b.shape({ attributes: { NORMAL: b.accessor("VEC3", [0, 0, 1]) } }), /NORMAL.* has 1 elements, but needs 3/],
    [(b) => b.shape({ attributes: { COLOR_0: 99 } }), /COLOR_0 is 99/],
    [(b) => b.shape({ material: -1 }), /material is -1/],
    [(b) => b.shape({}, { matrix: null }), /matrix is null/],
    [(b) => b.shape({}, { children: [-1, 40] }), /children\[0\] is -1/],
    [(b) => b.textured({ texCoord: 0 }, {}, [1, null, 1, 1]), /ignored 2 flawed values/],
    [(b) => [b.shape(), b.add("nodes", { children: [1] }), b.add("nodes", { children: [1] })], /child of both/],
    [(b) => b.animate(b.shape() + 9, "translation", [0], [0, 0, 0]), /animation channel.*node is 10/],
  ];
  for (const [fill, pattern] of cases) {
    const { count, said } = await beside(fill);
    assert.equal(count, 2, said);
    assert.match(said, pattern);
  }
});

Deno.test("only the triangles at a NaN vertex or a stray index are dropped", async () => {
  const primitives = [
    { positions: SQUARE.with(10, NaN), indices: [1, 3, 2, 0, 1, 2] },
    { positions: SQUARE, indices: [1, 8, 2, 0, 1, 2] },
  ];
  for (const primitive of primitives) {
    const scene = await beside((b) => b.shape(primitive));
    assert.deepEqual(worldCorners(scene, 1), TRIANGLE);
    assert.ok(scene.meshes[1].positions.every(Number.isFinite));
    assert.match(scene.said, /^.*flawed triangles of 1 primitive.*meshes\[1\].*$/);
  }
});

Deno.test("a texCoord of -1 and coordinates with three numbers are mended, and the texture is kept", async () => {
  const negative = await beside((b) => b.textured({ index: b.texture(alphaPng(255)), texCoord: -1 }));
  const wide = await beside((b) => {
    b.textured({ index: b.texture(alphaPng(255)) });
    b.json.meshes[1].primitives[0].attributes.TEXCOORD_0 = b.accessor("VEC3", [0, 0, 9, 1, 0, 9, 0, 1, 9]);
  });
  for (const { meshes } of [negative, wide]) {
    assert.deepEqual([[...meshes[1].uvs], meshes[1].material.texture.width], [[0, 0, 1, 0, 0, 1], 1]);
  }
  assert.match(negative.said, /texCoord is -1/);
  assert.match(wide.said, /TEXCOORD_0 .* has type VEC3/);
});

Deno.test("one flawed GPU instance leaves the others", async () => {
  const { transforms, count } = await beside((b) => {
    const attributes = { TRANSLATION: b.accessor("VEC3", [1, 0, 0, NaN, 0, 0, 3, 0, 0]) };
    b.shape({}, { extensions: { EXT_mesh_gpu_instancing: { attributes } } });
  });
  assert.deepEqual([count, translationOf(transforms, 1)[0], translationOf(transforms, 2)[0]], [3, 1, 3]);
});

Deno.test("one damaged Draco stream leaves the others", async () => {
  const { json, binary } = await compressedSquare("edgebreaker");
  const damaged = structuredClone(json.meshes[0]);
  const view = json.bufferViews.push({ ...json.bufferViews[0], byteOffset: binary.length }) - 1;
  damaged.primitives[0].extensions.KHR_draco_mesh_compression.bufferView = view;
  json.nodes.push({ mesh: json.meshes.push(damaged) - 1 });
  json.buffers[0].byteLength = 2 * binary.length;
  const scene = await read(glbOf({ json, binary: new Uint8Array([...binary, ...binary.slice().fill(255, 14)]) }));
  assert.deepEqual([scene.meshes.length, worldCorners(scene).length], [1, 18]);
  assert.match(scene.notes[0], /bufferViews\[1\].*cannot be decoded/);
});

Deno.test("many flaws of one kind are counted in one note", async () => {
  const { said } = await beside((b) => Array.from({ length: 40 }, () => withPositions(b, { count: 0 })));
  assert.match(said, /^.*dropped 40 flawed primitives: .*; and 37 more\.$/);
});
