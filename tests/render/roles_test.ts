// Meshes that do not cast, do not receive, are unlit or give off light.
import assert from "node:assert/strict";
import { placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { placeAt } from "../../src/geometry/transform.ts";
import { traceTruth } from "../../src/render/reference.ts";
import { assertEachFitMatches, FITS, gpu, rendererOf, SIZE, untrue } from "../support/gpu.ts";
import { BOXES, courtyard, CUBE, cube, cutOut, ground, sceneOf, SQUARE, square, viewFrom } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

const SMALL = [96, 64];

Deno.test("maps and rays leave out what does not cast, and the score what does not receive", async () => {
  const scene = sceneOf([
    [{ ...SQUARE, casts: false }, ...ground().slice(1)],
    ...BOXES,
    [{ ...CUBE, casts: false }, [-3, 0, 5.5], [1, 2, 1]],
    [{ ...square(cutOut(4, (x) => x % 2)), casts: false }, [2, 2, 5], [2, 1, 2]],
    // Both stand in a box's shadow, and cast their own.
    [{ ...CUBE, receives: false }, [4.4, 0, 1.2], [1.2, 1, 1.2]],
    [cube({ color: [1, 0, 0, 1], unlit: true }), [-0.2, 0, 3], [0.8, 1, 0.8]],
  ]);
  const expected = traceOnCpu(scene, viewFrom(), SIZE);
  using renderer = await rendererOf(scene, { preset: "exact" });
  for (const mask of [(await traceTruth(renderer.stage, viewFrom())).mask, await renderer.mask(viewFrom())]) {
    assert.ok(await untrue(mask, expected) < 0.03);
    assert.ok(await untrue(mask, expected, "scored") < 0.03);
  }
  await assertEachFitMatches(scene, viewFrom());
});

Deno.test("a sky dome that neither casts nor receives is drawn, and changes no shadow, even as it moves", async () => {
  const inward = CUBE.indices.toReversed();
  const dome = { ...cube({ color: [0, 1, 0, 1], unlit: true }), indices: inward, casts: false };
  const at = (time) => Float64Array.from(placeAt([3e5 * time, -4e5, 0], [1e6, 1e6, 1e6]));
  const motion = { instances: Uint32Array.of(0), transformsAt: at };
  const domed = sceneOf([[dome, [...at(0)]], ground(), ...BOXES], { motion });
  for (const settings of [...FITS.map((fit) => ({ fit })), { preset: "exact" }]) {
    using plain = await rendererOf(courtyard(), { ...settings, mapSize: 256 }, SMALL);
    using renderer = await rendererOf(domed, { ...settings, mapSize: 256 }, SMALL);
    for (const time of [0, 1]) {
      const view = viewFrom({ far: Infinity }, undefined, time);
      const [mask, expected] = [await renderer.mask(view), await plain.mask(view)];
      assert.deepEqual([mask.visibility, mask.scored], [expected.visibility, expected.scored]);
      assert.deepEqual(await renderer.shadows.readStats(), await plain.shadows.readStats());
      assert.deepEqual([...(await renderer.relight()).rgba.subarray(0, 3)], [0, 255, 0]);
    }
    assert.equal(renderer.shadowBytes, plain.shadowBytes);
  }
});

Deno.test("a scene in which nothing casts is lit, in Sundial's renderer and in an embedder's", async () => {
  const scene = courtyard();
  scene.meshes = scene.meshes.map((mesh) => ({ ...mesh, casts: false }));
  for (const preset of ["balanced", "exact"]) {
    using renderer = await rendererOf(scene, { preset }, SMALL);
    const { visibility, scored } = await renderer.mask(viewFrom());
    assert.ok(scored.includes(1) && visibility.every((value, i) => !scored[i] || value === 255));
  }
  const geometry = placeMeshes([{ mesh: { ...CUBE, casts: false } }, { mesh: CUBE }]);
  using shadows = new ShadowPass(gpu.device, geometry, { fit: "tight", cascades: 1 });
  const encoder = gpu.device.createCommandEncoder();
  shadows.encode(encoder, { ...viewFrom(), size: SMALL });
  gpu.device.queue.submit([encoder.finish()]);
  assert.equal((await shadows.readStats())[0].triangles, 12);
});

Deno.test("emitted light adds to the sun's and the sky's, in light and shadow alike", async () => {
  const linear = (byte) => byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;
  const emissiveTexture = { width: 2, height: 1, rgba: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255), nearest: true };
  const dark = { color: [0.2, 0.2, 0.2, 1] };
  const floorOf = (material) => sceneOf([[square(material), [0, 0, 0], [8, 1, 8]], [SQUARE, [0, 9, -4], [20, 1, 8]]]);
  const view = viewFrom({ eye: [0, 5, 0], target: [0, 0, 0], ortho: 4 }, [0, -1, 0]);
  using plain = await rendererOf(floorOf(dark), {}, [8, 8]);
  using glowing = await rendererOf(floorOf({ ...dark, emissive: [0.25, 1, 0.5], emissiveTexture }), {
    preset: "exact",
  }, [8, 8]);
  const { rgba: before } = await plain.picture(view);
  assert.ok(before[0] < before[4 * 63] - 30, "the top half is in shadow");
  for (const { rgba } of [await glowing.picture(view), (await traceTruth(glowing.stage, view)).lit]) {
    for (const pixel of [0, 7, 56, 63]) {
      (pixel % 8 < 4 ? [0.25, 0, 0] : [0, 0, 0.5]).forEach((added, channel) => {
        const at = 4 * pixel + channel;
        assert.ok(Math.abs(linear(rgba[at]) - linear(before[at]) - added) < 0.01, `pixel ${pixel}`);
      });
    }
  }
});
