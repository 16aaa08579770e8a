// Anti-aliasing, and a soft sun with few rays.
import assert from "node:assert/strict";
import { DeferredRenderer } from "../../../examples/deferred_renderer.ts";
import { traceTruth } from "../../../src/render/reference.ts";
import { frameOf, lookedUpBy, maskBy } from "../../support/embedder.ts";
import { differing, gpu, maskOf, rendererOf, SIZE, snapStep, truthOf } from "../../support/gpu.ts";
import { BOXES, courtyard, CUBE, cutOut, ground, sceneOf, SQUARE, square, viewFrom } from "../../support/scenes.ts";
import { traceOnCpu } from "../../support/tracer.ts";

const SMOOTH = { preset: "exact", antialias: "on" };
const OVERHEAD = [0, -1, 0];
/** Looks straight down from under a roof. At 64 pixels each way, a pixel is 0.1 across. */
const FROM_ABOVE = viewFrom({ eye: [0, 1, 0], target: [0, 0, 0], ortho: 6.4 }, OVERHEAD);
const SQUARE_SIZE = [64, 64];

const meanDifference = (a, b, counts = () => true) => {
  const pixels = [...a.keys()].filter(counts);
  return pixels.reduce((sum, i) => sum + Math.abs(a[i] - b[i]), 0) / 255 / pixels.length;
};

Deno.test("a pixel has the share of its footprint that an edge leaves lit, in the truth and under exact", async () => {
  for (const edge of [0.02, 0.05, 0.085]) {
    const scene = sceneOf([ground(), [SQUARE, [edge - 20, 5, 0], [40, 1, 40]]]);
    using renderer = await rendererOf(scene, SMOOTH, SQUARE_SIZE);
    const truth = await traceTruth(renderer.stage, FROM_ABOVE, renderer.settings);
    for (const { visibility } of [truth.mask, await renderer.mask(FROM_ABOVE)]) {
      const [before, on, after] = visibility.subarray(64 * 20 + 31);
      assert.deepEqual([before, after], [0, 255]);
      assert.ok(Math.abs(on / 255 - (1 - edge / 0.1)) < 0.03, `${on} at ${edge}`);
    }
  }
});

Deno.test("the shadow of a wire that is thinner than a pixel is unbroken, and as dark as the wire is wide", async () => {
  const scene = sceneOf([ground(), [CUBE, [0, 5, 0], [0.03, 0.03, 40], 0.13]]);
  const darkInRows = async (settings) => {
    const mask = await maskOf(scene, FROM_ABOVE, settings, SQUARE_SIZE);
    return Array.from(
      { length: 62 },
      (_, y) => mask.subarray(64 * y + 64, 64 * y + 128).reduce((sum, v) => sum + 1 - v / 255, 0),
    );
  };
  assert.ok((await darkInRows({ preset: "exact" })).includes(0));
  for (const dark of await darkInRows(SMOOTH)) assert.ok(Math.abs(dark - 0.3) < 0.07, `${dark}`);
});

Deno.test("shadows' edges are far nearer to a CPU trace that is drawn four times as wide and shrunk", async () => {
  const size = [96, 64];
  const leaves = [square(cutOut(8, (x, y) => (x + 2 * y) % 3 > 0)), [-4.5, 2.5, 4], [3, 1, 3], 0.2];
  const scene = sceneOf([ground(), ...BOXES, leaves]);
  const wide = traceOnCpu(scene, viewFrom(), size.map((side) => 4 * side));
  const [shrunk, onGround] = [new Float32Array(96 * 64), new Uint8Array(96 * 64).fill(1)];
  wide.visibility.forEach((value, i) => {
    const pixel = 96 * (Math.floor(i / 384) >> 2) + (i % 384 >> 2);
    shrunk[pixel] += value / 16;
    onGround[pixel] &= Math.abs(wide.points[i]?.[1]) < 1e-6;
  });
  const onEdge = (i) => onGround[i] && shrunk[i] > 0 && shrunk[i] < 255;
  const hard = meanDifference(await maskOf(scene, viewFrom(), { preset: "exact" }, size), shrunk, onEdge);
  const smooth = meanDifference(await maskOf(scene, viewFrom(), SMOOTH, size), shrunk, onEdge);
  assert.ok(hard > 0.2 && smooth < hard / 3, `${smooth} and ${hard}`);
});

Deno.test("no dark line runs along a lit crease or a low step, and no light comes in under a thin wall", async () => {
  const sheet = square({ color: [1, 1, 1, 1], doubleSided: true });
  const wall = [sheet, [30, 0, 0, 0, 0, 0, 30, 0, 0, 1, 0, -1]];
  const scene = sceneOf([ground(), wall, [CUBE, [0, -1, 2], [2, 1.004, 1], 0.3]]);
  const view = (sun) => viewFrom({ eye: [0.7, 2, 6], target: [0, 0, 0], fov: 30 }, sun);
  const [lit, shaded] = [view([0, -1, -0.02]), view([0.1, -0.5, 1])];
  const { scored } = await truthOf(scene, lit);
  // A coarse rasteriser gives a few of a crease's pixels to the wrong triangle, with or without anti-aliasing.
  const few = await snapStep() > 1 / 256 ? 6 : 0;
  assert.ok((await maskOf(scene, lit, SMOOTH)).filter((value, i) => scored[i] && value < 250).length <= few);
  assert.ok((await maskOf(scene, shaded, SMOOTH)).filter((value) => value > 0).length <= few);
});

