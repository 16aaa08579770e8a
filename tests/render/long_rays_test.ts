// Mesa ends a shader's loops after 65,535 turns. These rays take several times that; elsewhere they simply finish.
import assert from "node:assert/strict";
import { DeferredRenderer } from "../../examples/deferred_renderer.ts";
import { drawSunlight } from "../../examples/own_renderer.ts";
import { readTexture } from "../../src/gpu/readback.ts";
import { SLICE_RAYS } from "../../src/rays/rounds.ts";
import { traceTruth } from "../../src/render/reference.ts";
import { reprojectFrom } from "../../src/render/reproject.ts";
import { frameOf, maskBy } from "../support/embedder.ts";
import { differing, gpu, rendererOf } from "../support/gpu.ts";
import { cutOut, flatten, ground, sceneOf, SQUARE, square, viewFrom } from "../support/scenes.ts";

const SIZE = [8, 4];
/** Looks down on the ground from x = -2 to 2. With the sun overhead, every ray rises through the same square. */
const VIEW = viewFrom({ eye: [0, 1, 0], target: [0, 0, 0], fov: 90 }, [0, -1, 0]);
/** Its box covers the view, but it runs from (-9, -3) to (3, 9), and so shades none of it. */
const SLIVER = { positions: Float32Array.of(-9, 0, -3, 3, 0, 9, 3, 0, 9.001), indices: Uint32Array.of(0, 1, 2) };
const slivers = (count) => Array.from({ length: count }, (_, i) => [SLIVER, [0, 2 + i / count, 0]]);
/** Shades x > 0. Its middle is beyond the slivers' on every axis, so a traversal comes to it last. */
const ROOF = [SQUARE, [5, 50, 6], [10, 1, 20]];
const EXPECTED = Uint8Array.from({ length: 32 }, (_, i) => i % 8 < 4 ? 255 : 0);

const PILE = flatten(sceneOf(slivers(50_000)));
const SCENES = {
  "one mesh": sceneOf([[flatten(sceneOf([ground(), [PILE, [0, 0, 0]], ROOF])), [0, 0, 0]]]),
  "many instances": sceneOf([ground(), ...slivers(30_000), ROOF]),
  "a few large instances": sceneOf([ground(), [PILE, [0, 0, 0]], [PILE, [0, 2, 0]], ROOF]),
};
/** A map so coarse that every pixel needs a ray. */
const EXACT = { filter: "exact", fit: "stable", cascades: 1, mapSize: 16 };

for (const [name, scene] of Object.entries(SCENES)) {
  Deno.test(`rays past a pile of slivers in ${name} reach the roof or the sky beyond it`, async () => {
    using renderer = await rendererOf(scene, EXACT, SIZE);
    assert.deepEqual((await traceTruth(renderer.stage, VIEW)).mask.visibility, EXPECTED);
    assert.deepEqual((await renderer.mask(VIEW)).visibility, EXPECTED);
    assert.equal(await renderer.tracedShare(), 100);
    const again = await reprojectFrom(renderer, VIEW);
    assert.ok(again.scored.every((scored, i) => !scored || again.visibility[i] === EXPECTED[i]));
  });
}

Deno.test("a long ray adds to a soft shadow once, however many rounds it takes", async () => {
  using renderer = await rendererOf(sceneOf([ground(), [PILE, [0, 0, 0]]]), {}, [2, 1]);
  assert.deepEqual([...(await traceTruth(renderer.stage, VIEW, { sunAngle: 0.5 })).mask.visibility], [255, 255]);
});

Deno.test("an embedder's long ray never lights a point that is in shadow", async () => {
  const frame = { ...VIEW, camera: { ...VIEW.camera, eye: [0, 1, 0.001] }, size: SIZE };
  const image = await gpu.checked(() => drawSunlight(gpu.device, SCENES["one mesh"].meshes[0], frame, EXACT));
  const rgba = await readTexture(gpu.device, image);
  assert.ok(EXPECTED.every((expected, i) => rgba[4 * i] <= expected));
});

Deno.test("an embedder's mask is never too light, and is right once its rays have been extended", async () => {
  using renderer = new DeferredRenderer(gpu.device, SCENES["one mesh"], EXACT);
  const frame = frameOf({ ...VIEW, camera: { ...VIEW.camera, eye: [0, 1, 0.001] } }, SIZE);
  let mask;
  do {
    mask = await maskBy(renderer, frame);
    assert.ok(EXPECTED.every((expected, i) => mask[i] <= expected));
  } while (await renderer.shadows.extendRays());
  assert.deepEqual(mask, EXPECTED);
});

Deno.test("more rays than one dispatch takes are all traced", async () => {
  const lace = [square(cutOut(64, (x, y) => (x + y) % 2)), [0, 3, 0], [10, 1, 10]];
  const size = [512, 300];
  using renderer = await rendererOf(sceneOf([ground(), lace]), EXACT, size);
  const { visibility } = await renderer.mask(VIEW);
  assert.ok(await renderer.tracedShare() === 100 && size[0] * size[1] > SLICE_RAYS);
  assert.ok(visibility.subarray(-size[0]).includes(0) && visibility.subarray(-size[0]).includes(255));
  assert.equal(differing(visibility, (await traceTruth(renderer.stage, VIEW)).mask.visibility), 0);
  const again = await reprojectFrom(renderer, VIEW);
  assert.equal(again.scored.at(-2 * size[0] - 9), 1);
});
