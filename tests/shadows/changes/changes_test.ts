import assert from "node:assert/strict";
import { InputError, placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { mat4d } from "wgpu-matrix";
import { DeferredRenderer } from "../../../examples/deferred_renderer.ts";
import { frameOf, lookedUpBy } from "../../support/embedder.ts";
import { gpu } from "../../support/gpu.ts";
import { cube, cutOut, viewFrom } from "../../support/scenes.ts";
import { bentBy, column, sheet, TWO_SIDED, withMorphs } from "./meshes.ts";
import { randomChanges } from "./random_changes.ts";
import { SIZE, TracedFrame } from "./traced_frame.ts";
import { World } from "./world.ts";

const EXACT = { preset: "exact", mapSize: 256 };
const VIEW = viewFrom({ eye: [0.3, 7, 8], fov: 45 });
const BOX = cube(TWO_SIDED);
const at = (place, size = 1) => mat4d.uniformScale(mat4d.translation(place), size);
const groundOnly = (settings = EXACT, limits = {}) =>
  new World(gpu.device, [{ mesh: sheet(1), matrix: at([0, 0, 0], 40) }], [settings], limits);

/** The percentages of the next frame that are wrong, and that should be in shadow. */
async function scoreOf(world) {
  using frame = await TracedFrame.of(gpu, world.scene, VIEW);
  const mask = await frame.maskOf(world.passes[0]);
  return { wrong: frame.wrongIn(mask), shadow: frame.wrongIn(mask.map(() => 1)) };
}

async function assertRight(world) {
  const score = await scoreOf(world);
  assert.ok(score.wrong <= 0.01 && score.shadow > 1, JSON.stringify(score));
}

Deno.test("after random changes, exact matches the CPU's trace, and kept maps match a new pass", async () => {
  const { faults, shadow } = await randomChanges(gpu, [8], 10);
  assert.deepEqual(faults, []);
  assert.ok(shadow > 1);
});

Deno.test("a flat sheet that a morph folds shades itself, by edges that were flat at rest", async () => {
  using world = groundOnly();
  const cloth = world.addMesh(withMorphs(sheet(8), (x) => [0, 0.3 * Math.abs(Math.sin(4 * Math.PI * x)), 0]));
  world.addInstance(cloth, at([0, 0.01, 0], 6));
  await scoreOf(world);
  world.pose(cloth, { weights: [0.7] });
  await assertRight(world);
});

Deno.test("a large mesh casts through plain maps at once, and exactly once the pass is ready", async () => {
  using world = groundOnly();
  const [pass] = world.passes;
  world.addInstance(world.addMesh(BOX), at([-3, 0, 2]));
  const before = pass.bytes;
  const large = world.addMesh(sheet(120, (x, z) => 0.1 * Math.sin(9 * x) * Math.sin(7 * z)));
  world.addInstance(large, at([0, 2, 0], 4));
  using frame = await TracedFrame.of(gpu, world.scene, VIEW);
  let ready = false;
  const plain = frame.maskOf(pass), bytes = pass.bytes;
  const building = pass.ready.then(() => ready = true);
  await Promise.resolve();
  assert.ok(!ready && bytes > before);
  const wrong = frame.wrongIn(await plain);
  assert.ok(wrong > 0.01 && wrong < 1, `${wrong}%`);
  await building;
  assert.ok(frame.wrongIn(await frame.maskOf(pass)) <= 0.01);
});

Deno.test("removing a mesh that is being built, or disposing of its pass, ends the wait", async () => {
  using world = groundOnly();
  const large = world.addMesh(sheet(120));
  const first = world.ready;
  world.removeMesh(large);
  await first;
  world.addMesh(sheet(120));
  const second = world.ready;
  world[Symbol.dispose]();
  await second;
});

Deno.test("a shader that was compiled for an empty pass is right once cut-outs have been added", async () => {
  const leaf = { ...sheet(1), material: cutOut(4, (x, y) => (x + y) % 2 === 0) };
  const placements = [{ mesh: sheet(1), matrix: at([0, 0, 0], 40) }, { mesh: leaf, matrix: at([0, 2, 0], 4) }];
  using renderer = new DeferredRenderer(gpu.device, placeMeshes(placements), { ...EXACT, fit: "tight" });
  using shadows = new ShadowPass(gpu.device, placeMeshes([]), renderer.shadows.settings);
  const [code, layout] = [shadows.wgsl(1), shadows.bindGroupLayout];
  for (const { mesh, matrix } of placements) shadows.addInstance(shadows.addMesh(mesh), matrix);
  const frame = frameOf(VIEW, SIZE);
  renderer.draw(frame);
  const encoder = gpu.device.createCommandEncoder();
  shadows.encode(encoder, frame);
  gpu.device.queue.submit([encoder.finish()]);
  assert.ok(shadows.wgsl(1) === code && shadows.bindGroupLayout === layout);
  const light = await lookedUpBy({ shadows, targets: renderer.targets }, frame);
  assert.ok(light.filter((value) => value === 0).length > 200);
  assert.deepEqual(light, await lookedUpBy(renderer, frame));
});

Deno.test("moving instances never replaces the bind group", async () => {
  using world = new World(gpu.device, [0, 1, 2].map((x) => ({ mesh: BOX, matrix: at([x, x, 0]) })), [EXACT]);
  const { bindGroup } = world.passes[0];
  for (const instance of world.instances) world.move(instance, at([500 * instance.handles[0], 0, 0], 3));
  await scoreOf(world);
  assert.equal(world.passes[0].bindGroup, bindGroup);
});

Deno.test("changes made before a frame that throws are still there in the next", async () => {
  using world = groundOnly();
  const figure = world.addMesh(column());
  world.addInstance(figure, at([0, 0, 0], 3));
  world.pose(figure, { joints: bentBy([0.2, 0.5, 0.5]) });
  assert.throws(() => world.passes[0].encode(gpu.device.createCommandEncoder(), { ...VIEW, size: SIZE }), /viewDepth/);
  await assertRight(world);
});

Deno.test("running out of memory is a clear error, which leaves the pass as it was", async () => {
  using world = groundOnly(EXACT, { maxBytes: 2 ** 21 });
  const addOne = (i) => world.addInstance(world.addMesh(sheet(24, (x) => i * x * x)), at([i % 5 - 2, 1 + i / 50, 0]));
  let added = 0;
  const fill = () => {
    for (;; added++) {
      addOne(added % 2);
      const encoder = gpu.device.createCommandEncoder();
      world.passes[0].encode(encoder, { ...VIEW, size: [1, 1], viewDepth });
      gpu.device.queue.submit([encoder.finish()]);
    }
  };
  const viewDepth = gpu.device.createTexture({
    size: [1, 1],
    format: "r32float",
    usage: GPUTextureUsage.TEXTURE_BINDING,
  });
  assert.throws(
    fill,
    (error) => error instanceof InputError && /no room.*maxBytes allows 2 MiB. Remove/.test(error.message),
  );
  assert.ok(added > 3 && added < 40, `${added}`);
  await assertRight(world);
  world.removeMesh(world.meshes[1]);
  addOne(0);
  await assertRight(world);
});

Deno.test("with no room to build a large mesh, ready rejects, and the mesh keeps its plain maps", async () => {
  using world = groundOnly(EXACT, { maxBytes: 2 ** 20 });
  world.addInstance(world.addMesh(sheet(80, (x) => x * x)), at([0, 2, 0], 4));
  await assert.rejects(world.ready, /no room/);
  const { wrong, shadow } = await scoreOf(world);
  assert.ok(wrong < 1 && shadow > 5);
  await world.ready;
});

Deno.test("handles that are out of date, and bad poses, vertices and matrices, are refused with the fix", () => {
  using pass = new ShadowPass(gpu.device, placeMeshes([{ mesh: BOX }]));
  const figure = pass.addMesh(withMorphs(column(), () => [0, 1, 0]));
  const gone = pass.addInstance(figure);
  pass.removeInstance(gone);
  assert.notEqual(pass.addInstance(figure), gone);
  const refusals = [
    [() => pass.move(gone, mat4d.identity()), /no instance 1. It has been removed/],
    [() => pass.setVisible(0.5, true), /no instance 0.5/],
    [() => pass.addInstance(7), /no mesh 7/],
    [() => pass.move(0, Array(16).fill(NaN)), /not finite/],
    [() => pass.pose(0, {}), /no skin and no morphs/],
    [() => pass.pose(figure, { joints: mat4d.identity() }), /16 finite numbers for each of its 3 joints/],
    [() => pass.pose(figure, { weights: [1, 2] }), /each of its 1 morph targets/],
    [() => pass.setVertices(0, [1, 2, 3]), /each of its 8 vertices.*replaceMesh/],
    [() => pass.addMesh({ ...BOX, indices: Uint32Array.of(0, 1, 9) }), /The mesh has the index 9/],
    [() => (pass.removeMesh(0), pass.move(0, mat4d.identity())), /no instance 0/],
  ];
  for (const [call, message] of refusals) {
    assert.throws(call, (error) => error instanceof InputError && message.test(error.message));
  }
});
