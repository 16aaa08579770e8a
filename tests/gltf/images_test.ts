import assert from "node:assert/strict";
import { whyUnread } from "../../src/gltf/images/formats.ts";
import { Buffer } from "node:buffer";
import { assertClose, build, read, refuses } from "./builder.ts";
import { CMYK_JPEG, LEAVES } from "./encoded.ts";
import { GREY_JPEG } from "./samples.ts";

/** A cut-out whose texture has an image only under `extension`, or else `fallback` too. */
const leaf = (extension, bytes, fallback) =>
  build((b) => {
    const extensions = { [extension]: { source: b.add("images", { bufferView: b.view(bytes) }) } };
    const index = fallback ? b.texture(fallback, { extensions }) : b.add("textures", { extensions });
    b.textured({ index }, { alphaMode: "MASK" });
    b.json.extensionsRequired = [extension];
  });

Deno.test("WebP, AVIF and KTX2 give their colour and their holes", async () => {
  for (const [name, [extension, bytes]] of Object.entries(LEAVES)) {
    const { meshes: [{ material: { texture, alphaCutoff } }], notes } = await read(leaf(extension, bytes));
    assert.deepEqual(
      [texture.width, texture.height, texture.rgba.length, alphaCutoff, notes],
      [16, 16, 1024, 0.5, []],
      name,
    );
    // ETC1S keeps five bits of each channel.
    assertClose([...texture.rgba.slice(0, 4), texture.rgba.at(-1)], [40, 180, 60, 255, 0], 8);
  }
});

Deno.test("a damaged image gives a note, and its decoder still reads the next", async () => {
  for (const [name, [extension, bytes]] of Object.entries(LEAVES)) {
    const { notes } = await read(leaf(extension, bytes.subarray(0, -14)));
    assert.match(notes.join("\n"), /^.*damaged.*shadow of 1 cut-out changes.*$/, name);
    assert.deepEqual((await read(leaf(extension, bytes))).notes, []);
  }
});

Deno.test("a texture whose plain image is missing uses its other one", async () => {
  const { meshes, notes } = await read(leaf(...LEAVES.losslessWebp, "gone.png"));
  assert.deepEqual([meshes[0].material.texture.width, notes], [16, []]);
});

Deno.test("the size that each format claims is checked before it is decoded", async () => {
  const claims = {
    lossyWebp: (bytes) => bytes.writeUIntLE(49_999, 24, 3),
    avif: (bytes) => bytes.writeUInt32BE(50_000, bytes.indexOf("ispe") + 8),
    uastc: (bytes) => bytes.writeUInt32LE(50_000, 20),
  };
  for (const [name, claim] of Object.entries(claims)) {
    const bytes = Buffer.from(LEAVES[name][1]);
    claim(bytes);
    await refuses(leaf(LEAVES[name][0], bytes), /50,000 texels on a side/);
  }
});

Deno.test("a JPEG may have fill bytes, stray bytes, no end marker or four inks", async () => {
  const before = (marker, extra) => {
    const at = GREY_JPEG.indexOf(Buffer.from([0xff, marker]));
    return Buffer.concat([GREY_JPEG.subarray(0, at), Buffer.from(extra), GREY_JPEG.subarray(at)]);
  };
  const greys = [before(0xe0, [255]), before(0xc0, [255, 255, 255]), before(0xdb, [0, 7]), GREY_JPEG.subarray(0, -2)];
  for (const [image, color] of [...greys.map((image) => [image, [90, 90, 90]]), [CMYK_JPEG, [200, 100, 50]]]) {
    const { meshes } = await read(build((b) => b.textured({ index: b.texture(image) })));
    assertClose(meshes[0].material.texture.rgba.slice(-4), [...color, 255], 2);
  }
});

Deno.test("a format that is not read is named", () => {
  // The first bytes of a small image in each.
  const starts = {
    EXR: "762f310102000000",
    BMP: "424d4600000000000000360000002800000002000000",
    TIFF: "49492a0008000000",
    TGA: "000002000000000000000000020002001800",
  };
  for (const [name, hex] of Object.entries(starts)) {
    assert.match(whyUnread(Uint8Array.fromHex(hex)), RegExp(`the ${name} `));
  }
  assert.match(whyUnread(new TextEncoder().encode("BMW parts list, and other plain text")), /^not an image/);
});
