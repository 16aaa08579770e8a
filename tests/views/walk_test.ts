import assert from "node:assert/strict";
import { withGround } from "../../src/scene/ground.ts";
import { Random } from "../../src/scene/random.ts";
import { assignRoles } from "../../src/scene/roles/roles.ts";
import { shotsFor } from "../../src/views/shots.ts";
import { chosenCamera, viewOf } from "../../src/views/views.ts";
import { darknessWarning } from "../../src/views/darkness.ts";
import { assertClose } from "../gltf/builder.ts";
import { atrium, itemsOf, levelOf, offices, room, town } from "../scene/levels.ts";
import { CUBE, cube, cutOut, ground, sceneOf, SQUARE } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

const SIZE = [24, 14];
const distanceTo = ({ min, max }, point) => Math.hypot(...point.map((at, i) => Math.max(min[i] - at, at - max[i], 0)));
const isOver = ({ min, max }, [x, y, z]) => x >= min[0] && x <= max[0] && z >= min[2] && z <= max[2] && max[1] < y;
const eyesOf = ({ duration, at }, count = 200) =>
  Array.from({ length: count }, (_, i) => at(duration * i / (count - 1)).eye);

/** Each level, and how far from its middle its detail reaches along x and z. */
const LEVELS = { town: [town(), 50, 52], atrium: [atrium(), 15, 7], offices: [offices(), 12, 8], room: [room(), 3, 3] };

for (const [name, [boxes, reachX, reachZ]] of Object.entries(LEVELS)) {
  Deno.test(`the walk through the ${name} is at a person's height, among its detail, with light and open space`, () => {
    const scene = levelOf(boxes);
    const eyes = eyesOf(chosenCamera(scene, {}));
    for (const eye of eyes) {
      const height = eye[1] - Math.max(...boxes.filter((box) => isOver(box, eye)).map(({ max }) => max[1]));
      assert.ok(height > 1.2 && height < 2.4, `${height} above the floor at ${eye}`);
      assert.ok(boxes.every((box) => distanceTo(box, eye) > 0.15), `against something at ${eye}`);
      assert.ok(Math.abs(eye[0]) < reachX && Math.abs(eye[2]) < reachZ && eye[1] < 12, `outside at ${eye}`);
    }
    assert.ok(eyes.some((eye) => Math.hypot(eye[0] - eyes[0][0], eye[2] - eyes[0][2]) > reachZ / 2));
    for (const shot of shotsFor(scene, {}, 3).main) {
      const { depths, scored, visibility } = traceOnCpu(scene, shot(0), SIZE);
      const share = (test) => scored.filter((_, i) => test(i)).length / scored.length;
      assert.ok(share((i) => depths[i] < 1.5) < 0.25 && share((i) => depths[i] > 3) > 0.2, "cramped");
      assert.ok(share((i) => scored[i] && visibility[i]) > 0.01 && share((i) => scored[i] && !visibility[i]) > 0.01);
    }
  });
}

Deno.test("neither a field of grass nor a ring of mountains sets a town's scale", () => {
  const random = new Random(1);
  const card = {
    positions: Float32Array.of(-0.4, 0, 0, 0.4, 0, 0, 0, 0.6, 0),
    indices: Uint32Array.of(0, 1, 2),
    material: cutOut(2, (x) => x === 0),
  };
  const spot = () => [random.between(-60, 60), 0, random.between(-60, 60)];
  const grass = Array.from({ length: 20_000 }, () => [card, spot(), [1, 1, 1], random.angle()]);
  const mountains = { positions: [], indices: [] };
  for (let i = 0; i < 81 * 81; i++) {
    const [x, z] = [i % 81, Math.floor(i / 81)].map((step) => 20 * step - 800);
    mountains.positions.push(x, Math.hypot(x, z) > 120 ? random.between(0, 200) : 0, z);
    if (x < 800 && z < 800) mountains.indices.push(i, i + 81, i + 1, i + 1, i + 81, i + 82);
  }
  const terrain = { positions: Float32Array.from(mountains.positions), indices: Uint32Array.from(mountains.indices) };
  const [plain, ...buildings] = itemsOf(town());
  for (const setting of [[plain, ...grass], [[terrain, [0, 0, 0]]]]) {
    const walk = chosenCamera(sceneOf([...setting, ...buildings]), {});
    assert.ok(walk.duration > 10 && eyesOf(walk).every(([x, y, z]) => y > 1.2 && y < 2.4 && Math.hypot(x, z) < 90));
  }
});

Deno.test("the walk is the same on every run, in any units, far from the origin and with Z up", () => {
  const inMetres = (scene, units = 1, offset = [0, 0, 0]) => [
    ...eyesOf(chosenCamera(scene, {}), 9).flatMap((eye) => eye.map((at, axis) => (at - offset[axis]) / units)),
    ...viewOf(scene).sun,
    viewOf(scene).camera.near / units,
  ];
  const expected = inMetres(levelOf(town()));
  assert.deepEqual(inMetres(levelOf(town())), expected);
  for (const [units, offset] of [[100], [0.001], [39.37], [1, [3e6, 2e4, -5e6]]]) {
    assertClose(inMetres(levelOf(town(), { units, offset }), units, offset), expected, 1e-3);
  }
  const upright = levelOf(town());
  const transforms = upright.transforms.map((value, i, all) => [value, -all[i + 4], all[i - 4]][i % 12 >> 2]);
  assertClose(inMetres(assignRoles({ ...upright, transforms }, { up: "z" }).scene), expected, 1e-3);
});

