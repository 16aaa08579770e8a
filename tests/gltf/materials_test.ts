import assert from "node:assert/strict";
import { assertClose, build, dataUri, read, refuses } from "./builder.ts";
import { alphaPng, GREY_JPEG, LFS_POINTER, png, PROGRESSIVE_JPEG } from "./samples.ts";

const materialOf = async (fill) => (await read(build(fill))).meshes[0].material;
const decoded = async (image) => (await materialOf((b) => b.textured({ index: b.texture(image) }))).texture;

Deno.test("a material gives its colour, roughness and sidedness, and opaque ones ignore alpha", async () => {
  const pbrMetallicRoughness = { baseColorFactor: [0.1, 0.2, 0.3, 0], roughnessFactor: 0.4 };
  assert.deepEqual(
    await materialOf((b) => b.shape({ material: b.add("materials", { pbrMetallicRoughness, doubleSided: true }) })),
    { color: [0.1, 0.2, 0.3, 1], roughness: 0.4, doubleSided: true },
  );
});

Deno.test("a specular-glossiness material gives its diffuse colour and texture", async () => {
  const { color, roughness, texture } = await materialOf((b) => {
    const diffuseTexture = { index: b.texture(alphaPng(255)) };
    const glossy = { diffuseFactor: [1, 0.5, 0, 1], diffuseTexture, glossinessFactor: 0.75 };
    b.textured(undefined, { extensions: { KHR_materials_pbrSpecularGlossiness: glossy } });
  });
  assert.deepEqual([color, roughness, texture.width], [[1, 0.5, 0, 1], 0.25, 1]);
});

Deno.test("PNGs of every ordinary kind become RGBA", async () => {
  const palette = { PLTE: [1, 2, 3, 4, 5, 6], tRNS: [7] };
  const cases = [
    [{ colorType: 2, lines: [[1, 2, 3, 4, 5, 6]] }, [1, 2, 3, 255, 4, 5, 6, 255]],
    [{ colorType: 0, depth: 1, lines: [[0b01000000]] }, [0, 0, 0, 255, 255, 255, 255, 255]],
    [{ colorType: 4, lines: [[1, 2, 3, 4]] }, [1, 1, 1, 2, 3, 3, 3, 4]],
    [{ colorType: 3, depth: 4, lines: [[0x10]], chunks: palette }, [4, 5, 6, 255, 1, 2, 3, 7]],
    [{ depth: 16, lines: [[1, 2, 3, 4, 5, 6, 7, 8].flatMap((byte) => [byte, byte])] }, [1, 2, 3, 4, 5, 6, 7, 8]],
    [{ interlaced: true, lines: [[1, 2, 3, 4], [5, 6, 7, 8]] }, [1, 2, 3, 4, 5, 6, 7, 8]],
    [{ width: 1, height: 2, lines: [[1, 2, 3, 4], [5, 6, 7, 8]] }, [1, 2, 3, 4, 5, 6, 7, 8]],
  ];
  for (const [image, rgba] of cases) assert.deepEqual([...(await decoded(png({ width: 2, ...image }))).rgba], rgba);
});

Deno.test("progressive and grey JPEGs become RGBA", async () => {
  const [color, grey] = [await decoded(PROGRESSIVE_JPEG), await decoded(dataUri(GREY_JPEG))];
  assert.deepEqual([color.width, color.height, grey.width, grey.height], [16, 16, 8, 8]);
  assertClose([...color.rgba.slice(-4), ...grey.rgba.slice(-4)], [200, 100, 50, 255, 90, 90, 90, 255], 2);
});

Deno.test("materials, textures and decoded images are shared", async () => {
  const model = build((b) => {
    const sampler = b.add("samplers", { wrapS: 33071, wrapT: 33648, magFilter: 9728 });
    b.textured({ index: b.texture("a b.png") });
    b.textured({ index: b.add("textures", { source: 0 }) });
    b.textured({ index: b.texture("a%20b.png", { sampler }) });
    b.shape(b.json.meshes[0].primitives[0]);
  });
  const { meshes } = await read({ "model.glb": model.glb(), "a b.png": alphaPng(255) });
  const [first, sameImage, clamped, again] = meshes.map((mesh) => mesh.material);
  assert.ok(first === again && first.texture === sameImage.texture && first.texture.rgba === clamped.texture.rgba);
  assert.deepEqual([first.texture.wrap, first.texture.nearest], [["repeat", "repeat"], false]);
  assert.deepEqual([clamped.texture.wrap, clamped.texture.nearest], [["clamp-to-edge", "mirror-repeat"], true]);
});

