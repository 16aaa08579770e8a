import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readGltf } from "../../src/gltf/read.ts";
import { onDisk } from "../../src/load/disk.ts";
import { build, packGlb, read, refuses, TRIANGLE, worldCorners } from "./builder.ts";
import { LFS_POINTER } from "./samples.ts";

const model = build((b) => b.shape());
const loads = async (files) => assert.deepEqual(worldCorners(await read(files)), TRIANGLE);

Deno.test("a buffer may be embedded, external or a GLB's chunk", async () => {
  await loads({ "model.gltf": model.gltf() });
  await loads({ "model.gltf": model.gltf("data/model.bin"), "data/model.bin": model.binary() });
  await loads({ "model.glb": model.glb() });
});

Deno.test("a data URI may have line breaks, no padding, or the alphabet for URLs", async () => {
  const digits = Buffer.concat([model.binary(), Buffer.of(255, 255, 254, 255)]).toString("base64url");
  assert.match(digits, /_.*-/);
  await loads({ "model.gltf": model.gltf(`data:;base64,${digits.replace(/.{8}/g, "$&\r\n")}`) });
});

Deno.test("the content decides the format, and the scene is named after the file", async () => {
  assert.equal((await read({ "my scène/Big 100%.GLB": model.glb() })).name, "Big 100%.GLB");
  await loads({ "model.gltf": model.glb() });
  await loads({ "model.glb": model.gltf() });
});

Deno.test("JSON may have a byte-order mark, CRLF, UTF-16, or zeros as a GLB's padding", async () => {
  const text = `\ufeff${model.gltf().replaceAll("\n", "\r\n")}`;
  await loads({ "model.gltf": text });
  await loads({ "model.gltf": Buffer.from(text, "utf16le") });
  await loads({ "model.gltf": Buffer.from(text, "utf16le").swap16() });
  const json = model.gltf("");
  await loads({ "model.glb": packGlb(json + "\0".repeat(-json.length & 3 || 4), model.binary()) });
});

Deno.test("a URI may have spaces, accents, escapes, a literal % or backslashes", async () => {
  const cases = {
    "a b é.bin": "a b é.bin",
    "a%20b%20%C3%A9.bin": "a b é.bin",
    "100%.bin": "100%.bin",
    "100% a%20b.bin": "100% a b.bin",
    "a%20b.bin": "a%20b.bin",
    "data\\a#1.bin": "data/a#1.bin",
    "e\u0301.bin": "\u00e9.bin",
  };
  for (const [uri, name] of Object.entries(cases)) {
    await loads({ "model.gltf": model.gltf(uri), [name]: model.binary() });
  }
});

Deno.test("a file is found in another letter case, or beside the model if its path is from another disk", async () => {
  const cases = {
    "Scene.BIN": "scene.bin",
    "Data\\A%20b.bin": "data/a B.bin",
    "C:\\Users\\Jo\\Level\\a.bin": "a.bin",
    "file:///D:/work/Data/A.bin": "data/a.bin",
    "/home/nobody/level/a.bin": "a.bin",
    "../../exported/a.bin": "a.bin",
  };
  for (const [uri, name] of Object.entries(cases)) {
    const scene = await read({ "model.gltf": model.gltf(uri), [name]: model.binary() });
    assert.deepEqual(worldCorners(scene), TRIANGLE);
    // Other systems ignore letter case themselves.
    if (Deno.build.os === "linux") assert.ok(scene.notes.join().endsWith(`was read from "${name}".`), uri);
  }
  const other = build((b) => b.shape({ positions: TRIANGLE.map((at) => 2 * at) })).binary();
  await loads({ "model.gltf": model.gltf("C:\\x\\data\\a.bin"), "data/a.bin": model.binary(), "a.bin": other });
});

Deno.test(
  "of names that differ only in letter case, none is guessed",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    const files = { "ab.bin": model.binary(), "AB.bin": new Uint8Array(36) };
    await loads({ "model.gltf": model.gltf("ab.bin"), ...files });
    await refuses({ "model.gltf": model.gltf("Ab.bin"), ...files }, /"Ab.bin".*does not exist/);
  },
);

Deno.test("the length of a GLB's JSON may leave out its padding", async () => {
  const json = model.gltf("");
  for (const padding of [1, 2, 3]) {
    const text = json + " ".repeat(-json.length - padding & 3);
    const glb = packGlb(text, model.binary());
    new DataView(glb.buffer).setUint32(12, text.length, true);
    await loads({ "model.glb": glb });
  }
});

