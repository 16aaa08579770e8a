import assert from "node:assert/strict";
import { withGround } from "../../src/scene/ground.ts";
import { shotOf, shotsFor } from "../../src/views/shots.ts";
import { viewOf } from "../../src/views/views.ts";
import { CUBE, sceneOf } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

const LENS = { fov: 40, near: 0.5, far: 50 };
const still = (name, x) => ({ name, duration: 0, at: () => ({ eye: [x, 1, 5], target: [x, 1, 4], ...LENS }) });
const path = { name: "path", duration: 12, at: (time) => ({ eye: [time, 1, 5], target: [time, 1, 4], ...LENS }) };
const withCameras = (...cameras) => sceneOf([[CUBE, [0, 0, 0]]], { cameras, sunAt: (time) => [time, -1, 0] });

Deno.test("a made-up view shows all of a model and fills much of the image, at any size and shape", () => {
  for (const [scale, size] of [[[1, 1, 1], [80, 45]], [[900, 20, 700], [80, 45]], [[0.001, 0.004, 0.001], [45, 80]]]) {
    const scene = sceneOf([[CUBE, scale.map((side) => 7 * side), scale]]);
    const { depths } = traceOnCpu(scene, viewOf(withGround(scene), { size }), size);
    const pixels = Object.keys(depths).map(Number);
    const spans = [pixels.map((i) => i % size[0]), pixels.map((i) => Math.floor(i / size[0]))].map((places, axis) => {
      assert.ok(Math.min(...places) > 0 && Math.max(...places) < size[axis] - 1);
      return (Math.max(...places) - Math.min(...places)) / size[axis];
    });
    assert.ok(Math.max(...spans) > 0.75, `${spans}`);
  }
});

Deno.test("cameras are chosen by name or index, and flags override their parts", () => {
  const scene = withCameras(still("left", -3), still("right", 3));
  assert.equal(viewOf(scene).camera.eye[0], -3);
  for (const camera of ["right", "1", 1]) assert.equal(viewOf(scene, { camera }).camera.eye[0], 3);
  const { camera } = viewOf(scene, { camera: "right", eye: [0, 9, 0], far: 20 });
  assert.deepEqual([camera.target, camera.fov, camera.far], [[0, 9, -1], 40, 20]);
  assert.throws(() => viewOf(scene, { camera: "rigth" }), /Did you mean "right"/);
});

Deno.test("a study takes its views along a path, from every still camera, or round a scene that has none", () => {
  const eyes = (shots) => shots.map((shot) => Math.round(shot(0).camera.eye[0]));
  const { main, spare } = shotsFor(withCameras(path), {}, 3);
  assert.deepEqual([eyes(main), eyes(spare)], [[1, 5, 9], [3, 7, 11]]);
  assert.deepEqual(eyes(shotsFor(withCameras(path), { time: 2 }, 3).main), [2]);
  assert.deepEqual(eyes(shotsFor(withCameras(still("a", -3), still("b", 3)), {}, 3).main), [-3, 3]);
  assert.deepEqual(eyes(shotsFor(withCameras(), { eye: [4, 4, 4] }, 3).main), [4]);
  const round = shotsFor(withCameras(), {}, 4).main.map((shot) => shot(0).camera.eye).map(([x, , z]) =>
    `${x > 0} ${z > 0}`
  );
  assert.equal(new Set(round).size, 4);
});

Deno.test("a shot's camera always moves, and its sun and objects only when it is live", () => {
  for (const camera of [path, still("a", 0)]) {
    const shot = shotOf(withCameras(camera), { time: 2 });
    assert.notDeepEqual(shot(1).camera.eye, shot(0).camera.eye);
    assert.deepEqual([shot(60).time, shot(60).sun[0], shot(60, true).time, shot(60, true).sun[0]], [2, 2, 3, 3]);
  }
});
