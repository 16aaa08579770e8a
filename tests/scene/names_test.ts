import assert from "node:assert/strict";
import { Names } from "../../src/scene/roles/names.ts";

Deno.test("an instance's names come nearest first, each with a glob that picks it and holds no control character", () => {
  const material = { name: "brick" };
  const geometry = { meshes: [{ name: "wall", material }, { material }], instanceMeshes: Uint32Array.of(0, 0, 1) };
  const tree = {
    names: ["house", "wall", undefined, "[ab]\n{c,d}"],
    parents: Int32Array.of(-1, 0, 0, -1),
    instanceNodes: Uint32Array.of(1, 2, 3),
  };
  const names = new Names(geometry, tree);
  const listed = (instance) => names.handlesOf(instance).map(({ kind, glob, picks }) => `${kind} ${glob} ${picks}`);
  assert.deepEqual(listed(0), ["node wall 2", "material brick 3", "parent house 2"]);
  assert.deepEqual(listed(1), ["node node-2 1", "mesh wall 2", "material brick 3", "parent house 2"]);
  assert.deepEqual([...names.pickedBy("hide", names.handlesOf(2)[0].glob)], [2]);
  assert.doesNotMatch(names.handlesOf(2)[0].glob, /\n/);
});
