// Kinds of input that have broken cascaded shadows in other engines.
import assert from "node:assert/strict";
import { reprojectFrom } from "../../src/render/reproject.ts";
import { ErrorTally } from "../../src/study/accuracy/metrics.ts";
import { assertEachFitMatches, differing, FITS, maskOf, rendererOf, SIZE } from "../support/gpu.ts";
import { BOXES, courtyard, CUBE, cube, cutOut, ground, sceneOf, square, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

const ROOF = [CUBE, [0, 3, 3], [4, 0.2, 3], 0.4];

Deno.test("a sun straight down, along the view or against it, and a camera looking straight down, all work", async () => {
  const scene = sceneOf([ground(), ...BOXES, ROOF]);
  await assertEachFitMatches(scene, viewFrom({}, [0, -1, 0]));
  // Here most shadows hide behind their casters, and blur can bring one out where the truth shows no edge.
  await assertEachFitMatches(scene, viewFrom({}, [-0.3, -3.5, -11]), { wrong: 0.2, stray: 0.02 });
  await assertEachFitMatches(scene, viewFrom({ target: [0.3, 6, 0], fov: 80 }, [0, -2, 11]));
  await assertEachFitMatches(scene, viewFrom({ eye: [0, 14, 0], target: [0, 0, 0] }));
  await assertEachFitMatches(scene, viewFrom({ eye: [0, 14, 0], target: [0, 0, 0] }, [0, -1, 0]), { shadow: 0 });
});

Deno.test("an orthographic camera gets shadows as good as a perspective one, with near 0 or far 100,000", async () => {
  for (const lens of [{ near: 0 }, { far: 100_000 }, { eye: [30, 350, 1100], far: 100_000 }]) {
    for (const split of ["log", "adaptive"]) {
      await assertEachFitMatches(courtyard(), viewFrom({ eye: [3, 12, 30], ortho: 12, ...lens }), {
        settings: { split },
      });
    }
  }
});

Deno.test("a tower behind the camera casts its shadow across the view under a low sun", async () => {
  const scene = sceneOf([ground(1500), [CUBE, [1, 0, 600], [3, 200, 3]]]);
  await assertEachFitMatches(scene, viewFrom({}, [0, -0.25, -1]), { shadow: 10 });
});

Deno.test("a long beam through the cascades' near planes keeps its shadow's shape without depth clamping", async () => {
  // 1×1×600, rising at 0.5 radians toward the sun's side.
  const beam = [1, 0, 0, 1, 0, Math.cos(0.5), 600 * Math.sin(0.5), 143, 0, -Math.sin(0.5), 600 * Math.cos(0.5), 255];
  await assertEachFitMatches(sceneOf([ground(), [CUBE, beam]]), viewFrom({}, [-0.25, -0.8, -0.6]));
});

Deno.test("a far plane of 1,000,000, or none, leaves the shadows as they were", async () => {
  for (const fit of FITS) {
    const usual = await maskOf(courtyard(), viewFrom({ far: 200 }), { fit });
    for (const far of [1e6, Infinity]) {
      assert.equal(differing(await maskOf(courtyard(), viewFrom({ far }), { fit }), usual, 2), 0);
    }
  }
  await assertEachFitMatches(courtyard(), viewFrom({ far: Infinity }));
});

Deno.test("a scene moved by 100,000 units, or scaled by 0.001 or 1000, gives the same mask", async () => {
  const scene = courtyard();
  const view = viewFrom();
  const { eye, target, near, far } = view.camera;
  for (const [factor, shift] of [[1, 100_000], [0.001, 0], [1000, 0]]) {
    const transforms = scene.transforms.map((value, i) => value * factor + (i % 4 === 3 ? shift : 0));
    const place = (point) => point.map((value) => value * factor + shift);
    const moved = viewFrom({ eye: place(eye), target: place(target), near: near * factor, far: far * factor });
    for (const settings of [...FITS.map((fit) => ({ fit })), { filter: "exact" }]) {
      const mask = await maskOf({ ...scene, transforms }, moved, settings);
      const report = JSON.stringify([factor, shift, settings]);
      // The stable fit's texels are fixed in the world, so a moved scene falls differently on them.
      if (settings.fit === "stable" && shift) {
        assert.equal(judge(mask, traceOnCpu(scene, view, SIZE), 1).stray, 0, report);
      } else assert.ok(differing(mask, await maskOf(scene, view, settings), 8) < 0.03, report);
    }
  }
});

Deno.test("vertices modelled 100,000 units from their origin cast the same shadows", async () => {
  const away = { ...CUBE, positions: CUBE.positions.map((value) => value + 100_000) };
  const there = sceneOf([[square(), [1e5, 1e5, 1e5], [80, 1, 80]], [away, [0, 0, 0]]]);
  const camera = { eye: [1, 2, 3], target: [0, 0, 0] };
  const moved = { eye: [100_001, 100_002, 100_003], target: [1e5, 1e5, 1e5] };
  for (const filter of ["pcf3", "exact"]) {
    const here = await maskOf(sceneOf([ground(), [CUBE, [0, 0, 0]]]), viewFrom(camera), { filter });
    assert.ok(differing(await maskOf(there, viewFrom(moved), { filter }), here, 8) < 0.03, filter);
  }
});

async function flickerOf(settings, cameraAt) {
  // One box stands at the edge of the view, and leaves it.
  using renderer = await rendererOf(sceneOf([ground(1200), ...BOXES, [CUBE, [-9.6, 0, 0], [1, 9, 1]]]), settings);
  const changes = new ErrorTally();
  for (let frame = 0; frame < 6; frame++) {
    const { visibility } = await renderer.mask(viewFrom(cameraAt(8 * frame)));
    changes.add(visibility, await reprojectFrom(renderer, viewFrom(cameraAt(8 * frame + 1))));
  }
  return changes.accuracy.meanError;
}

Deno.test("the stable fit has a tenth of the tight fit's flicker as the camera slides or turns, at any map size", async () => {
  for (const [far, mapSize] of [[250, 512], [1000, 1000], [250, 2442]]) {
    const slide = (t) => ({ far, eye: [0.3 + 0.03 * t, 4, 11], target: [0.03 * t, 0.5, 0] });
    for (const cameraAt of [slide, (t) => ({ far, target: [0.04 * t, 0.5, 0] })]) {
      const stable = await flickerOf({ fit: "stable", mapSize, cascades: 3 }, cameraAt);
      const tight = await flickerOf({ fit: "tight", mapSize, cascades: 3 }, cameraAt);
      assert.ok(tight > 0.01 && stable <= tight / 10, `far ${far}, size ${mapSize}: ${stable} against ${tight}`);
    }
  }
});

Deno.test("map sizes of 1000 and 2442 work", async () => {
  for (const mapSize of [1000, 2442]) await assertEachFitMatches(courtyard(), viewFrom(), { settings: { mapSize } });
});

Deno.test("negative and uneven scales keep the right faces, normals and shadows", async () => {
  const scene = sceneOf([ground(), [CUBE, [-2, 0, 2], [-2, 3, 0.5], 0.3], [CUBE, [2, 2, 1], [1, -2, 3], 1], [CUBE, [
    0,
    0,
    -4,
  ], [-3, 2, -1]]]);
  for (const casterFaces of ["both", "front", "outer"]) {
    await assertEachFitMatches(scene, viewFrom(), { settings: { casterFaces } });
  }
  await assertEachFitMatches(scene, viewFrom(), { settings: { filter: "exact" }, wrong: 0.03 });
});

Deno.test("an alpha-masked quad casts its cut-out's shape, in maps and rays alike", async () => {
  const scene = sceneOf([ground(), [square(cutOut(4, (x, y) => (x + 2 * y) % 3 > 0)), [-1.5, 2.5, 1], [5, 1, 5], 0.2]]);
  for (const storage of ["depth32", "packed-rgba8"]) {
    await assertEachFitMatches(scene, viewFrom(), { settings: { storage } });
  }
  await assertEachFitMatches(scene, viewFrom(), { settings: { filter: "exact" }, wrong: 0.03 });
});

Deno.test("a single-sided roof whose back is to the sun casts a shadow", async () => {
  const scene = sceneOf([ground(), [square(undefined, true), [-1, 3, 1], [4, 1, 4]]]);
  for (const preset of ["balanced", "fast", "exact"]) {
    await assertEachFitMatches(scene, viewFrom(), { settings: { preset } });
  }
});

Deno.test("under a roof that shades everything, no selection or filter leaves a lit line at any edge", async () => {
  const scene = sceneOf([ground(), [CUBE, [0, 9, 0], [200, 1, 200]]]);
  const view = viewFrom({ fov: 120, eye: [0.3, 1, 11], target: [0, -3, 0] });
  const { scored } = traceOnCpu(scene, view, SIZE);
  for (const fit of FITS) {
    for (const select of ["depth", "radial", "map"]) {
      for (const blend of [0, 0.2]) {
        const mask = await maskOf(scene, view, { fit, select, blend, filter: "pcf7", mapSize: 128 });
        assert.equal(mask.filter((value, i) => scored[i] && value > 0).length, 0, `${fit} ${select} ${blend}`);
      }
    }
  }
});

Deno.test("at the edges of a wide view, every selection finds the casters", async () => {
  const posts = Array.from(
    { length: 24 },
    (_, i) => [CUBE, [(i % 6 - 2.5) * 5, 0, 8 - 5 * Math.floor(i / 6)], [1.2, 1.5, 1.2]],
  );
  for (const select of ["depth", "radial", "map"]) {
    await assertEachFitMatches(sceneOf([ground(), ...posts]), viewFrom({ fov: 110 }), {
      settings: { select, cascades: 6, mapSize: 2048 },
    });
  }
});

Deno.test("blending mixes only neighbours, and leaves no step in blur at a boundary", async () => {
  // A long wall's shadow runs away from a camera above it, so that each row of pixels crosses its edge once.
  const scene = sceneOf([ground(), [CUBE, [-3.01, 0, 0], [2, 2, 78]]]);
  const size = [400, 300];
  const view = viewFrom({ eye: [0, 6, 39], target: [0, 0, 24], fov: 40 }, [1, -1, 0]);
  const { depths, points } = traceOnCpu(scene, view, size);
  const blurByRow = (mask) =>
    Array.from({ length: size[1] }, (_, y) => {
      const row = [...mask.keys()].slice(y * size[0], (y + 1) * size[0]).filter((i) => Math.abs(points[i]?.[0]) < 1.9);
      const depth = depths[row[0]];
      return { depth, width: depth * row.reduce((sum, i) => sum + mask[i] * (255 - mask[i]) / 255 ** 2, 0) };
    }).filter(({ depth }) => depth > 10 && depth < 40);
  const largestStep = (rows) =>
    Math.max(...rows.slice(1).map(({ width }, i) => Math.abs(Math.log(width / rows[i].width))));
  for (const fit of FITS) {
    const settings = { fit, splits: [16, 60], filter: "pcf7", mapSize: 256 };
    const [abrupt, blended] = [
      blurByRow(await maskOf(scene, view, settings, size)),
      blurByRow(await maskOf(scene, view, { ...settings, blend: 0.3 }, size)),
    ];
    assert.ok(
      largestStep(blended) < largestStep(abrupt) / 4,
      `${fit}: ${largestStep(blended)} against ${largestStep(abrupt)}`,
    );
    // Were the third cascade mixed in, the blur at the first boundary would be wider than the second's own.
    const at = (depth) => blended.find((row) => row.depth < depth).width;
    assert.ok(at(15.8) < 1.15 * at(20), `${fit}: ${at(15.8)} against ${at(20)}`);
  }
});

Deno.test("the very frame after the camera jumps is right", async () => {
  const jumped = viewFrom({ eye: [20, 9, -8], target: [0, 0, -12] });
  for (const settings of [...FITS.map((fit) => ({ fit })), { filter: "exact" }]) {
    using renderer = await rendererOf(courtyard(), settings);
    renderer.draw(viewFrom());
    assert.deepEqual((await renderer.mask(jumped)).visibility, await maskOf(courtyard(), jumped, settings));
  }
  await assertEachFitMatches(courtyard(), jumped);
});

Deno.test("a portrait image, with light-space coordinates all negative, is right", async () => {
  const scene = courtyard();
  const transforms = scene.transforms.map((value, i) => value + (i % 4 === 3 ? [300, 0, -500][i % 12 >> 2] : 0));
  const view = viewFrom({ eye: [300.3, 4, -489], target: [300, 0.5, -500] });
  await assertEachFitMatches({ ...scene, transforms }, view, { size: [96, 200] });
});

Deno.test("only sky, a flat scene, and a sun on or below the horizon give a correct image and finite numbers", async () => {
  const cases = [
    [courtyard(), viewFrom({ target: [0, 100, 0] })],
    [courtyard(), viewFrom({ eye: [0, 4, 100], target: [0, 4, 200] })],
    [sceneOf([]), viewFrom()],
    [sceneOf([ground()]), viewFrom()],
    [sceneOf([ground()]), viewFrom({}, [1, 0, 0])],
    [courtyard(), viewFrom({}, [0.2, 0, -1])],
    [courtyard(), viewFrom({}, [0.2, 0.5, -1])],
  ];
  for (const [i, [scene, view]] of cases.entries()) {
    const truth = traceOnCpu(scene, view, SIZE);
    for (const settings of [...FITS.map((fit) => ({ fit })), { filter: "exact" }]) {
      using renderer = await rendererOf(scene, settings);
      const { visibility } = await renderer.mask(view);
      const report = `case ${i} ${JSON.stringify(settings)}`;
      assert.ok(differing(visibility, truth.visibility, 127) <= (i < 5 ? 0 : 0.3), report);
      for (const { near, far } of await renderer.shadows.readStats()) {
        assert.ok(Number.isFinite(near + far) && near <= far, report);
      }
    }
  }
});

Deno.test("a closed mesh that is inside out still casts", async () => {
  const inverted = { ...cube({ color: [1, 1, 1, 1], doubleSided: true }), indices: CUBE.indices.toReversed() };
  await assertEachFitMatches(sceneOf([ground(), [inverted, [-1, 0.01, 2], [3, 3, 3], 0.3]]), viewFrom());
});
