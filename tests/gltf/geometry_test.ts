import assert from "node:assert/strict";
import { assertClose, build, read, refuses, SQUARE, TRIANGLE, worldCorners } from "./builder.ts";
import { compressedSquare, glbOf } from "./samples.ts";

const meshOf = async (fill) => (await read(build(fill))).meshes[0];

Deno.test("a bare triangle has no normals, coordinates, colours or material", async () => {
  const mesh = await meshOf((b) => b.shape());
  assert.deepEqual(mesh, { positions: new Float32Array(TRIANGLE), indices: new Uint32Array([0, 1, 2]) });
});

Deno.test("strips and fans become lists that keep their winding", async () => {
  assert.deepEqual([...(await meshOf((b) => b.shape({ positions: SQUARE, mode: 5 }))).indices], [0, 1, 2, 1, 3, 2]);
  const fan = await meshOf((b) => b.shape({ positions: SQUARE, indices: [0, 1, 3, 2], mode: 6 }));
  assert.deepEqual([...fan.indices], [1, 3, 0, 3, 2, 0]);
});

Deno.test("the joins in a strip, and corners left over in a list, are dropped", async () => {
  const strip = await meshOf((b) => b.shape({ positions: SQUARE, indices: [0, 1, 2, 2, 1, 1, 2, 3], mode: 5 }));
  assert.deepEqual([...strip.indices], [0, 1, 2, 1, 3, 2]);
  assert.deepEqual([...(await meshOf((b) => b.shape({ indices: [0, 1, 2, 0, 1] }))).indices], [0, 1, 2]);
});

Deno.test("degenerate triangles are kept among others, but a mesh of nothing else is dropped", async () => {
  const scene = await read(build((b) => [b.shape({ indices: [0, 0, 1] }), b.shape({ indices: [0, 0, 1, 0, 1, 2] })]));
  assert.deepEqual(scene.meshes.map((mesh) => mesh.indices.length), [6]);
  await refuses(build((b) => b.shape({ positions: [0, 0, 0, 1, 1, 1, 2, 2, 2] })), /nothing is left to draw/);
});

Deno.test("vertices that no triangle uses are left out, even if they are NaN", async () => {
  const mesh = await meshOf((b) => b.shape({ positions: [NaN, 9, 9, ...TRIANGLE], indices: [3, 1, 2] }));
  assert.deepEqual([[...mesh.positions], [...mesh.indices]], [TRIANGLE, [2, 0, 1]]);
});

Deno.test("points and lines are skipped with one note, and refused if there is nothing else", async () => {
  const scene = await read(build((b) => [0, 1, 4].map((mode) => b.shape({ mode }))));
  assert.equal(scene.meshes.length, 1);
  assert.match(scene.notes.join("\n"), /^.*model\.glb: skipped 2 primitive\(s\) of points or lines.*$/);
  await refuses(build((b) => b.shape({ mode: 3 })), /only points and lines/);
  await refuses(build((b) => b.add("nodes", {})), /has no triangles/);
});

Deno.test("interleaved attributes are pulled apart", async () => {
  const mesh = await meshOf((b) => {
    const data = new Float32Array([0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0]);
    const common = { bufferView: b.view(data, { byteStride: 24 }), componentType: 5126, type: "VEC3", count: 3 };
    const [POSITION, NORMAL] = [0, 12].map((byteOffset) => b.add("accessors", { ...common, byteOffset }));
    b.shape({ attributes: { POSITION, NORMAL } });
  });
  assert.deepEqual([[...mesh.positions], [...mesh.normals]], [TRIANGLE, [0, 0, 1, 0, 1, 0, 1, 0, 0]]);
});

Deno.test("sparse values replace stored ones, and must be in range", async () => {
  const withSparseIndex = (index) =>
    build((b) => {
      const indices = { bufferView: b.view(new Uint16Array([index])), componentType: 5123 };
      const sparse = { count: 1, indices, values: { bufferView: b.view(new Float32Array([5, 6, 7])) } };
      const POSITION = b.accessor("VEC3", [9, 9, 9, ...TRIANGLE], { byteOffset: 12, count: 3, sparse });
      b.shape({ attributes: { POSITION } });
    });
  assert.deepEqual(worldCorners(await read(withSparseIndex(1))), [0, 0, 0, 5, 6, 7, 0, 1, 0]);
  await refuses(withSparseIndex(3), /sparse index 3, but 3 elements/);
});