Deno.test("the chosen coordinate set is scaled, turned and offset", async () => {
  const { meshes: [mesh] } = await read(build((b) => {
    const KHR_texture_transform = { scale: [2, 3], rotation: Math.PI / 2, offset: [10, 20], texCoord: 1 };
    b.textured({ index: b.texture(alphaPng(255)), extensions: { KHR_texture_transform } });
    b.json.meshes[0].primitives[0].attributes.TEXCOORD_1 = b.accessor("VEC2", [1, 0, 0, 1, NaN, 0]);
  }));
  // With v pointing down, a quarter turn anticlockwise takes +u to -v, and +v to +u.
  assertClose(mesh.uvs, [10, 18, 13, 20, 0, 0]);
});

Deno.test("a texture that cannot be used gives one note, and the material's colour", async () => {
  const cases = [
    [(b) => b.texture("gone.png"), /"gone.png".*does not exist/],
    [(b) => b.texture(new TextEncoder().encode("DDS |")), /in the DDS format, which is not read/],
    [(b) => b.texture(alphaPng(255).subarray(0, 40)), /damaged/],
    [(b) => b.texture(GREY_JPEG.subarray(0, 30)), /damaged/],
    [(b) => b.add("textures", { extensions: { MSFT_texture_dds: { source: 0 } } }), /MSFT_texture_dds/],
    [(b) => b.texture("data:image/png,abc"), /not base64/],
  ];
  for (const [addTexture, pattern] of cases) {
    const { meshes, notes } = await read(build((b) => {
      b.json.extensionsRequired = ["KHR_texture_basisu", "EXT_texture_webp"];
      const index = addTexture(b);
      for (const red of [0.25, 0.5]) b.textured({ index }, {}, [red, 0, 0, 1]);
    }));
    assert.deepEqual(meshes[0].material, { color: [0.25, 0, 0, 1], roughness: 1, doubleSided: false });
    assert.equal(notes.length, 1);
    assert.match(notes[0], pattern);
  }
});

Deno.test("a mesh without coordinates gets its material's colour and a note", async () => {
  const { meshes, notes } = await read(build((b) => b.textured({ index: b.texture(alphaPng(255)), texCoord: 1 })));
  assert.equal(meshes[0].material.texture, undefined);
  assert.match(notes[0], /materials\[0\] has a texture, but a mesh lacks the coordinates/);
});

Deno.test("an image that is a Git LFS pointer or a folder is refused", async () => {
  const glb = build((b) => b.textured({ index: b.texture("a.png") })).glb();
  await refuses({ "model.glb": glb, "a.png": LFS_POINTER }, /"a.png".*git lfs pull/);
  await refuses({ "model.glb": glb, "a.png/inside": "" }, /"a.png".*is a folder/);
});

Deno.test("a cut-off is set only if some alpha can fall below it", async () => {
  const cutoffOf = async (material, alphas, factor = 1) =>
    (await materialOf((b) => b.textured({ index: b.texture(alphaPng(...alphas)) }, material, [1, 1, 1, factor])))
      .alphaCutoff;
  assert.equal(await cutoffOf({}, [0, 255]), undefined);
  assert.equal(await cutoffOf({ alphaMode: "MASK" }, [0, 255]), 0.5);
  assert.equal(await cutoffOf({ alphaMode: "MASK" }, [128, 255]), undefined);
  assert.equal(await cutoffOf({ alphaMode: "MASK" }, [128, 255], 0.9), 0.5);
  assert.equal(await cutoffOf({ alphaMode: "MASK", alphaCutoff: 0.75 }, [128, 255]), 0.75);
  assert.equal(await cutoffOf({ alphaMode: "MASK", alphaCutoff: 0 }, [0, 255]), undefined);
  assert.equal(await cutoffOf({ alphaMode: "BLEND", alphaCutoff: 0.9 }, [0, 255]), 0.5);
});

Deno.test("vertex alpha makes a cut-out of only the mesh that has it", async () => {
  const { meshes } = await read(build((b) => {
    const material = b.add("materials", { alphaMode: "MASK" });
    b.shape({ material, attributes: { COLOR_0: b.accessor("VEC4", new Array(12).fill(1).with(3, 0)) } });
    b.shape({ material });
  }));
  assert.deepEqual(meshes.map((mesh) => mesh.material.alphaCutoff), [0.5, undefined]);
});