Deno.test("a file: URI names a local file", async () => {
  const path = await Deno.makeTempFile({ suffix: " a.bin" });
  await Deno.writeFile(path, model.binary());
  await loads({ "model.gltf": model.gltf(pathToFileURL(path).href) }).finally(() => Deno.remove(path));
});

Deno.test("a buffer on a server is refused without a request", async () => {
  let requests = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
    requests++;
    return new Response(model.binary());
  });
  await refuses({ "model.gltf": model.gltf(`http://127.0.0.1:${server.addr.port}/a.bin`) }, /a\.bin.*on the network/);
  assert.equal(requests, 0);
});

Deno.test("a path that is missing or a folder is refused", async () => {
  const folder = await Deno.makeTempDir();
  await assert.rejects(readGltf(onDisk(join(folder, "none.glb"))), {
    name: "InputError",
    message: /none.glb: it does not exist/,
  });
  await assert.rejects(readGltf(onDisk(folder)), { name: "InputError", message: /it is a folder/ });
  await Deno.remove(folder);
});

Deno.test("a file that is not glTF 2.0 is told apart", async () => {
  await refuses({ "model.glb": "" }, /it is empty/);
  await refuses({ "model.glb": "<!DOCTYPE html><html>" }, /not glTF: it starts with "<!DOCTYPE html><"/);
  await refuses({ "model.gltf": '{"name": "package"}' }, /JSON but not glTF: asset.version is missing/);
  await refuses({ "model.glb": LFS_POINTER }, /Git LFS pointer.*git lfs pull/);
  await refuses({ "model.gltf": '{"asset": {"version": "1.0"}, "nodes": {}}' }, /glTF 1\.0.*Export it as glTF 2\.0/);
  await refuses({ "model.glb": model.glb().with(4, 1) }, /glTF 1\.0/);
  await refuses({ "model.gltf": '{"asset": {"version": "2.0"},\n"scene": NaN}' }, /malformed.*NaN/);
});

Deno.test("a file that ends early is called cut off", async () => {
  const glb = model.glb();
  await refuses({ "model.glb": glb.subarray(0, 10) }, /only 10 bytes, so it is cut off/);
  await refuses({ "model.glb": glb.subarray(0, 100) }, new RegExp(`100 of the ${glb.length} bytes.*cut off`));
  await refuses({ "model.gltf": model.gltf().slice(0, 100) }, /cut off/);
  await refuses({ "model.gltf": model.gltf("a.bin"), "a.bin": new Uint8Array(20) }, /"a.bin".* 20 of the 36 bytes/);
});

Deno.test("a .bin that is missing, a pointer or a folder is named", async () => {
  const text = model.gltf("a.bin");
  await refuses({ "model.gltf": text }, /"a.bin" \(buffers\[0\]\) cannot be read: it does not exist/);
  await refuses({ "model.gltf": text, "a.bin": LFS_POINTER }, /"a.bin".*Git LFS pointer/);
  await refuses({ "model.gltf": text, "a.bin/inside": "" }, /"a.bin".*is a folder/);
  await refuses({ "model.gltf": model.gltf("") }, /buffers\[0\] has no "uri"/);
});

Deno.test("a URI that is a pipe is refused, not waited on", { ignore: Deno.build.os === "windows" }, async () => {
  const folder = await Deno.makeTempDir();
  const pipe = join(folder, "pipe");
  await new Deno.Command("mkfifo", { args: [pipe] }).output();
  await refuses({ "model.gltf": model.gltf(pipe) }, /a device or a pipe/)
    .finally(() => Deno.remove(folder, { recursive: true }));
});

Deno.test("a required extension is refused by name only if it may change the geometry", async () => {
  const requiring = (...names) =>
    build((b) => {
      b.shape();
      b.add("materials", { extensions: { ACME_glitter: {} } });
      b.json.extensionsRequired = names;
    });
  await refuses(requiring("KHR_mesh_quantization", "ACME_nurbs"), /requires the extension "ACME_nurbs"/);
  await loads(
    requiring(
      "KHR_materials_volume",
      "KHR_texture_basisu",
      "EXT_lights_ies",
      "KHR_implicit_shapes",
      "KHR_physics_rigid_bodies",
      "ACME_glitter",
    ),
  );
});
