import assert from "node:assert/strict";
import { placeAt } from "../../../src/geometry/transform.ts";
import { differing, FITS, maskOf, rendererOf } from "../../support/gpu.ts";
import { BOXES, courtyard, CUBE, cutOut, ground, sceneOf, square, viewFrom } from "../../support/scenes.ts";

/** A small box in the air near the camera, which slides sideways with time. */
const moving = (items = []) =>
  sceneOf([[CUBE, [0, 0, 0]], ground(), ...BOXES, ...items], {
    motion: {
      instances: Uint32Array.of(0),
      transformsAt: (time) => Float64Array.from(placeAt([time, 0.2, 6], [0.4, 0.4, 0.4])),
    },
  });

async function redrawn(renderer, view) {
  renderer.draw(view);
  return (await renderer.shadows.readStats()).map((cascade) => cascade.redrawn);
}

Deno.test("with a still camera and scene, no map is drawn again", async () => {
  for (const fit of FITS) {
    using renderer = await rendererOf(moving(), { fit });
    assert.deepEqual(await redrawn(renderer, viewFrom()), [true, true, true, true]);
    assert.deepEqual(await redrawn(renderer, viewFrom()), [false, false, false, false]);
    assert.ok((await renderer.shadows.readStats()).every(({ draws, triangles }) => draws === 0 && triangles === 0));
  }
});

Deno.test("with the cache off, every map is drawn in every frame", async () => {
  using renderer = await rendererOf(moving(), { cache: "off" });
  await redrawn(renderer, viewFrom());
  assert.deepEqual(await redrawn(renderer, viewFrom()), [true, true, true, true]);
});

Deno.test("when one object moves, only the cascades that it touches are drawn again", async () => {
  for (const fit of FITS) {
    // A narrow view, so that even the spheres of the stable fit stay apart.
    using renderer = await rendererOf(moving(), { fit, splits: [12, 25, 38] });
    const at = (time) => viewFrom({ eye: [0, 2, 13], target: [0, 0.9, 6], fov: 20, far: 52 }, [0.6, -1, 0], time);
    await redrawn(renderer, at(-0.5));
    const [first, , third, last] = await redrawn(renderer, at(-0.4));
    assert.deepEqual([first, third, last], [true, false, false], fit);
  }
});

Deno.test("under the stable fit, small camera moves keep the far cascades", async () => {
  using renderer = await rendererOf(courtyard(), { fit: "stable" });
  const counts = [0, 0, 0, 0];
  for (let step = 0; step <= 20; step++) {
    const drawn = await redrawn(renderer, viewFrom({ eye: [0.02 * step, 4, 11], target: [0.02 * step, 0.5, 0] }));
    if (step > 0) drawn.forEach((again, i) => counts[i] += again);
  }
  assert.ok(counts[0] > 0 && counts[3] < counts[0] && counts[3] <= 2, `${counts}`);
});

Deno.test("after any change, the cached image equals the uncached one", async () => {
  const scene = moving([[square(cutOut(4, (x, y) => (x + y) % 2)), [-3, 3, -2], [3, 1, 3]]]);
  const views = [
    viewFrom(),
    viewFrom(),
    viewFrom({}, undefined, 1),
    viewFrom({}, undefined, -1.5),
    viewFrom({}, undefined, 200),
    viewFrom({}, undefined, 0.5),
    viewFrom({ eye: [0.32, 4, 11] }, undefined, 0.5),
    viewFrom({ eye: [0.32, 4, 11] }, [0.6, -0.7, 0.41], 0.5),
    viewFrom({ eye: [0.32, 4, 11], fov: 56 }, [0.6, -0.7, 0.41], 0.5),
  ];
  for (const fit of FITS) {
    for (const rest of [{}, { filter: "exact" }, { filter: "evsm" }, { storage: "packed-rgba8" }]) {
      const settings = { fit, mapSize: 256, ...rest };
      using cached = await rendererOf(scene, settings);
      using uncached = await rendererOf(scene, { ...settings, cache: "off" });
      for (const [i, view] of views.entries()) {
        const { rgba } = await cached.picture(view);
        assert.equal(differing(rgba, (await uncached.picture(view)).rgba), 0, `${JSON.stringify(settings)}, view ${i}`);
      }
    }
  }
});

Deno.test("with still casters kept apart, only what moves is drawn again, at twice the memory", async () => {
  using plain = await rendererOf(moving(), { fit: "stable" });
  using apart = await rendererOf(moving(), { fit: "stable", cache: "still" });
  const trianglesAt = async (renderer, time) => {
    renderer.draw(viewFrom({}, undefined, time));
    return Math.max(...(await renderer.shadows.readStats()).map(({ triangles }) => triangles));
  };
  const all = 12 * (BOXES.length + 1);
  assert.deepEqual([await trianglesAt(plain, 0), await trianglesAt(plain, 1)], [all, all]);
  assert.deepEqual([await trianglesAt(apart, 0), await trianglesAt(apart, 1), await trianglesAt(apart, 1)], [
    all,
    12,
    0,
  ]);
  assert.equal(apart.shadowBytes, 2 * plain.shadowBytes);
});

Deno.test("still casters kept apart leave no trace of what moves, starts to move, or leaves", async () => {
  // The second stands still until time 2. The third is so far toward the sun that the maps are cut.
  const placesAt = (time) => [[time % 50, 0.2, 6], [Math.max(time, 2) - 5, 0, 4], [-6e4 + time % 3, 7e4, -4e4]];
  const scene = (count) =>
    sceneOf([...placesAt(0).slice(0, count).map((at) => [CUBE, at]), ground(), ...BOXES], {
      motion: {
        instances: Uint32Array.from({ length: count }, (_, i) => i),
        transformsAt: (time) => Float64Array.from(placesAt(time).slice(0, count).flatMap((at) => placeAt(at))),
      },
    });
  const views = [0, 0.5, 1, 1, 3, 4, 30, 301, 302, 2.5].map((time) => viewFrom({}, undefined, time));
  views.push(viewFrom({ eye: [3, 4, 11] }, undefined, 2.5), viewFrom({ eye: [3, 4, 11] }, undefined, 1));
  for (
    const [count, rest] of [[2, {}], [2, { storage: "depth16", cull: "off" }], [2, { filter: "evsm" }], [3, {
      shadowDistance: 40,
    }]]
  ) {
    const settings = { fit: "stable", mapSize: 250, ...rest };
    using apart = await rendererOf(scene(count), { ...settings, cache: "still" });
    using uncached = await rendererOf(scene(count), { ...settings, cache: "off" });
    for (const [i, view] of views.entries()) {
      const { rgba } = await apart.picture(view);
      assert.equal(differing(rgba, (await uncached.picture(view)).rgba), 0, `${JSON.stringify(settings)}, view ${i}`);
    }
  }
});

Deno.test("another setting or size on the same scene starts from empty maps", async () => {
  for (const fit of FITS) {
    using first = await rendererOf(courtyard(), { fit, mapSize: 64 });
    first.draw(viewFrom());
    for (const [settings, size] of [[{ fit, mapSize: 128 }, undefined], [{ fit, mapSize: 64 }, [100, 150]]]) {
      const uncached = await maskOf(courtyard(), viewFrom(), { ...settings, cache: "off" }, size);
      assert.deepEqual(await maskOf(courtyard(), viewFrom(), settings, size), uncached);
    }
  }
});