Deno.test("the walk stays out of two-sided houses, and out of the way of what moves", () => {
  const boxes = town();
  const scene = levelOf(boxes, { mesh: cube({ color: [1, 1, 1, 1], doubleSided: true }) });
  const walk = chosenCamera(scene, {});
  assert.ok(eyesOf(walk).every((eye) => boxes.every((box) => distanceTo(box, eye) > 0)));

  // A lamp grows into a bus, and parks where the walk would have been.
  const [x, , z] = walk.at(walk.duration / 2).eye;
  const instance = boxes.length - 1;
  const transformsAt = (time) =>
    time < 1 ? scene.transforms.slice(12 * instance) : Float64Array.of(3, 0, 0, x, 0, 3, 0, 0, 0, 0, 3, z);
  const busy = chosenCamera({ ...scene, motion: { instances: Uint32Array.of(instance), transformsAt } }, {});
  assert.ok(
    eyesOf(busy).every((eye) => distanceTo({ min: [x - 1.5, 0, z - 1.5], max: [x + 1.5, 3, z + 1.5] }, eye) > 0),
  );
});

Deno.test("a level's own camera and sun come first, and the made-up cameras can be named", () => {
  const own = { name: "own", duration: 0, at: () => ({ eye: [0, 1, 1], target: [0, 1, 0], fov: 40, near: 1, far: 9 }) };
  const scene = { ...levelOf(room()), cameras: [own], sunAt: () => [1, -1, 0] };
  assert.deepEqual(viewOf(scene).camera.eye, [0, 1, 1]);
  const [walk, overview] = ["walk", "overview"].map((camera) => viewOf(scene, { camera }));
  assert.ok(walk.camera.eye[1] < 3 && overview.camera.eye[1] > 3.2);
  assert.deepEqual(walk.sun, [1, -1, 0]);
  assert.throws(() => viewOf(scene, { camera: "wlak" }), /Did you mean "walk"/);
});

Deno.test("a lone model, a few props and an open box are seen from outside", () => {
  const models = [
    [[CUBE, [0, 0, 0]]],
    [ground(6), [CUBE, [0, 0, 0]], [CUBE, [2, 0, 1]], [CUBE, [-1, 0, 2]]],
    [
      [CUBE, [0, -0.1, 0], [2, 0.1, 2]],
      ...[-1, 1].flatMap((at) => [[CUBE, [at, 0, 0], [0.1, 1, 2]], [CUBE, [0, 0, at], [2, 1, 0.1]]]),
    ],
  ];
  for (const items of models) assert.equal(chosenCamera(sceneOf(items), {}), undefined);
  const houses = withGround(levelOf(town().slice(1)));
  assert.deepEqual([chosenCamera(houses, {}), chosenCamera(houses, { camera: "walk" }).name], [undefined, "walk"]);
  const wall = sceneOf([[SQUARE, [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0]]]);
  assert.throws(() => viewOf(wall, { camera: "walk" }), /no floor to stand on.*--ground/);
});

Deno.test("a crate is no speck on a huge ground, on a planet, beside a stray, or as part of the ground's mesh", () => {
  const crate = [CUBE, [0, 0, 0]];
  const merged = {
    positions: Float32Array.of(...CUBE.positions, ...SQUARE.positions.map((at) => 1e4 * at)),
    indices: Uint32Array.of(...CUBE.indices, ...SQUARE.indices.map((i) => i + 8)),
  };
  const scenes = [
    [ground(1e4), crate],
    [[CUBE, [0, -1e7, 0], [1e7, 1e7, 1e7]], crate],
    [ground(3), crate, [CUBE, [2e7, 0, 0]]],
    [[merged, [0, 0, 0]]],
  ];
  for (const items of scenes) {
    const { points } = traceOnCpu(sceneOf([crate]), viewOf(sceneOf(items)), SIZE);
    assert.ok(points.filter(Boolean).length > 0.02 * SIZE[0] * SIZE[1]);
  }
});

Deno.test("a walk that no sun reaches is known to be dark, until its roof stops casting", () => {
  const sealed = levelOf(room(true));
  const open = {
    ...sealed,
    meshes: [CUBE, { ...CUBE, casts: false }],
    instanceMeshes: sealed.instanceMeshes.with(1, 1),
  };
  assert.deepEqual([sealed, open].map((scene) => !!darknessWarning(scene, {})), [true, false]);
  assert.deepEqual(viewOf(open).camera, viewOf(sealed).camera);
});

Deno.test("a walk with no room for a single stride still gives a study its view", () => {
  const cell = sceneOf([[{ ...CUBE, indices: CUBE.indices.toReversed() }, [0, 0, 0], [1.3, 2.5, 1.3]], [CUBE, [
    0.6,
    0,
    0.6,
  ], [0.1, 1, 0.1]]]);
  assert.equal(chosenCamera(cell, { eyeHeight: 1.65 }).duration, 0);
  assert.equal(shotsFor(cell, { eyeHeight: 1.65 }, 3).main.length, 1);
});
