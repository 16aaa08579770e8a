import assert from "node:assert/strict";
import * as fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import { buildBvh, isLeaf } from "../../src/geometry/bvh.ts";
import { checkGeometry } from "../../src/geometry/check.ts";
import { finish } from "../../src/geometry/steps.ts";
import { placeAt } from "../../src/geometry/transform.ts";
import { isLeafNode } from "../../src/rays/tlas/instance_bvh.ts";
import { placeMesh } from "../../src/rays/tlas/placed_mesh.ts";
import { Tlas } from "../../src/rays/tlas/tlas.ts";
import { CUBE, ground, sceneOf } from "../support/scenes.ts";

const tlasOf = (scene) => new Tlas(scene.meshes.map((mesh) => placeMesh(mesh, false)), scene);
const whole = (min, max) => fc.integer({ min, max });
const point = fc.tuple(whole(-20, 20), whole(-3, 3), whole(-20, 20));

Deno.test("every item is in one leaf of a BVH, and inside every node above it", async () => {
  const property = fc.property(
    fc.array(fc.tuple(point, whole(0, 5)), { maxLength: 150, size: "max" }),
    whole(1, 4),
    (items, leafSize) => {
      const boxes = items.map(([at, side]) => [...at, ...at.map((value) => value + side)]);
      const bvh = finish(buildBvh(Float32Array.from(boxes.flat()), leafSize));
      const inLeaves = [];
      for (let node = 0; node < bvh.nodes; node++) {
        const held = bvh.order.subarray(bvh.first[node], bvh.first[bvh.skip[node]]);
        const box = bvh.boxes.subarray(6 * node);
        for (const item of held) assert.ok(boxes[item].every((value, i) => i < 3 ? value >= box[i] : value <= box[i]));
        if (!isLeaf(bvh, node)) continue;
        assert.ok(held.length >= 1 && held.length <= leafSize);
        inLeaves.push(...held);
      }
      assert.deepEqual(inLeaves.sort((a, b) => a - b), [...items.keys()]);
    },
  );
  await fc.assert(property, { seed: 3 });
});

Deno.test("culling finds exactly the instances that a plane does not exclude, as they come, go, move and hide", async () => {
  const change = fc.tuple(fc.constantFrom("add", "add", "remove", "move", "nudge", "toggle"), fc.nat(), point);
  const lists = [fc.array(point, { maxLength: 40 }), fc.array(change, { maxLength: 120, size: "max" })];
  const property = fc.property(...lists, point, whole(-30, 30), (places, changes, normal, offset) => {
    const tree = tlasOf({ ...sceneOf(places.map((at) => [CUBE, at])), meshes: [CUBE] });
    const items = new Map(places.map((at, i) => [i, { at, shown: true }]));
    const plane = { normal, offset: offset + 0.25 };
    const reaches = ([x, y, z]) =>
      normal[0] * x + normal[1] * (y + 0.5) + normal[2] * z +
          normal.reduce((sum, n) => sum + Math.abs(n) / 2, plane.offset) > 0;
    for (const [kind, which, at] of changes) {
      const [id, item] = [...items][which % items.size] ?? [];
      if (kind === "add" || !item) items.set(tree.addInstance(0, placeAt(at)), { at, shown: true });
      else if (kind === "remove") items.delete(id), tree.removeInstance(id);
      else if (kind === "toggle") tree.show(id, item.shown = !item.shown);
      else tree.move(id, placeAt(item.at = kind === "move" ? at : item.at.map((value, i) => value + at[i] % 2)));
      // Several changes may pile up before the tree is read.
      if (which % 3 === 0) continue;
      const shown = [...items].filter(([, { shown }]) => shown);
      const found = new Uint32Array(items.size);
      const expected = shown.filter(([, { at }]) => reaches(at)).map(([id]) => id).sort((a, b) => a - b);
      assert.deepEqual([...found.subarray(0, tree.cull([plane], found)).sort()], expected);
      if (shown.length > 0) assert.equal(tree.bounds.max[0], Math.max(...shown.map(([, { at }]) => at[0])) + 0.5);
    }
  });
  await fc.assert(property, { seed: 4 });
});

Deno.test("a tree stays shallow when its instances are added in a row, or all in one place", () => {
  for (const placeOf of [(i) => [2 * i, 0, 0], (i) => [i % 64, 0, i >> 6], () => [0, 0, 0]]) {
    const tree = tlasOf({ ...sceneOf([]), meshes: [CUBE] });
    for (let i = 0; i < 4096; i++) {
      tree.addInstance(0, placeAt(placeOf(i)));
      tree.bvh.settle();
    }
    const { firsts, nexts, roots } = tree.bvh;
    const depthOf = (node) => isLeafNode(node) ? 0 : 1 + Math.max(depthOf(firsts[node]), depthOf(nexts[firsts[node]]));
    assert.ok(depthOf(roots[0]) <= 30, `${depthOf(roots[0])} levels`);
  }
});

Deno.test("the steady bounds stay put while instances move a little, and follow one that leaves and comes back", () => {
  const tree = tlasOf(sceneOf([[CUBE, [0, 0, 0], [20, 1, 20]], [CUBE, [0, 0, 0]]]));
  const first = tree.bounds;
  const steadyWith = (at) => (tree.move(1, placeAt(at)), tree.steadyBounds);
  assert.deepEqual(steadyWith([3, 0, 3]), first);
  const wide = steadyWith([50, 0, 0]);
  assert.ok(wide.max[0] >= 50.5 && wide.max[0] < 53);
  assert.deepEqual(steadyWith([49.9, 0, 0]), wide);
  assert.deepEqual(steadyWith([0, 0, 0]), first);
});

Deno.test("the sizes, the coverage and the outliers are those of the instances as they now are", () => {
  const props = Array.from({ length: 20 }, (_, i) => [CUBE, [i % 5 * 2 - 4, 0, (i / 5 | 0) * 2 - 3]]);
  const tree = tlasOf(sceneOf([...props, ground(10)]));
  assert.deepEqual([tree.coverage, tree.largest, tree.parting(false)], [0.2, Math.sqrt(200), undefined]);
  tree.move(0, placeAt([0, 0, 0], [10, 10, 5]));
  assert.deepEqual([tree.coverage, tree.largest], [0.69, 15]);
  tree.move(1, placeAt([1e7, 0, 0]));
  assert.deepEqual(tree.parting(false).outliers.map(({ max }) => max[0]), [1e7 + 0.5]);
  assert.deepEqual(tree.parting(false).inliers, { min: [-5, 0, -5], max: [5, 10, 5] });
  tree.show(1, false);
  assert.equal(tree.parting(false), undefined);
});

Deno.test("geometry whose arrays disagree is refused", () => {
  const good = sceneOf([[CUBE, [0, 0, 0]]]);
  const faults = [
    { meshes: [{ ...CUBE, indices: Uint32Array.of(0, 1, 8) }] },
    { meshes: [{ ...CUBE, normals: new Float32Array(3) }] },
    { meshes: [{ ...CUBE, positions: CUBE.positions.map(() => NaN) }] },
    { meshes: [{ ...CUBE, skin: { joints: new Uint8Array(32), weights: new Float32Array(31) } }] },
    { meshes: [{ ...CUBE, skin: { joints: new Uint8Array(8), weights: new Float32Array(8).fill(-1) } }] },
    { meshes: [{ ...CUBE, morphs: [{ positions: new Float32Array(3) }] }] },
    { instanceMeshes: Uint32Array.of(1) },
    { transforms: new Float64Array(16) },
  ];
  for (const fault of faults) assert.throws(() => checkGeometry({ ...good, ...fault }), InputError);
});
