import assert from "node:assert/strict";
import * as fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import { buildBvh, isLeaf } from "../../src/geometry/bvh.ts";
import { placeAt } from "../../src/geometry/transform.ts";
import { Tlas } from "../../src/rays/tlas.ts";
import { CUBE, sceneOf } from "../support/scenes.ts";

const whole = (min, max) => fc.integer({ min, max });
const point = fc.tuple(whole(-20, 20), whole(-3, 3), whole(-20, 20));

Deno.test("every item is in one leaf of a BVH, and inside every node above it", async () => {
  const property = fc.property(
    fc.array(fc.tuple(point, whole(0, 5)), { maxLength: 150, size: "max" }),
    whole(1, 4),
    (items, leafSize) => {
      const boxes = items.map(([at, side]) => [...at, ...at.map((value) => value + side)]);
      const bvh = buildBvh(Float32Array.from(boxes.flat()), leafSize);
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

Deno.test("culling finds exactly the instances that a plane does not exclude, before and after they move", async () => {
  const places = fc.array(fc.tuple(point, point, fc.boolean()), { minLength: 1, maxLength: 80, size: "max" });
  const property = fc.property(places, point, whole(-30, 30), (items, normal, offset) => {
    const tree = new Tlas(sceneOf(items.map(([at]) => [CUBE, at])));
    const plane = { normal, offset: offset + 0.25 };
    const reaches = ([x, y, z]) =>
      normal[0] * x + normal[1] * (y + 0.5) + normal[2] * z +
          normal.reduce((sum, n) => sum + Math.abs(n) / 2, plane.offset) > 0;
    const check = (placeOf) => {
      const found = new Uint32Array(items.length);
      const count = tree.cull([plane], found);
      assert.deepEqual(
        [...found.subarray(0, count).sort()],
        [...items.keys()].filter((i) => reaches(placeOf(items[i]))),
      );
    };
    check(([at]) => at);
    items.forEach(([, to, moves], i) => moves && tree.move([i], placeAt(to)));
    check(([at, to, moves]) => moves ? to : at);
  });
  await fc.assert(property, { seed: 4 });
});

Deno.test("the bounds stay put while instances move within them, and grow to hold one that leaves", () => {
  const tree = new Tlas(sceneOf([[CUBE, [0, 0, 0], [20, 1, 20]], [CUBE, [0, 0, 0]]]));
  const first = tree.bounds;
  tree.move([1], placeAt([3, 0, 3]));
  assert.deepEqual(tree.bounds, first);
  tree.move([1], placeAt([50, 0, 0]));
  assert.ok(tree.bounds.max[0] >= 50.5 && tree.bounds.max[0] < 52);
});

Deno.test("geometry whose arrays disagree is refused", () => {
  const good = sceneOf([[CUBE, [0, 0, 0]]]);
  const faults = [
    { meshes: [{ ...CUBE, indices: Uint32Array.of(0, 1, 8) }] },
    { meshes: [{ ...CUBE, normals: new Float32Array(3) }] },
    { meshes: [{ ...CUBE, positions: CUBE.positions.map(() => NaN) }] },
    { instanceMeshes: Uint32Array.of(1) },
    { transforms: new Float64Array(16) },
  ];
  for (const fault of faults) assert.throws(() => new Tlas({ ...good, ...fault }), InputError);
  assert.throws(() => new Tlas(good).move([1], placeAt([0, 0, 0])), InputError);
});
