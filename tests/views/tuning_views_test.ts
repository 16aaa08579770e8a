import assert from "node:assert/strict";
import { tuningViews } from "../../src/views/tuning/tuning_views.ts";
import { courtyard, CUBE, ground, sceneOf } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

const SIZE = [48, 32];
const VIEW = { eye: [0.3, 1.6, 14], target: [0, 0.8, 0], eyeHeight: 1.65, size: SIZE };

const elevationOf = (shot) => Math.round(Math.asin(-shot(0).sun[1] / Math.hypot(...shot(0).sun)) * 180 / Math.PI);

Deno.test("a made-up sun becomes a middle, a low and a high one, and the check has them too", () => {
  const { main, spare, sunIsMadeUp, sun } = tuningViews(courtyard(), VIEW, 3);
  assert.deepEqual([main.map(elevationOf), spare.map(elevationOf)], [[42, 18, 68], [18, 68, 42]]);
  assert.deepEqual([sunIsMadeUp, sun], [true, undefined]);
});

Deno.test("the user's suns are all used, and a scene's own is left alone", () => {
  const suns = [[1, -1, 0], [0, -1, 3]];
  assert.deepEqual(tuningViews(courtyard(), { ...VIEW, suns }, 3).main.map((shot) => shot(0).sun), suns);
  const own = tuningViews({ ...courtyard(), sunAt: () => suns[0] }, VIEW, 3);
  assert.deepEqual([own.main.length, own.sun, own.sunIsMadeUp], [1, suns[0], false]);
  assert.throws(() => tuningViews(courtyard(), { ...VIEW, suns: [[0, 0, 0]] }, 3), /sun/);
});

Deno.test("a figure stands on the nearest sunlit floor ahead, unless it is not wanted", () => {
  // Under a sun that is straight overhead, a roof shades the floor from z = 6 to beyond the eye.
  const scene = sceneOf([ground(), [CUBE, [0, 5, 16], [60, 0.2, 20]], [CUBE, [6, 0, -9], [2, 3, 2]]]);
  const options = { ...VIEW, sun: [0, -1, 0] };
  const { scene: peopled, footings: [{ foot }] } = tuningViews(scene, options, 1);
  assert.ok(Math.abs(foot[1]) < 1e-6 && foot[2] < 6 && foot[2] > 0, `${foot}`);
  assert.deepEqual([...peopled.transforms.slice(-12)].filter((_, i) => i % 4 === 3), foot);
  assert.equal(tuningViews(scene, { ...options, figure: false }, 1).scene, scene);
});

Deno.test("the views of the check show the scene, even if turning the camera would show bare ground", () => {
  const plain = sceneOf([ground(400), [CUBE, [0, 0, 0], [3, 4, 3]]]);
  for (const lens of [{ ortho: 14 }, { fov: 15 }]) {
    const options = { eye: [30, 30, 30], target: [0, 0, 0], sun: [-1, -0.9, 0.3], size: SIZE, ...lens };
    const { main, spare } = tuningViews(plain, options, 1);
    const shown = (shot) => traceOnCpu(plain, shot(0), SIZE).visibility.filter((light) => light === 0).length;
    assert.equal(spare.length, 2);
    for (const shot of spare) {
      const counts = [main[0], shot].map(shown);
      assert.ok(
        Math.min(...counts) > 20 && Math.abs(shot(0).camera.eye[0] - 30) > 5,
        `${counts} ${shot(0).camera.eye}`,
      );
    }
  }
});
