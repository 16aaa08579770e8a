import assert from "node:assert/strict";
import { placeAt } from "../../src/geometry/transform.ts";
import { traceTruth } from "../../src/render/reference.ts";
import { Stage } from "../../src/render/stage.ts";
import { gpu, SIZE, truthOf, untrue } from "../support/gpu.ts";
import { BOXES, courtyard, CUBE, cutOut, ground, sceneOf, SQUARE, square, viewFrom } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

Deno.test("the reference agrees with a tracer on the CPU, in visibility and in the pixels that are scored", async () => {
  const leaf = [square(cutOut(8, (x, y) => (x * y) % 3)), [-1, 3, 4], [3, 1, -3], 0.5];
  // The second size takes several submissions, and is no multiple of a workgroup.
  for (const [view, size] of [[viewFrom({ ortho: 14 }, [-1, -0.3, 0.2]), SIZE], [viewFrom(), [501, 283]]]) {
    const scene = sceneOf([ground(), ...BOXES, leaf]);
    const expected = traceOnCpu(scene, view, size);
    const mask = await truthOf(scene, view, 0, size);
    assert.ok(await untrue(mask, expected) < 0.03);
    assert.ok(await untrue(mask, expected, "scored") < 0.03);
  }
});

Deno.test("no ray leaks between triangles or instances that share an edge", async () => {
  // Seen from straight above, with the sun straight down, pixel centres lie right under the tiles' edges and diagonals.
  const tiles = Array.from({ length: 400 }, (_, i) => [SQUARE, [i % 20 - 9.5, 9, Math.floor(i / 20) - 9.5]]);
  const camera = { eye: [0.0625, 5, 0.0625], target: [0.0625, 0, 0.0625], ortho: 16 };
  for (const sun of [[0, -1, 0], [0.125, -9, 0.25]]) {
    const { visibility } = await truthOf(sceneOf([ground(), ...tiles]), viewFrom(camera, sun), 0, [128, 128]);
    assert.equal(visibility.filter((value) => value > 0).length, 0);
  }
});

Deno.test("no surface shades itself, at any scale or distance from the origin, however long and thin", async () => {
  for (const [scale, shift] of [[1, 0], [1e-4, 0], [1e4, 0], [1, 1e5]]) {
    const slope = (width, length, x) => [width, 0, 0, x, 0.1 * width, 1, 0.02 * length, 0.1 * x, 0, 0, length, 0];
    const strips = [slope(0.3, 900, -0.15), slope(0.3, 900, 0.15), slope(400, 900, 200.3), slope(400, 900, -200.3)];
    const scene = sceneOf(
      strips.map((rows) => [SQUARE, rows.map((value, i) => value * scale + (i % 4 === 3 ? shift : 0))]),
    );
    const place = (point) => point.map((value) => value * scale + shift);
    const view = viewFrom({ eye: place([0.5, 1.5, 3]), target: place([0, 0, 0]), near: 0.1 * scale, far: Infinity }, [
      0.5,
      -0.2,
      0.7,
    ]);
    const { visibility, scored } = await truthOf(scene, view);
    assert.ok(scored.filter(Boolean).length > 10_000);
    assert.equal(visibility.filter((value, i) => scored[i] && value < 255).length, 0, `scale ${scale}, shift ${shift}`);
  }
});

Deno.test("a shared mesh is stored once, and the reference follows an instance that moves", async () => {
  const at = (time) => placeAt([time, 0, 3], [1, 2, 1], time);
  const motion = { instances: Uint32Array.of(0), transformsAt: (time) => Float64Array.from(at(time)) };
  using stage = new Stage(gpu, sceneOf([[CUBE, at(0)], ground(), ...BOXES], { motion }), SIZE);
  for (const time of [0, 4]) {
    const expected = traceOnCpu(sceneOf([[CUBE, at(time)], ground(), ...BOXES]), viewFrom(), SIZE);
    assert.ok(await untrue((await traceTruth(stage, viewFrom({}, undefined, time))).mask, expected) < 0.03);
  }
  using fewer = new Stage(gpu, courtyard(), SIZE);
  // One more instance fits the block that the others have, where a cube's own triangles would be 36 entries.
  assert.equal(stage.casters.traced.rays.table.bytes, fewer.casters.traced.rays.table.bytes);
});

Deno.test("under a sun with a size, a straight edge's penumbra is the uncovered share of a disc", async () => {
  // A roof over x < 0 at a height of 10, and a sun overhead whose radius there is 0.5.
  const scene = sceneOf([ground(), [SQUARE, [-20, 10, 0], [40, 1, 40]]]);
  const angle = 2 * Math.atan(0.05) * 180 / Math.PI;
  const { visibility } = await truthOf(
    scene,
    viewFrom({ eye: [0, 5, 0], target: [0, 0, 0], ortho: 2 }, [0, -1, 0]),
    angle,
    [64, 64],
  );
  for (let x = 0; x < 64; x++) {
    const t = Math.min(Math.max(((x + 0.5) / 32 - 1) / 0.5, -1), 1);
    const share = 0.5 + (Math.asin(t) + t * Math.sqrt(1 - t * t)) / Math.PI;
    assert.ok(Math.abs(visibility[32 * 64 + x] / 255 - share) < 0.04, `column ${x}`);
  }
});
