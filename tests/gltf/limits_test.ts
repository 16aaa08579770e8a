import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readGltf } from "../../src/gltf/read.ts";
import { onDisk } from "../../src/load/disk.ts";
import { LIMITS } from "../../src/scene/limits.ts";
import { build, read, refuses, translationOf } from "./builder.ts";
import { compressedSquare, glbOf, GREY_JPEG, png } from "./samples.ts";

/** An accessor with no data, which stands for `count` zeros. */
const zeros = (b, count) => b.add("accessors", { type: "VEC3", componentType: 5126, count });
const copies = (TRANSLATION) => ({ extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } } });

function chain(depth) {
  return build((b) => {
    for (let node = b.shape(); node < depth - 1;) node = b.add("nodes", { children: [node], translation: [1, 0, 0] });
  });
}

Deno.test("a million GPU instances load in seconds", async () => {
  const positions = new Float32Array(3e6).map((_, i) => i);
  const model = build((b) => b.shape({}, copies(b.accessor("VEC3", positions))));
  const start = performance.now();
  const { transforms } = await read(model);
  assert.ok(performance.now() - start < 10_000);
  assert.deepEqual(translationOf(transforms, 999_999), [2_999_997, 2_999_998, 2_999_999]);
});

Deno.test("100,000 nodes under one parent load in seconds", async () => {
  const model = build((b) => {
    const mesh = b.mesh();
    b.add("nodes", {
      children: Array.from({ length: 1e5 }, (_, x) => b.add("nodes", { mesh, translation: [x, 0, 0] })),
    });
  });
  const start = performance.now();
  const { meshes, transforms } = await read(model);
  assert.ok(performance.now() - start < 10_000);
  assert.deepEqual([meshes.length, translationOf(transforms, 99_999)], [1, [99_999, 0, 0]]);
});

Deno.test("nodes may nest up to the limit and no deeper", async () => {
  assert.deepEqual(translationOf((await read(chain(10_000))).transforms), [9_999, 0, 0]);
  await refuses(chain(10_001), /10,001 levels of nested nodes, and the limit is 10,000\. Flatten/);
});

Deno.test("counts over a limit are refused before anything is allocated for them", async () => {
  await refuses(build((b) => b.shape({ attributes: { POSITION: zeros(b, 3e12) } })), /1,000,000,000,000 unique tri/);
  await refuses(build((b) => b.shape({}, copies(zeros(b, 2e9)))), /2,000,000,000 instances/);
  await refuses(
    build((b) => b.shape({ attributes: { POSITION: zeros(b, 3e6) } }, copies(zeros(b, 1e6)))),
    /1,000,000,000,000 instanced triangles/,
  );
  await refuses(build((b) => b.shape({ attributes: { NORMAL: zeros(b, 1e9) } })), /bytes of decoded data/);
  await refuses({ "model.gltf": `{"asset":{"version":"2.0"},"nodes":[${"0,".repeat(2e6)}0]}` }, /2,000,001 nodes/);
});

Deno.test("an image is refused for the size that its header claims", async () => {
  const showing = (...images) => build((b) => images.forEach((image) => b.textured({ index: b.texture(image) })));
  await refuses(showing(png({ width: 100_000, lines: [] })), /images\[0\] has 100,000 texels on a side/);
  const jpeg = Buffer.from(GREY_JPEG);
  jpeg.writeUInt16BE(60_000, jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  await refuses(showing(jpeg), /60,000 texels on a side/);
  const largest = png({ width: 16_384, height: 16_384, lines: [] });
  await refuses(showing(...new Array(5).fill(largest)), /with images\[4\], it has 1,342,177,280 texels in all/);
});

Deno.test("a meshopt view is refused for claiming more than its bytes can hold", async () => {
  const square = await compressedSquare("meshopt");
  const view = square.json.bufferViews.find((view) => view.extensions.EXT_meshopt_compression.byteStride === 12);
  view.extensions.EXT_meshopt_compression.count = 1e8;
  view.byteLength = 12e8;
  await refuses(glbOf(square), /claims 100000000 meshopt elements of 12 bytes, in only/);
});

Deno.test("a Draco mesh is refused for the counts in its header", async () => {
  const { json, binary } = await compressedSquare("sequential");
  binary.set([0x80, 0x80, 0x80, 0x80, 1], 11);
  await refuses(glbOf({ json, binary }), /Draco data.* 268,435,456 unique triangles/);
  binary.set([0x80, 0x80, 0x40, 4], 11);
  await refuses(glbOf({ json, binary }), /claims 1048576 triangles and 4 vertices, but its accessor counts 6/);
});

Deno.test("a file over the limit is refused without being read", { ignore: Deno.build.os === "windows" }, async () => {
  const path = await Deno.makeTempFile();
  await Deno.writeTextFile(path, "glTF");
  await Deno.truncate(path, 2 ** 32 + 1);
  await assert.rejects(readGltf(onDisk(path)), /4,294,967,297 bytes on disk/).finally(() => Deno.remove(path));
});

Deno.test("the manual states every limit", async () => {
  const manual = await Deno.readTextFile(new URL("../../docs/scenes.md", import.meta.url));
  for (const { most, unit } of Object.values(LIMITS)) {
    assert.match(manual, new RegExp(`\\| ${unit}[^|]*\\| +${most.toLocaleString("en-US")} \\|`, "i"));
  }
});
