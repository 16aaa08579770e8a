// Pixels that need a ray are tested against bins of triangles. The reference, which traverses the BVH, is the judge.
import assert from "node:assert/strict";
import { placeAt } from "../../../src/geometry/transform.ts";
import { traceTruth } from "../../../src/render/reference.ts";
import { Random } from "../../../src/scene/random.ts";
import { differing, FITS, rendererOf } from "../../support/gpu.ts";
import {
  BOXES,
  cube,
  cutOut,
  flatten,
  ground,
  sceneOf,
  sphere,
  SQUARE,
  square,
  viewFrom,
} from "../../support/scenes.ts";

const isLeaf = (x, y) => Math.sin(x) + Math.cos(1.3 * y + x / 3) > 0.3;
const CARDS = [
  square(cutOut(16, isLeaf)),
  square(cutOut(32, isLeaf, { nearest: false })),
  {
    ...square(cutOut(8, isLeaf, { nearest: false, wrap: ["mirror-repeat", "repeat"] })),
    uvs: Float32Array.of(-2, 0, 0, 3, 2, 3, 1, -1),
    colors: Float32Array.of(1, 1, 1, 0.3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0.8),
  },
];

/** Cards of every size, tilt and handedness over the courtyard. */
function grove(random, count) {
  return Array.from({ length: count }, () => {
    const size = 0.05 * 100 ** random.between(0, 1);
    const at = [random.between(-12, 12), random.between(0, 7), random.between(-20, 9)];
    return [random.pick(CARDS), at.flatMap((place) => [0, 1, 2].map(() => size * random.between(-1, 1)).concat(place))];
  });
}

/** Asserts that every pixel is the reference's, and gives the shares that any ray decided and that traversed the BVH. */
async function sharesOf(renderer, view, message = "") {
  const { visibility } = await renderer.mask(view);
  const shares = { traced: await renderer.tracedShare(), traversed: await renderer.tracedShare("traversed") };
  assert.equal(differing(visibility, (await traceTruth(renderer.stage, view)).mask.visibility), 0, message);
  assert.ok(visibility.includes(0) && visibility.includes(255), message);
  return shares;
}

Deno.test("under foliage the bins settle nearly every pixel that needs a ray, each as the reference does", async () => {
  const random = new Random(5);
  for (let i = 0; i < 18; i++) {
    const scene = sceneOf([ground(), ...BOXES, ...grove(random, 300)]);
    const settings = { filter: "exact", fit: FITS[i % 3], cascades: 1 + i % 4, mapSize: [64, 512][i % 2] };
    const sun = [random.between(-1, 1), -random.between(0.2, 1), random.between(-1, 1)];
    using renderer = await rendererOf(scene, settings);
    const { traced, traversed } = await sharesOf(renderer, viewFrom(i % 5 ? {} : { ortho: 14 }, sun), `case ${i}`);
    assert.ok(traced > 15 && traversed < traced / 10, `case ${i}: ${traced}% traced, ${traversed}% traversed`);
  }
});

Deno.test("the bins keep the near side of every solid, mirrored or not, which also shades what is inside it", async () => {
  for (const mirror of [1, -1]) {
    const room = [cube({ color: [1, 1, 1, 1], doubleSided: true }), [0, -0.01, 0], [6 * mirror, 5, 6]];
    // The near plane cuts the room open.
    const view = viewFrom({ near: 9.5 });
    const scene = sceneOf([ground(), room, ...BOXES.slice(3)]);
    using renderer = await rendererOf(scene, { filter: "exact", cascades: 1, mapSize: 16, fit: "stable" });
    const { traced, traversed } = await sharesOf(renderer, view, `${mirror}`);
    assert.ok(traced > 20 && traversed < 1, `${traced}% traced, ${traversed}% traversed`);
  }
});

Deno.test("the bins still hold the casters of maps that are kept, and follow those that move", async () => {
  const items = [[CARDS[0], [0, 0, 0]], ground(), ...grove(new Random(6), 300)];
  const transformsAt = (time) => Float64Array.from(placeAt([time, 0.6, 6], [0.8, 1, 0.8]));
  const scene = sceneOf(items, { motion: { instances: Uint32Array.of(0), transformsAt } });
  for (const fit of FITS) {
    using renderer = await rendererOf(scene, { filter: "exact", fit, splits: [12, 25, 38], mapSize: 128 });
    const at = (time) => viewFrom({ eye: [0, 2, 13], target: [0, 0.9, 6], fov: 20, far: 52 }, [0.6, -1, 0], time);
    for (const [frame, time] of [-0.5, -0.3, -0.3].entries()) {
      const { traced, traversed } = await sharesOf(renderer, at(time), `${fit}, frame ${frame}`);
      assert.ok(traversed < traced / 10, `${fit}, frame ${frame}`);
      assert.equal((await renderer.shadows.readStats()).at(-1).redrawn, frame === 0, `${fit}, frame ${frame}`);
    }
  }
});

Deno.test("what the bins have no room or no use for is left to the BVH", async () => {
  const view = viewFrom({ eye: [0, 1, 0], target: [0, 0, 0], fov: 90 }, [0, -1, 0]);
  const lace = [CARDS[0], [0, 2, 0], [4, 1, 4]];
  const clear = square(cutOut(1, () => false));
  const stack = (count, mesh, scale) => Array.from({ length: count }, (_, i) => [mesh, [0.1, 3 + i / count, 0], scale]);
  const cases = {
    "too many pairs": stack(40, clear, [9, 1, 9]),
    "too many bands": [[flatten(sceneOf(stack(1200, SQUARE, [0.001, 1, 9]))), [0, 0, 0]]],
    "too many jobs": stack(4200, clear, [0.001, 1, 0.001]),
    "too many triangles for the pixels": stack(8, sphere(200), [0.1, 0.1, 0.1]),
  };
  for (const [name, items] of Object.entries(cases)) {
    using renderer = await rendererOf(sceneOf([ground(), lace, ...items]), { filter: "exact", cascades: 1 });
    const { traced, traversed } = await sharesOf(renderer, view, name);
    assert.ok(traced > 99 && traversed === traced, `${name}: ${traced}% traced, ${traversed}% traversed`);
  }
  const piled = sceneOf([ground(), lace, ...stack(300, clear, [0.2, 1, 0.2])]);
  using renderer = await rendererOf(piled, { filter: "exact", cascades: 1 });
  const { traversed } = await sharesOf(renderer, view);
  assert.ok(traversed > 0.02 && traversed < 2, `only the pixels under a long list traverse the BVH, not ${traversed}%`);
});
