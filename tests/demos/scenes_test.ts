import assert from "node:assert/strict";
import { dot, length, normalize, subtract } from "../../src/cascades/vector.ts";
import { valley } from "../../src/demos/forest/valley.ts";
import { BUILT_IN_SCENES } from "../../src/demos/mod.ts";
import { checkGeometry } from "../../src/geometry/check.ts";
import { triangleCount } from "../../src/geometry/mesh.ts";
import { meshBounds, transformBox } from "../../src/geometry/transform.ts";
import { viewOf } from "../../src/views/views.ts";
import { isSolid } from "./solid.ts";

const BUDGETS = { street: 60_000, forest: 120_000, yard: 30_000, crowd: 130_000 };
const GROUND = ["meadow", "pavement", "floor", "terrain"];

for (const [name, budget] of Object.entries(BUDGETS)) {
  const scene = BUILT_IN_SCENES[name].build();

  Deno.test(`the ${name} is valid, within its triangle budget, and the same on every build`, () => {
    checkGeometry(scene);
    assert.ok(triangleCount(scene) <= budget);
    const again = BUILT_IN_SCENES[name].build();
    const arraysOf = (
      { meshes, instanceMeshes, transforms },
    ) => [meshes.map((mesh) => ({ ...mesh, animation: mesh.animation?.poseAt(1) })), instanceMeshes, transforms];
    assert.deepEqual(arraysOf(again), arraysOf(scene));
  });

  Deno.test(`everything in the ${name} but ground and leaves is solid`, () => {
    for (const mesh of scene.meshes) {
      assert.ok(GROUND.includes(mesh.name!) || mesh.material?.alphaCutoff || isSolid(mesh), mesh.name);
    }
  });

  Deno.test(`the ${name}'s path goes at a walk, turns gently and holds its ends`, () => {
    assert.deepEqual(scene.cameras!.map(({ name }) => name), ["path", "overview"]);
    const { at, duration } = scene.cameras![0];
    const heading = (time: number) => normalize(subtract(at(time).target, at(time).eye));
    for (let time = 0; time < duration; time++) {
      assert.ok(length(subtract(at(time + 1).eye, viewOf(scene, { time }).camera.eye)) < 1.5);
      assert.ok(dot(heading(time), heading(time + 1)) > Math.cos(5 * Math.PI / 180));
    }
    assert.deepEqual([at(-5), at(duration + 5)], [at(0), at(duration)]);
  });
}

Deno.test("the forest's path stays above the ground and out of every plant and rock", () => {
  const { meshes, instanceMeshes, transforms, cameras } = BUILT_IN_SCENES.forest.build();
  const eyes = Array.from({ length: 101 }, (_, i) => cameras![0].at(cameras![0].duration * i / 100).eye);
  const { heightAt } = valley();
  const bounds = meshes.map(meshBounds);
  const box = new Float64Array(6);
  for (const [x, y, z] of eyes) assert.ok(y > heightAt(x, z) + 1.5);
  instanceMeshes.forEach((mesh, instance) => {
    if (meshes[mesh].name === "terrain") return;
    transformBox(bounds[mesh], transforms, instance, box);
    assert.ok(!eyes.some((eye) => eye.every((at, axis) => at > box[axis] && at < box[axis + 3])), meshes[mesh].name);
  });
});

Deno.test("only the yard moves, and it starts from where its instances stand", () => {
  for (const name of ["street", "forest"]) assert.equal(BUILT_IN_SCENES[name].build().motion, undefined);
  const { motion, transforms, sunAt } = BUILT_IN_SCENES.yard.build();
  const standing = [...motion!.instances].flatMap((i) => [...transforms.subarray(12 * i, 12 * i + 12)]);
  assert.deepEqual([...motion!.transformsAt(0)], standing);
  assert.notDeepEqual([...motion!.transformsAt(1)], standing);
  assert.notDeepEqual(sunAt!(0), sunAt!(1));
});
