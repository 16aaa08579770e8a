// Scenes in which single precision, or an allowance for it, has changed a shadow.
import assert from "node:assert/strict";
import { differing, FITS, maskOf, SIZE, truthOf, untrue } from "../support/gpu.ts";
import { CUBE, cutOut, flatten, ground, sceneOf, smoothGrid, square, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

const EXACT = { preset: "exact" };

Deno.test("a cut-out whose alpha equals its cutoff is whole, for the camera, the rays and the maps", async () => {
  const withCutoff = (alpha, alphaCutoff) =>
    sceneOf([ground(), [square({ color: [1, 1, 1, alpha], alphaCutoff }), [0, 2, 3], [5, 1, 4], 0.4]]);
  const truth = traceOnCpu(withCutoff(1, undefined), viewFrom(), SIZE);
  for (const alpha of [1, 0.3]) {
    const scene = withCutoff(alpha, alpha);
    assert.equal(await untrue(await truthOf(scene, viewFrom()), truth), 0);
    assert.equal(await untrue({ visibility: await maskOf(scene, viewFrom(), EXACT) }, truth), 0);
    assert.equal(judge(await maskOf(scene, viewFrom()), truth).stray, 0);
  }
});

Deno.test("low slabs that share a mesh with 100 km of ground cast as they do by themselves", async () => {
  for (const height of [0.05, 0.012]) {
    const slabs = [-1.2, 0, 1.2].map((x) => [CUBE, [x, 0, 0], [0.5, height, 1.5], x]);
    const apart = sceneOf([ground(100_000), ...slabs]);
    const joined = sceneOf([[flatten(apart), [0, 0, 0]]]);
    const view = viewFrom({ eye: [0.2, 0.7, 1.6], target: [0, 0, 0] }, [-1, -0.2, 0.3]);
    const truth = await truthOf(apart, view);
    assert.equal(differing(await maskOf(joined, view, EXACT), truth.visibility), 0);
    const { wrong, shadow } = judge(await maskOf(joined, view), { ...truth, size: SIZE });
    assert.ok(shadow > 1 && wrong < shadow / 5, `${wrong}% wrong of ${shadow}%`);
  }
});

Deno.test("ripples that an uneven scale makes into hills have silhouettes", async () => {
  const ripples = smoothGrid(32, 32, (u, v) => [
    [20 * u - 10, 1e-4 * Math.sin(19 * u) * Math.cos(15 * v), 20 * v - 10],
    [0, 1, 0],
  ]);
  const scene = sceneOf([[{ ...ripples, normals: undefined }, [0, 0, 0], [1, 10_000, 1]]]);
  const view = viewFrom({ eye: [0, 9, 11], target: [0, 0, 1] }, [-1, -0.4, 0.3]);
  const truth = await truthOf(scene, view);
  assert.ok(judge(truth.visibility, { ...truth, size: SIZE }).shadow > 5);
  for (const fit of FITS) assert.ok(differing(await maskOf(scene, view, { ...EXACT, fit }), truth.visibility) <= 0.01);
});

Deno.test("a cut-out whose texture coordinates are in the thousands has the same holes as near zero", async () => {
  const material = cutOut(16, (x, y) => (x + 2 * y) % 3 > 0);
  const from = (start) => {
    const mesh = square(material);
    return sceneOf([ground(), [{ ...mesh, uvs: mesh.uvs.map((uv) => start + 2 * uv) }, [0, 6, 2], [6, 1, 6]]]);
  };
  const view = viewFrom({ eye: [-2, 1.5, 6], target: [-1, 0, 2] }, [-0.2, -1, 0.1]);
  const truth = traceOnCpu(from(0), view, SIZE);
  const near = await truthOf(from(0), view);
  assert.ok(await untrue(near, truth) < 0.05);
  assert.equal(differing((await truthOf(from(50_000), view)).visibility, near.visibility), 0);
  assert.equal(differing(await maskOf(from(50_000), view, EXACT), near.visibility), 0);
});

Deno.test("a kerb 200 m long does not shade itself where its rays go through the bins", async () => {
  const rails = Array.from({ length: 30 }, (_, i) => [CUBE, [-0.6, 0, 2 - i / 4], [0.02, 1, 0.02]]);
  const scene = sceneOf([ground(), [flatten(sceneOf([[CUBE, [0, 0, -40], [0.24, 0.14, 200]]])), [0, 0, 0]], ...rails]);
  const view = viewFrom({ eye: [0.5, 1.5, 3], target: [0, 0, 0], fov: 30 }, [0.58, -0.62, -0.53]);
  const settings = { ...EXACT, mapSize: 64 };
  assert.ok(differing(await maskOf(scene, view, settings), (await truthOf(scene, view)).visibility) <= 0.01);
});
