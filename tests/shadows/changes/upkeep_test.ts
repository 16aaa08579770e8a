// What changes cost, in memory and in work. Their times are in `./task scaling --changes`.
import assert from "node:assert/strict";
import { placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { mat4d } from "wgpu-matrix";
import { instanceField } from "../../../src/demos/scaling.ts";
import { Random } from "../../../src/scene/random.ts";
import { Casters } from "../../../src/shadows/casters/casters.ts";
import { gpu } from "../../support/gpu.ts";
import { cube, cutOut, viewFrom } from "../../support/scenes.ts";
import { bentBy, column, sheet, TWO_SIDED } from "./meshes.ts";
import { TracedFrame } from "./traced_frame.ts";
import { World } from "./world.ts";

const EXACT = { preset: "exact", fit: "tight", mapSize: 16, cascades: 1 };
const VIEW = { ...viewFrom(), size: [64, 64] };

/** Replaces some methods of `target` until it is disposed. Each stand-in is given the call's result and arguments. */
function spyOn(target, standIns) {
  for (const [name, hear] of Object.entries(standIns)) {
    const original = target[name];
    target[name] = (...args) => {
      const result = original.apply(target, args);
      hear(result, ...args);
      return result;
    };
  }
  return { [Symbol.dispose]: () => Object.keys(standIns).forEach((name) => delete target[name]) };
}

function submit(encode) {
  const encoder = gpu.device.createCommandEncoder();
  encode(encoder);
  gpu.device.queue.submit([encoder.finish()]);
}

Deno.test("memory is flat over 10,000 changes, and disposing of the pass frees all of it", async () => {
  const live = new Map();
  const watch = (object, bytes) => {
    live.set(object, bytes);
    spyOn(object, { destroy: () => live.delete(object) });
  };
  using _spy = spyOn(gpu.device, {
    createBuffer: (buffer) => watch(buffer, buffer.size),
    createTexture: (texture) => watch(texture, 16 * texture.width * texture.height * texture.depthOrArrayLayers),
  });
  const pass = new ShadowPass(gpu.device, placeMeshes([{ mesh: cube() }]), EXACT);
  const random = new Random(5);
  const anywhere = () => mat4d.translation([random.between(-9, 9), 0, random.between(-9, 9)]);
  const shapes = [() => cube(), () => column(), () => ({ ...sheet(3), material: cutOut(16, (x) => x % 2) })];
  const meshes = [], instances = [];
  const totals = [];
  for (let change = 0; change < 10_000; change++) {
    const slot = Math.floor(random.between(0, 200));
    if (change % 10 === 0) {
      if (slot % 24 in meshes) pass.removeMesh(meshes[slot % 24]);
      pass.addInstance(meshes[slot % 24] = pass.addMesh(shapes[slot % 3]()), anywhere());
      if (slot % 3 === 1) pass.pose(meshes[slot % 24], { joints: bentBy([0, 0.3, 0.3]) });
    } else if (slot in instances && random.chance(0.5)) pass.move(instances[slot], anywhere());
    else {
      if (slot in instances) pass.removeInstance(instances[slot]);
      instances[slot] = pass.addInstance(0, anywhere());
    }
    if (change % 100 !== 99) continue;
    await gpu.checked(() => submit((encoder) => pass.encode(encoder, VIEW)));
    totals.push([live.size, [...live.values()].reduce((sum, bytes) => sum + bytes)]);
  }
  const [early, late] = [totals[24], totals.at(-1)];
  assert.ok(late[0] === early[0] && late[1] < 1.01 * early[1], `${early} became ${late}`);
  pass[Symbol.dispose]();
  assert.equal(live.size, 0);
});

Deno.test("one change among 20,000 instances uploads about as little as one among 1,000", () => {
  const [few, many] = [1000, 20_000].map((count) => {
    using casters = new Casters(gpu.device, instanceField(count));
    assert.ok(casters.traced.rays);
    submit((encoder) => casters.update(encoder));
    let bytes = 0;
    using _spy = spyOn(gpu.device.queue, {
      writeBuffer: (_, _buffer, _offset, data, _first, length) => bytes += length ?? data.byteLength,
      writeTexture: (_, _texture, data) => bytes += data.byteLength,
    });
    const place = (x) => [1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 3];
    let instance;
    const changes = [
      () => instance = casters.addInstance(0, place(7)),
      () => casters.tlas.move(instance, place(-30)),
      () => casters.tlas.removeInstance(instance),
    ];
    for (const change of changes) submit((encoder) => (change(), casters.update(encoder)));
    return bytes;
  });
  assert.ok(few > 0 && many < 3 * few && many < 4096, `${few} and ${many} bytes`);
});

/** Small triangles on a grid of 16 by 16, where triangle `i` lies in the cell `cellOf(i)`. */
const confetti = (cellOf) =>
  Float32Array.from({ length: 9 * 256 }, (_, i) => {
    const cell = cellOf(Math.floor(i / 9));
    return [cell % 16 / 2 - 4, 2, (cell >> 4) / 2 - 4][i % 3] + [0, 0, 0, 0, 0, 0.4, 0.4, 0.1, 0][i % 9];
  });
const CONFETTI = { positions: confetti((i) => i), indices: new Uint32Array(768).map((_, i) => i), material: TWO_SIDED };
const SHUFFLED = confetti((i) => i * 107 % 256);

Deno.test("a tree is rebuilt once a pose has scattered its triangles, and not for a gentle one", () => {
  using casters = new Casters(gpu.device, placeMeshes([{ mesh: CONFETTI }]));
  assert.ok(casters.traced.rays);
  const mesh = casters.setVertices(0, CONFETTI.positions);
  const treeAfter = (positions) => {
    casters.setVertices(mesh, positions);
    for (let frame = 0; frame < 2; frame++) submit((encoder) => casters.update(encoder));
    return casters.poser.meshes.get(mesh).traced.tree;
  };
  const first = treeAfter(CONFETTI.positions);
  assert.equal(treeAfter(CONFETTI.positions.map((value, i, all) => 3 * value + 0.3 * Math.sin(all[i - i % 3]))), first);
  const rebuilt = treeAfter(SHUFFLED);
  assert.notEqual(rebuilt, first);
  assert.equal(treeAfter(SHUFFLED), rebuilt);
});

Deno.test("the shadows are right before, during and after such a rebuild", async () => {
  const placements = [{ mesh: sheet(1), matrix: mat4d.uniformScaling(40) }, { mesh: CONFETTI }];
  // A sun with a size has no bins, so every ray goes through the tree.
  using world = new World(gpu.device, placements, [{ preset: "exact", mapSize: 64, sunAngle: 1e-4 }]);
  world.setVertices(world.meshes[1], CONFETTI.positions);
  world.setVertices(world.meshes[1], SHUFFLED);
  using frame = await TracedFrame.of(gpu, world.scene, viewFrom({ eye: [0.3, 7, 8] }));
  for (let i = 0; i < 3; i++) {
    assert.ok(frame.wrongIn(await frame.maskOf(world.passes[0])) <= 0.01, `frame ${i}`);
    await world.ready;
  }
});
