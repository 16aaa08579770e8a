import assert from "node:assert/strict";
import { placeAt } from "../../../src/geometry/transform.ts";
import { traceTruth } from "../../../src/render/reference.ts";
import { ErrorTally } from "../../../src/study/accuracy/metrics.ts";
import { assertEachFitMatches, differing, FITS, maskOf, rendererOf, SIZE, untrue } from "../../support/gpu.ts";
import { BOXES, courtyard, CUBE, cutOut, ground, sceneOf, square, viewFrom } from "../../support/scenes.ts";
import { judge, traceOnCpu } from "../../support/tracer.ts";

const FILTERS = ["hard", "pcf2", "pcf3", "pcf5", "pcf7", "pcss", "evsm"];
const greys = (mask) => mask.filter((value) => value > 0 && value < 255).length;

Deno.test("every filter puts shadows in their place", async () => {
  for (const filter of FILTERS) {
    await assertEachFitMatches(courtyard(), viewFrom(), { settings: { filter, mapSize: 1536 } });
  }
});

Deno.test("each wider filter blurs more", async () => {
  const counts = [];
  for (const filter of FILTERS.slice(0, 5)) {
    counts.push(greys(await maskOf(courtyard(), viewFrom(), { filter, mapSize: 256 })));
  }
  assert.equal(counts[0], 0);
  assert.ok(counts.slice(1).every((count, i) => count > 1.2 * counts[i]), `${counts}`);
});

Deno.test("auto bias leaves no acne on a slab at any sun angle, scale or filter width", async () => {
  for (const scale of [0.001, 1000]) {
    const scene = sceneOf([[CUBE, [0, -scale, 0], [60 * scale, scale, 60 * scale], 0.3]]);
    const camera = { eye: [0, 3 * scale, 10 * scale], target: [0, 0, 0], near: 0.1 * scale, far: 100 * scale };
    for (const filter of FILTERS) {
      using renderer = await rendererOf(scene, { filter, mapSize: 256, sunAngle: 1 });
      for (const height of [0.06, 0.3, 1, 20]) {
        const { visibility, scored } = await renderer.mask(viewFrom(camera, [0.8, -height, 0.6]));
        assert.ok(scored.includes(1));
        assert.equal(
          visibility.filter((value, i) => scored[i] && value < 250).length,
          0,
          `${filter}, scale ${scale}, sun ${height}`,
        );
      }
    }
  }
});

Deno.test("auto bias leaves a shadow attached at any sun angle or filter width", async () => {
  const scene = sceneOf([ground(12), [CUBE, [0, 0, 0], [1, 2, 6]]]);
  for (const height of [0.15, 0.5, 2]) {
    const view = viewFrom({ eye: [3, 2, 0.3], target: [0.5, 0, 0], fov: 40 }, [1, -height, 0]);
    const truth = traceOnCpu(scene, view, SIZE);
    const atFoot = [...truth.points.keys()].filter((i) =>
      truth.scored[i] && Math.abs(truth.points[i][0] - 0.54) < 0.04 && Math.abs(truth.points[i][2]) < 2
    );
    assert.ok(atFoot.length > 100);
    for (const filter of FILTERS) {
      const mask = await maskOf(scene, view, { filter });
      assert.ok(atFoot.every((i) => mask[i] < 64), `${filter}, sun ${height}`);
    }
  }
});

Deno.test("pcss is nearer to the soft truth than any fixed filter, and sharp at contact", async () => {
  const scene = sceneOf([ground(30), [CUBE, [-3, 0, 0], [1, 7, 1]]]);
  const view = viewFrom({ eye: [0, 9, 3], target: [0, 0, 0] }, [1, -1, 0]);
  const errors = {};
  for (const filter of ["pcf2", "pcf7", "pcss"]) {
    using renderer = await rendererOf(scene, { filter, sunAngle: 5 });
    const truth = await traceTruth(renderer.stage, view, { sunAngle: 5 });
    errors[filter] = new ErrorTally().add((await renderer.mask(view)).visibility, truth.mask).accuracy.meanError;
  }
  assert.ok(errors.pcss < Math.min(errors.pcf2, errors.pcf7) / 2, JSON.stringify(errors));
  const mask = await maskOf(scene, view, { filter: "pcss", sunAngle: 5 });
  const { points } = traceOnCpu(scene, view, SIZE);
  const greysAt = (x) => greys(mask.filter((_, i) => points[i]?.[1] < 1e-6 && Math.abs(points[i][0] - x) < 0.3));
  assert.ok(greysAt(3) > 3 * greysAt(-2), `${greysAt(3)} far from the post, ${greysAt(-2)} at its foot`);
});

Deno.test("more bleed reduction lets less light through stacked casters under evsm", async () => {
  // The edge of a high slab lies over the middle of a low one, whose shadow should be whole.
  const scene = sceneOf([ground(20), [CUBE, [0, 0.6, 0], [6, 0.1, 6]], [CUBE, [-10, 40, 0], [20, 0.1, 20]]]);
  const view = viewFrom({ eye: [0.2, 0.3, 4], target: [0, 0, 0] }, [0, -1, 0]);
  const { points } = traceOnCpu(scene, view, SIZE);
  const bleed = async (bleedReduction) =>
    (await maskOf(scene, view, { filter: "evsm", mapSize: 128, bleedReduction }))
      .reduce((sum, value, i) => sum + (points[i]?.[1] < 1e-6 && Math.hypot(...points[i]) < 2 ? value : 0), 0);
  const [none, strong] = [await bleed(0), await bleed(0.8)];
  assert.ok(none > 0 && strong < none / 4, `${none} and ${strong}`);
});