Deno.test("faint blended glass is left out, with a note of the flag that keeps it", async () => {
  const model = build((b) => {
    b.textured(undefined, { name: "Glass", alphaMode: "BLEND" }, [1, 1, 1, 0.3]);
    b.textured(undefined, { name: "Tint", alphaMode: "BLEND" }, [0, 1, 0, 0.7]);
  });
  const { meshes, notes } = await read(model);
  assert.deepEqual(meshes.map((mesh) => mesh.material), [{
    name: "Tint",
    color: [0, 1, 0, 1],
    roughness: 1,
    doubleSided: false,
  }]);
  assert.match(notes.join("\n"), /^.*cut-out at alpha 0\.5.*\n.*left out.*--keep-caster Glass\.$/);
  const [{ material }] = (await read(model, { keepCaster: ["Glass"] })).meshes;
  assert.deepEqual([material.name, material.color[3], material.alphaCutoff], ["Glass", 1, undefined]);
});

const glass = (transmission, pbr = {}) => ({
  pbrMetallicRoughness: { metallicFactor: 0, ...pbr },
  extensions: { KHR_materials_transmission: transmission },
});

Deno.test("transmissive glass is left out if most light passes it, and not if it is dark, metal or milky", async () => {
  const materials = {
    clear: glass({ transmissionFactor: 1 }),
    pale: glass({ transmissionFactor: 0.9 }, { baseColorFactor: [0.7, 0.9, 1, 1] }),
    dark: glass({ transmissionFactor: 1 }, { baseColorFactor: [0.1, 0.1, 0.1, 1] }),
    metal: glass({ transmissionFactor: 1 }, { metallicFactor: 1 }),
    milky: glass({ transmissionFactor: 0.3 }),
  };
  const { meshes, notes } = await read(build((b) => {
    for (const [name, material] of Object.entries(materials)) b.textured(undefined, { name, ...material });
  }));
  assert.deepEqual(meshes.map(({ material }) => material.name), ["dark", "metal", "milky"]);
  assert.match(notes.join("\n"), /^.*2 surfaces.*--keep-caster clear --keep-caster pale\.$/);
});

Deno.test("a transmission texture cuts out the panes and leaves the frame", async () => {
  const { texture, alphaCutoff } = await materialOf((b) => {
    const transmissionTexture = { index: b.texture(png({ width: 2, colorType: 0, lines: [[0, 255]] })) };
    const baseColorTexture = { index: b.texture(png({ width: 1, lines: [[9, 8, 7, 0]] })) };
    b.textured(undefined, glass({ transmissionFactor: 1, transmissionTexture }, { baseColorTexture }));
  });
  assert.deepEqual([[...texture.rgba], alphaCutoff], [[9, 8, 7, 255, 9, 8, 7, 0], 0.5]);
});

Deno.test("unlit and emissive materials are marked, and an emissive texture keeps its coordinates", async () => {
  const { meshes: [unlit, baked, lost] } = await read(build((b) => {
    b.textured(undefined, { extensions: { KHR_materials_unlit: {} } });
    const extensions = { KHR_materials_emissive_strength: { emissiveStrength: 4 } };
    for (const image of [alphaPng(255, 255), "gone.png"]) {
      b.textured(undefined, { emissiveFactor: [1, 0.5, 0], emissiveTexture: { index: b.texture(image) }, extensions });
    }
  }));
  assert.equal(unlit.material.unlit, true);
  assert.deepEqual([baked.material.emissive, baked.material.emissiveTexture.width], [[4, 2, 0], 2]);
  assert.deepEqual([[...baked.uvs], lost.material.emissive], [[0, 0, 1, 0, 0, 1], undefined]);
});

Deno.test("lost textures are counted in one note, which says whose shadows change", async () => {
  const { notes } = await read(build((b) => {
    for (let i = 0; i < 25; i++) {
      b.textured({ index: b.texture(`${i}.png`) }, i === 9 ? { name: "Leaf", alphaMode: "MASK" } : {});
    }
  }));
  assert.match(
    notes.join("\n"),
    /^.*25 textures cannot be used.*"0.png".*22 more.*shadow of 1 cut-out changes.*"Leaf"\.$/,
  );
});
