import assert from "node:assert/strict";
import { frustumOf } from "../../src/cascades/frustum.ts";
import { cornersOf } from "../../src/cascades/vector.ts";
import { MAX_CASCADES } from "../../src/settings/settings.ts";
import { Pacer } from "../../src/viewer/draw/pacer.ts";
import { edgesInFront } from "../../src/viewer/draw/wireframes.ts";
import { fly, look, orbit, pan, rounded, sunAngles, sunFrom, zoom } from "../../src/viewer/input/moves.ts";
import { pathText, Recording } from "../../src/viewer/input/recording.ts";
import { TINTS } from "../../src/viewer/shaders.ts";
import { withPath } from "../../src/views/path_file.ts";
import { assertClose } from "../gltf/builder.ts";

const CAMERA = { eye: [0, 0, 10], target: [0, 0, 0], fov: 90, near: 0.1, far: Infinity };
const placeOf = ({ eye, target }) => [...eye, ...target];

Deno.test("each move takes the camera where a hand expects", () => {
  assertClose(placeOf(orbit(CAMERA, Math.PI / 2, 0)), [-10, 0, 0, 0, 0, 0]);
  assertClose(placeOf(orbit(CAMERA, 0, Math.PI / 6)), [0, 5, Math.sqrt(75), 0, 0, 0]);
  assertClose(placeOf(look(CAMERA, Math.PI / 2, 0)), [0, 0, 10, 10, 0, 10]);
  assertClose(placeOf(pan(CAMERA, 0.5, 0.25)), [-10, 5, 10, -10, 5, 0]);
  assertClose(placeOf(fly(CAMERA, [1, 2, 3])), [1, 2, 7, 1, 2, -3]);
  assertClose(zoom(CAMERA, 0.5).eye, [0, 0, 5]);
  assert.equal(zoom({ ...CAMERA, ortho: 8 }, 0.5).ortho, 4);
});

Deno.test("an orbit stops short of the pole, and a zoom short of the target", () => {
  assert.ok(orbit(CAMERA, 0, 9).eye[2] > 0);
  assertClose(zoom(CAMERA, 0).eye, [0, 0, 0.2]);
});

Deno.test("rounding keeps the view of a tiny scene, and of one far from the origin", () => {
  const tiny = { ...CAMERA, eye: [1.23456789e-6, 0, 1e-5], near: 1e-8 };
  assertClose(rounded(tiny).eye, tiny.eye, 1e-10);
  assert.deepEqual(rounded({ ...CAMERA, eye: [1e9 + 0.123456, 0, 5], target: [1e9, 0, 0] }).eye, [1e9 + 0.12346, 0, 5]);
});

Deno.test("the sun's angles say where it stands, against the way that its light travels", () => {
  assertClose(sunFrom([Math.PI / 2, Math.PI / 6]), [-0.866, -0.5, 0]);
  assertClose(sunAngles([0, -2, -2]), [0, Math.PI / 4]);
});

Deno.test("a recording is a path that pauses where the camera did, without the waits at its ends", () => {
  const recording = new Recording();
  [0, 0, 0, 1, 2, 2, 2, 2, 4, 4, 4].forEach((x, i) =>
    recording.add(100 + i, { camera: { ...CAMERA, eye: [x, 0, 10], fov: x < 4 ? 90 : 45 }, sun: [1, -1, 0] })
  );
  const path = JSON.parse(pathText(recording.path(true)));
  assert.deepEqual(path.keys.map(({ time }) => time), [0, 1, 2, 5, 6]);
  const { cameras: [camera], sunAt } = withPath({}, path, "it");
  assert.deepEqual([0, 1.5, 4, 5.5].map((time) => camera.at(time).eye[0]), [0, 1.5, 2, 3]);
  assert.deepEqual([camera.at(0).fov, camera.at(6).fov, camera.at(0).near, sunAt(0)], [90, 45, 0.1, [1, -1, 0]]);
});

Deno.test("a camera that never moves records one key", () => {
  const recording = new Recording();
  for (const seconds of [5, 5.001, 6, 7]) recording.add(seconds, { camera: CAMERA });
  assert.deepEqual(recording.path(false).keys, [{ time: 0, eye: CAMERA.eye, target: CAMERA.target }]);
});

Deno.test("a box's edges are cut at the near plane", () => {
  const edges = edgesInFront({ corners: cornersOf({ min: [-1, -1, 0], max: [1, 1, 20] }) }, frustumOf(CAMERA, 1));
  assert.equal(edges.length, 8);
  assertClose([Math.max(...edges.flat().map(([, , z]) => z))], [-0.1]);
});

Deno.test("the moving picture shrinks after a run of slow frames, and not after one", () => {
  const pacer = new Pacer(false);
  const widthAfter = (...times) => (times.forEach((ms) => pacer.took(ms)), pacer.sizeOf([800, 600], "auto")[0]);
  assert.deepEqual([
    widthAfter(900, 10, 900, 10),
    widthAfter(90, 90, 90),
    widthAfter(90, 90, 90),
    widthAfter(900, 900, 900),
  ], [800, 400, 400, 200]);
  assert.deepEqual([pacer.sizeOf([800, 600], "full"), new Pacer(true).sizeOf([801, 600], "auto")], [[800, 600], [
    401,
    300,
  ]]);
});

Deno.test("the page knows a tint for every cascade", () => {
  assert.equal(new Set(TINTS.filter((tint) => tint.length === 3).map(String)).size, MAX_CASCADES);
});