Deno.test("the exact filter finds wires, specks and slits far thinner than a texel", async () => {
  const wires = Array.from({ length: 12 }, (_, i) => [CUBE, [0, 3 + i / 10, i / 3 - 3], [9, 0.02, 0.02], i / 7]);
  const specks = Array.from(
    { length: 30 },
    (_, i) => [CUBE, [i % 6 / 2 - 5, 2, Math.floor(i / 6) / 2 + 3], [0.05, 0.05, 0.05]],
  );
  const boards = Array.from({ length: 4 }, (_, i) => [CUBE, [i * 1.03, 2, 3], [1, 0.02, 3]]);
  const lace = [square(cutOut(64, (x, y) => x % 5 === 0 || y % 7 === 0)), [-5, 2, -2], [3, 1, 3]];
  const scene = sceneOf([ground(), ...wires, ...specks, ...boards, lace]);
  const view = viewFrom({ eye: [0.3, 1.6, 11] });
  const settings = { mapSize: 64, cascades: 2 };
  const truth = traceOnCpu(scene, view, SIZE);
  assert.ok(judge(await maskOf(scene, view, settings), truth).wrong > 0.6);
  for (const fit of FITS) {
    const { wrong } = judge(await maskOf(scene, view, { ...settings, fit, filter: "exact" }), truth);
    assert.ok(wrong < 0.06, `${fit}: ${wrong}`);
  }
});

Deno.test("the exact filter traces few pixels, and fewer with a larger map", async () => {
  const shares = [];
  for (const mapSize of [128, 1024]) {
    using renderer = await rendererOf(courtyard(), { filter: "exact", mapSize });
    renderer.draw(viewFrom());
    shares.push(await renderer.tracedShare());
  }
  assert.ok(shares[1] > 0 && shares[1] < 2 && shares[0] > 3 * shares[1], `${shares}`);
});

Deno.test("the exact filter follows moving objects, in every storage", async () => {
  const at = (time) => placeAt([time, 1, 4], [0.5, 2, 0.1], time);
  const scene = sceneOf([[CUBE, at(0)], ground(), ...BOXES], {
    motion: { instances: Uint32Array.of(0), transformsAt: (time) => Float64Array.from(at(time)) },
  });
  for (const storage of ["depth32", "depth16", "packed-rgba8"]) {
    using renderer = await rendererOf(scene, { filter: "exact", mapSize: 128, storage });
    for (const time of [0, 2, -3]) {
      const truth = traceOnCpu(sceneOf([[CUBE, at(time)], ground(), ...BOXES]), viewFrom(), SIZE);
      const wrong = await untrue(await renderer.mask(viewFrom({}, undefined, time)), truth);
      // Eight bits cannot tell a blocker from the ground that it stands on.
      assert.ok(wrong < (storage === "packed-rgba8" ? 0.3 : 0.03), `${storage} at ${time}: ${wrong}`);
    }
  }
});

Deno.test("a comparison sampler gives the tent that gathers give", async () => {
  // The ground faces the sun squarely, so auto bias, which gathers, also compares every texel with one depth.
  const scene = sceneOf([ground(), [CUBE, [0, 3, 0], [3, 0.2, 2], 0.4]]);
  const view = viewFrom({ eye: [0, 2, 0.5], target: [0, 0, 0], fov: 100 }, [0, -1, 0]);
  for (const [filter, storage] of [["pcf2", "depth32"], ["pcf3", "depth16"], ["pcf7", "depth32"]]) {
    const settings = { filter, storage, mapSize: 32, cascades: 1 };
    const gathered = await maskOf(scene, view, settings);
    assert.ok(greys(gathered) > 500);
    // A sampler's weights have eight bits, in each of two directions.
    assert.equal(differing(await maskOf(scene, view, { ...settings, biasMode: "manual" }), gathered, 2), 0, filter);
  }
});

Deno.test("the exact filter finds a cut-out that slopes into the ground, under maps of any size", async () => {
  const leaning = [6, 0, 0, 0, 0, 1, -1.5, 0.6, 0, 0, 5, 3];
  const scene = sceneOf([ground(), [square(cutOut(16, (x, y) => (x + y) % 3 > 0)), leaning]]);
  const view = viewFrom({ eye: [0.3, 5, 8], target: [0, 0, 3] });
  const truth = traceOnCpu(scene, view, SIZE);
  for (const mapSize of [16, 100, 1024]) {
    using renderer = await rendererOf(scene, { filter: "exact", mapSize });
    const { visibility } = await renderer.mask(view);
    const score = judge(visibility, truth);
    assert.ok(score.shadow > 1);
    assert.equal(differing(visibility, (await traceTruth(renderer.stage, view)).mask.visibility), 0, `${mapSize}`);
  }
});
