import assert from "node:assert/strict";
import { withPath } from "../../src/views/path_file.ts";
import { shotsFor } from "../../src/views/shots.ts";
import { viewOf } from "../../src/views/views.ts";
import { courtyard } from "../support/scenes.ts";

const following = (path) => withPath(courtyard(), path, "p.json");
const KEY = { eye: [0, 2, 10], target: [0, 2, 0] };

Deno.test("a path goes straight between its keys, holds at its ends, and is what a study covers", () => {
  const scene = following({
    far: 90,
    sun: [1, -2, 0],
    keys: [KEY, { time: 4, eye: [8, 2, 10], target: [4, 2, 0], fov: 40 }],
  });
  const camera = { eye: [2, 2, 10], target: [1, 2, 0], fov: 55, near: 0.1, far: 90 };
  assert.deepEqual(viewOf(scene, { time: 1 }), { camera, sun: [1, -2, 0], time: 1 });
  assert.deepEqual([-1, 9].map((time) => viewOf(scene, { time }).camera.eye[0]), [0, 8]);
  assert.deepEqual(shotsFor(scene, {}, 2).main.map((shot) => shot(0).camera.eye[0]), [1, 5]);
});

Deno.test("a path may be a bare list, leave out times and later targets, and write vectors as flags do", () => {
  const scene = following([KEY, { eye: "0, 2, -10" }]);
  assert.deepEqual([scene.cameras[0].duration, viewOf(scene, { time: 1 }).camera.target], [1, [0, 2, 0]]);
  // Half way, the eye passes through its target.
  assert.deepEqual(viewOf(scene, { time: 0.5 }).camera.target, [0, 2, -10]);
});

Deno.test("a bad path is refused with the place and the value", () => {
  const cases = [
    [[], /keys is \[\], but needs to be one key or more/],
    [7, /it is 7, but needs to be a camera path/],
    [[{ ...KEY, eye: [1, 2] }], /keys\[0\]\.eye\[2\] is missing, but needs to be a number/],
    [[{ eye: KEY.eye, traget: KEY.target }], /unknown property "traget". Did you mean "target"/],
    [[{ eye: KEY.eye }], /keys\[0\] has no target/],
    [[KEY, { eye: KEY.target }], /keys\[1\] has its eye at its target/],
    [[{ ...KEY, time: 3 }, { ...KEY, time: 2 }], /keys\[1\]\.time is 2, after 3/],
    [{ keys: [KEY], fov: 200 }, /fov is 200, but needs to be an angle/],
    [{ keys: [KEY], near: 5, far: 2 }, /near is 5 and far is 2/],
  ];
  for (const [path, message] of cases) assert.throws(() => following(path), { name: "InputError", message });
});
