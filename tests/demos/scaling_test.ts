import assert from "node:assert/strict";
import { length, perAxis } from "../../src/cascades/vector.ts";
import { denseTerrain, instanceField } from "../../src/demos/scaling.ts";
import { InputError } from "../../src/errors.ts";
import { checkGeometry } from "../../src/geometry/check.ts";
import { triangleCount } from "../../src/geometry/mesh.ts";
import { meshBounds, transformBox } from "../../src/geometry/transform.ts";
import type { Scene } from "../../src/scene/scene.ts";

/** The instances that come within reach of the frustum's far corners at 16:9. */
function surroundings({ meshes, instanceMeshes, transforms, cameras }: Scene) {
  const { eye, far, fov } = cameras![0].at(0);
  const spread = Math.tan(fov * Math.PI / 360);
  const reach = far * Math.hypot(1, spread, spread * 16 / 9);
  const bounds = meshes.map(meshBounds);
  const box = new Float64Array(6);
  return [...instanceMeshes].flatMap((mesh, i) => {
    transformBox(bounds[mesh], transforms, i, box);
    const gap = length(perAxis((axis) => Math.max(box[axis] - eye[axis], eye[axis] - box[axis + 3], 0)));
    return gap > reach ? [] : [[meshes[mesh].positions, transforms.slice(12 * i, 12 * i + 12)]];
  });
}

Deno.test("an instance field has exactly the count asked for, each in a place of its own", () => {
  const scene = instanceField(5_001);
  const { instanceMeshes, transforms } = scene;
  checkGeometry(scene);
  const places = [...instanceMeshes].map((_, i) => `${transforms[12 * i + 3]} ${transforms[12 * i + 11]}`);
  assert.equal(new Set(places).size, 5_001);
});

Deno.test("the camera of an instance field has the same surroundings at every count", () => {
  const smallest = surroundings(instanceField(1_000));
  assert.ok(smallest.length > 500);
  assert.deepEqual(surroundings(instanceField(20_000)), smallest);
});

Deno.test("dense terrain is within half a tile of its size, and the same round the camera", () => {
  const small = denseTerrain(100_000);
  const large = denseTerrain(300_000);
  checkGeometry(small);
  assert.ok(Math.abs(triangleCount(large) - 300_000) <= 4096);
  assert.deepEqual(surroundings(large), surroundings(small));
});

Deno.test("sizes out of range are refused", () => {
  for (const count of [999, 1_000.5, 1_000_001, NaN]) assert.throws(() => instanceField(count), InputError);
  for (const count of [99_999, 5_000_001]) assert.throws(() => denseTerrain(count), InputError);
});