Deno.test("beams give the truth's rays through the bins, with a sun's size, anti-aliasing or both", async () => {
  for (const more of [{ sunAngle: 1 }, { antialias: "on" }, { sunAngle: 1, antialias: "on" }]) {
    using renderer = await rendererOf(courtyard(), { preset: "exact", ...more });
    const { visibility } = await renderer.mask(viewFrom());
    assert.ok(await renderer.tracedShare("traversed") < await renderer.tracedShare() / 4);
    const truth = (await traceTruth(renderer.stage, viewFrom(), renderer.settings)).mask.visibility;
    assert.ok(truth.filter((value) => value > 0 && value < 255).length > 100);
    assert.ok(differing(visibility, truth, 9) < 0.02, JSON.stringify(more));
  }
});

Deno.test("a soft sun gives the truth's rays through leaves, whatever their wrap, cutoff and own alpha", async () => {
  const blobs = (x, y) => Math.sin(x / 7) + Math.sin(y / 5 + x / 19) > 0.2;
  const leaf = cutOut(64, blobs, { nearest: false });
  const materials = [
    leaf,
    { ...leaf, alphaCutoff: 0.01 },
    { ...leaf, color: [1, 1, 1, 0.4] },
    cutOut(64, blobs, { wrap: ["mirror-repeat", "clamp-to-edge"] }),
  ];
  const cards = materials.map((material) => square(material)).map((mesh, i) => [
    { ...mesh, uvs: mesh.uvs.map((value) => 1.6 * value - 0.3) },
    [i % 2 * 3.2 - 1.6, 4 + i, (i >> 1) * 3.2 - 1.6],
    [3.6, 1, 2.6],
    0.3,
  ]);
  const scene = sceneOf([ground(), ...cards]);
  using renderer = await rendererOf(scene, { preset: "exact", sunAngle: 3 }, SQUARE_SIZE);
  const truth = (await traceTruth(renderer.stage, FROM_ABOVE, renderer.settings)).mask.visibility;
  assert.ok(truth.filter((value) => value > 0 && value < 255).length > 1000);
  assert.ok(meanDifference((await renderer.mask(FROM_ABOVE)).visibility, truth) < 2e-5);
});

Deno.test("with eight rays a wide penumbra has no steps and no grain, and a contact beside it stays sharp", async () => {
  const scene = sceneOf([ground(), [SQUARE, [-20, 20, 0], [40, 1, 40]], [SQUARE, [2.5, 0.01, 0], [0.6, 1, 40]]]);
  const view = { ...FROM_ABOVE, camera: { ...FROM_ABOVE.camera, eye: [0, 0.005, 0], near: 0 } };
  const settings = { preset: "exact", sunAngle: 8, sunRays: 8, fit: "stable", cascades: 1, shadowDistance: 10 };
  const mask = await maskOf(scene, view, settings, SQUARE_SIZE);
  const truth = (await truthOf(scene, view, 8, SQUARE_SIZE)).visibility;
  const row = (y) => mask.subarray(64 * y, 64 * y + 64);
  assert.ok(new Set(row(30)).size > 20);
  for (const y of [31, 32]) assert.ok(row(30).every((value, x) => Math.abs(value - row(y)[x]) <= 1));
  assert.ok(row(30).every((value, x) => Math.abs(value - truth[64 * 30 + x]) < 16), `${row(30)}`);
  assert.deepEqual([...row(30).subarray(52, 56)], [255, 255, 0, 0]);
});

Deno.test("with eight rays an edge on ground that is seen at a slant is not blurred down the image", async () => {
  const scene = sceneOf([ground(), [SQUARE, [0, 20, -20], [40, 1, 40]]]);
  // The penumbra is 1.05 wide: ten pixels across the image, but only one down it.
  const view = viewFrom({ eye: [0, 1, 10], target: [0, 0, 0], ortho: 6.4 }, OVERHEAD);
  const mask = await maskOf(scene, view, { preset: "exact", sunAngle: 3, sunRays: 8 }, SQUARE_SIZE);
  const column = [30, 31, 32, 33].map((y) => mask[64 * y + 32]);
  assert.ok(column[0] === 0 && column[1] < 33 && column[2] > 222 && column[3] === 255, `${column}`);
});

Deno.test("an embedder's mask and lookup are anti-aliased too", async () => {
  using own = await rendererOf(courtyard(), SMOOTH);
  const { visibility, scored } = await own.mask(viewFrom());
  using renderer = new DeferredRenderer(gpu.device, courtyard(), SMOOTH);
  const frame = frameOf(viewFrom(), SIZE, { reversed: true });
  const onEdge = (i) => scored[i] && visibility[i] > 0 && visibility[i] < 255;
  for (const mask of [await maskBy(renderer, frame), await lookedUpBy(renderer, frame)]) {
    // The rasteriser's snapping tilts the depths that the pass is given, which moves edges by about as much.
    assert.ok(meanDifference(mask, visibility, onEdge) < 0.036 + await snapStep());
  }
});