Deno.test("quantised values are scaled only if normalised, and RGB colours gain an alpha", async () => {
  const mesh = await meshOf((b) =>
    b.shape({
      attributes: {
        POSITION: b.accessor("VEC3", new Int16Array([0, 0, 0, 300, 0, 0, 0, -300, 0])),
        NORMAL: b.accessor("VEC3", new Int8Array([0, 0, 127, 0, 0, -128, 0, 127, 0]), { normalized: true }),
        COLOR_0: b.accessor("VEC3", new Uint8Array([255, 0, 0, 0, 51, 0, 0, 0, 102]), { normalized: true }),
      },
    })
  );
  assert.deepEqual([...mesh.positions], [0, 0, 0, 300, 0, 0, 0, -300, 0]);
  assert.deepEqual([...mesh.normals], [0, 0, 1, 0, 0, -1, 0, 1, 0]);
  assertClose(mesh.colors, [1, 0, 0, 1, 0, 0.2, 0, 1, 0, 0, 0.4, 1]);
});

Deno.test("unusable normals come from the faces, or are dropped if none is usable", async () => {
  const normalsOf = async (values) =>
    (await meshOf((b) => b.shape({ attributes: { NORMAL: b.accessor("VEC3", values) } }))).normals;
  assertClose(await normalsOf([0, 3, 4, 0, 0, 0, NaN, 0, 1]), [0, 0.6, 0.8, 0, 0, 1, 0, 0, 1]);
  assert.equal(await normalsOf(new Array(9).fill(0)), undefined);
});

/** Asserts that a scene is two triangles that cover the unit square and face +Z. */
function assertSquare(scene) {
  const corners = worldCorners(scene);
  assert.equal(corners.length, 18);
  for (const [ax, ay, , bx, by, , cx, cy] of [corners, corners.slice(9)]) {
    assertClose([(bx - ax) * (cy - ay) - (by - ay) * (cx - ax)], [1], 1e-3);
  }
  assertClose(
    [0, 1, 2].map((axis) => corners.reduce((sum, x, i) => i % 3 === axis ? sum + x : sum, 0)),
    [3, 3, 0],
    1e-3,
  );
}

Deno.test("Draco and meshopt meshes are decoded", async () => {
  for (const method of ["edgebreaker", "sequential", "meshopt"]) {
    assertSquare(await read(glbOf(await compressedSquare(method))));
  }
});

Deno.test("KHR_meshopt_compression is read like the EXT one", async () => {
  const { json, binary } = await compressedSquare("meshopt");
  assertSquare(await read(glbOf({ json: JSON.parse(JSON.stringify(json).replaceAll("EXT_", "KHR_")), binary })));
});

Deno.test("a Draco mesh needs no index accessor, and may carry metadata", async () => {
  const { json, binary } = await compressedSquare("edgebreaker");
  delete json.meshes[0].primitives[0].indices;
  // No attribute metadata; one entry, k = v; no nested metadata.
  const metadata = [0, 1, 1, 107, 1, 118, 0];
  json.buffers[0].byteLength += metadata.length;
  json.bufferViews[0].byteLength += metadata.length;
  const tagged = new Uint8Array([...binary.subarray(0, 10), 0x80, ...metadata, ...binary.subarray(11)]);
  assertSquare(await read(glbOf({ json, binary: tagged })));
});

Deno.test("damaged compressed data is refused", async () => {
  for (const method of ["edgebreaker", "meshopt"]) {
    const { json, binary } = await compressedSquare(method);
    await refuses(glbOf({ json, binary: binary.fill(255, 14) }), /compression data cannot be decoded/);
  }
});

Deno.test("a file with nothing but bad vertex data is refused with the value at fault", async () => {
  await refuses(build((b) => b.shape({ indices: [0, 1, 7] })), /meshes\[0\] has the index 7, but only 3 vertices/);
  await refuses(build((b) => b.shape({ positions: TRIANGLE.with(4, NaN) })), /POSITION of primitive 0.* holds NaN/);
  await refuses(build((b) => b.shape({ positions: TRIANGLE.with(4, Infinity) })), /holds Infinity/);
  const withAttribute = (semantic, type, values, extra) =>
    build((b) => b.shape({ attributes: { [semantic]: b.accessor(type, values, extra) } }));
  await refuses(withAttribute("POSITION", "VEC2", [0, 0, 1, 0, 0, 1]), /has type VEC2, but needs VEC3/);
  await refuses(withAttribute("POSITION", "VEC3", TRIANGLE, { count: 6 }), /6 elements, which need 72 bytes.* has 36/);
});
