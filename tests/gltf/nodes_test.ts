import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose, build, read, refuses, translationOf, turn, worldCorners } from "./builder.ts";

Deno.test("a node scales, turns and moves, inside its parent", async () => {
  const scene = await read(build((b) => {
    const child = b.shape({}, { scale: [2, 3, 1], rotation: turn("z", 90), translation: [1, 0, 0] });
    b.add("nodes", { children: [child], scale: [10, 10, 10], translation: [0, 0, 5] });
  }));
  assertClose(worldCorners(scene), [10, 0, 5, 10, 20, 5, -20, 0, 5], 1e-12);
});

Deno.test("any matrix is kept exactly, with its shear, mirror and double precision", async () => {
  const entries = fc.array(fc.integer({ min: -1e9, max: 1e9 }).map((n) => n + 0.1), { minLength: 12, maxLength: 12 })
    .filter((m) => Math.abs(m[0] * m[5] - m[1] * m[4]) > 1e-6 * Math.abs(m[0] * m[5]));
  const property = fc.asyncProperty(entries, async (rows) => {
    const matrix = [0, 1, 2, 3].flatMap((c) => [rows[c], rows[4 + c], rows[8 + c], c === 3 ? 1 : 0]);
    assert.deepEqual([...(await read(build((b) => b.shape({}, { matrix })))).transforms], rows);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

Deno.test("nodes share one mesh per primitive, and a mirrored one keeps its negative scale", async () => {
  const scene = await read(build((b) => {
    const mesh = b.mesh();
    b.json.meshes[mesh].primitives.push(b.json.meshes[mesh].primitives[0]);
    b.add("nodes", { mesh });
    b.add("nodes", { mesh, scale: [-1, 1, 1] });
  }));
  assert.deepEqual([scene.meshes.length, [...scene.instanceMeshes]], [2, [0, 1, 0, 1]]);
  assert.deepEqual(worldCorners(scene, 2), [0, 0, 0, -1, 0, 0, 0, 1, 0]);
});

Deno.test("an instance squashed to a line or a point is dropped, but a flat or tiny one is kept", async () => {
  const scales = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [1e-9, 1e-9, 1e-9]];
  const scene = await read(build((b) => scales.map((scale, x) => b.shape({}, { scale, translation: [x, 0, 0] }))));
  assert.deepEqual([scene.meshes.length, scene.transforms.length], [2, 24]);
  assert.deepEqual([0, 1].map((instance) => translationOf(scene.transforms, instance)[0]), [2, 3]);
});

Deno.test("GPU instances are placed inside their node", async () => {
  const scene = await read(build((b) => {
    const attributes = {
      TRANSLATION: b.accessor("VEC3", [1, 0, 0, 0, 0, 0, 0, 0, 1]),
      ROTATION: b.accessor("VEC4", new Int8Array([0, 0, 0, 127, 0, 0, 0, 127, 0, 0, 90, 90]), { normalized: true }),
      SCALE: b.accessor("VEC3", [1, 1, 1, 0, 0, 0, 3, 3, 3]),
    };
    b.shape({}, { scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } });
  }));
  assert.equal(scene.instanceMeshes.length, 2);
  assertClose(worldCorners(scene, 0), [2, 0, 0, 4, 0, 0, 2, 2, 0]);
  assertClose(worldCorners(scene, 1), [0, 0, 2, 0, 6, 2, -6, 0, 2]);
});

Deno.test("a hidden node hides its children", async () => {
  const scene = await read(build((b) => {
    b.add("nodes", { children: [b.shape()], extensions: { KHR_node_visibility: { visible: false } } });
    b.shape({}, { translation: [4, 0, 0] });
  }));
  assert.deepEqual([scene.instanceMeshes.length, translationOf(scene.transforms)], [1, [4, 0, 0]]);
});

Deno.test("the scene is the one asked for, or the default, or the first with a note", async () => {
  const model = build((b) =>
    ["Day", "Night", "0"].map((name, x) => b.add("scenes", { name, nodes: [b.shape({}, { translation: [x, 0, 0] })] }))
  );
  const chosen = async (scene) => translationOf((await read(model, { scene })).transforms)[0];
  assert.deepEqual([await chosen(), await chosen("Night"), await chosen("1"), await chosen("0")], [0, 1, 1, 2]);
  assert.match((await read(model)).notes[0], /3 scenes and no default/);
  model.json.scene = 1;
  assert.equal(await chosen(), 1);
  await refuses(model, /--gltf-scene "Nigt".*Did you mean "Night"/, { scene: "Nigt" });
  await refuses(model, /--gltf-scene "3"/, { scene: "3" });
});

Deno.test("a file with nothing but a cycle is refused", async () => {
  await refuses(build((b) => b.shape({}, { children: [0], name: "Loop" })), /nodes\[0\] "Loop" is its own ancestor/);
  await refuses(build((b) => [1, 2, 0].map((child) => b.shape({}, { children: [child] }))), /cycle/);
});

Deno.test("a file whose only node is flawed is refused with the flaw's place in the file", async () => {
  const withNode = (node) => build((b) => b.shape({}, node));
  await refuses(withNode({ mesh: 5 }), /nodes\[0\]\.mesh is 5 \(the file's "meshes" list has length 1\)/);
  await refuses(withNode({ translation: [0, NaN, 0] }), /nodes\[0\]\.translation\[1\] is null \(expected number\)/);
  await refuses(withNode({ matrix: [1, 0, 0] }), /nodes\[0\]\.matrix is a list of 3/);
  await refuses(withNode({ scale: [1e200, 1, 1] }), /world transform of nodes\[0\] holds 1e\+200/);
  await refuses(
    build((b) => {
      const attributes = { TRANSLATION: b.accessor("VEC3", [0, NaN, 0]) };
      b.shape({}, { extensions: { EXT_mesh_gpu_instancing: { attributes } } });
    }),
    /instance TRANSLATION of nodes\[0\]\) holds NaN/,
  );
});

Deno.test("cameras keep their lens, place and roll, ignore scale, and are named", async () => {
  const { cameras, notes } = await read(build((b) => {
    b.shape();
    b.add("cameras", { type: "perspective", name: "Wide", perspective: { yfov: Math.PI / 2, znear: 0.5 } });
    b.add("cameras", { type: "orthographic", orthographic: { xmag: 4, ymag: 3, znear: 0, zfar: 9 } });
    b.add("cameras", { type: "perspective", perspective: { yfov: 1, znear: 5, zfar: 2 } });
    b.add("nodes", { camera: 1, name: "Plan", rotation: turn("x", -90) });
    b.add("nodes", { camera: 0, translation: [1, 2, 3], rotation: turn("z", 90), scale: [5, 5, 5] });
    for (const camera of [0, 2]) b.add("nodes", { camera });
  }));
  assert.deepEqual(cameras.map(({ name, duration }) => [name, duration]), [["Wide", 0], ["Wide-1", 0], ["Plan", 0]]);
  const [wide, , plan] = cameras.map((camera) => camera.at(0));
  assertClose([...wide.eye, ...wide.target, ...wide.up], [1, 2, 3, 1, 2, 2, -1, 0, 0]);
  assert.deepEqual([wide.fov, wide.ortho, wide.near, wide.far], [90, undefined, 0.5, Infinity]);
  assertClose([...plan.target, ...plan.up, plan.ortho, plan.near, plan.far], [0, -1, 0, 0, 0, -1, 6, 0, 9]);
  assert.match(notes[0], /skipped cameras\[2\]: znear 5 is not less than zfar 2/);
});

Deno.test("the first directional light is the sun, and turns with its node", async () => {
  const model = build((b) => {
    b.shape();
    b.json.extensions = { KHR_lights_punctual: { lights: [{ type: "spot" }, { type: "directional" }] } };
    b.add("nodes", { extensions: { KHR_lights_punctual: { light: 0 } } });
  });
  assert.equal((await read(model)).sunAt, undefined);
  const sun = model.add("nodes", { extensions: { KHR_lights_punctual: { light: 1 } } });
  model.animate(sun, "rotation", [0, 1], [...turn("x", -90), ...turn("x", 0)]);
  const { sunAt } = await read(model);
  assertClose([...sunAt(0), ...sunAt(2 / 3)], [0, -1, 0, 0, -0.5, -Math.sqrt(0.75)]);
});
