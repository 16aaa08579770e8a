// The public class as an embedder calls it, against the CPU's trace.
import assert from "node:assert/strict";
import { InputError, placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { mat4d } from "wgpu-matrix";
import { DeferredRenderer } from "../../examples/deferred_renderer.ts";
import { bytesOf, frameOf, lookedUpBy, maskBy } from "../support/embedder.ts";
import { differing, FITS, gpu, SIZE, snapStep, truthOf } from "../support/gpu.ts";
import { BOXES, courtyard, CUBE, cutOut, ground, sceneOf, square, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

const { device } = gpu;
const EXACT = { preset: "exact", mapSize: 256 };
const VIEW = viewFrom();
const COURTYARD = traceOnCpu(courtyard(), VIEW, SIZE);

/** A coarse rasteriser, such as SwiftShader's, tilts the depths that the pass is given, and so moves shadows' edges. */
const SNAP = await snapStep();
const MOVED_EDGES = SNAP > 1 / 256 ? 0.4 : 0;

/** By default a pixel or two may be wrong, which the rasteriser gave to the triangle beside the one that is traced. */
function assertMatches(mask, truth, label = "", wrong = 0.03) {
  const score = judge(mask, truth);
  assert.ok(
    score.shadow > 2 && score.wrong <= wrong + MOVED_EDGES && score.stray <= 0.01,
    `${label} ${JSON.stringify(score)}`,
  );
}

Deno.test("the mask matches the trace under each fit, and is lit in the sky", async () => {
  for (const fit of FITS) {
    for (const [settings, wrong] of [[EXACT, 0.03], [{ preset: "balanced" }, 1]]) {
      using renderer = new DeferredRenderer(device, courtyard(), { ...settings, fit });
      const mask = await maskBy(renderer, frameOf(VIEW, SIZE));
      assertMatches(mask, COURTYARD, `${settings.preset} ${fit}`, wrong);
      assert.ok(
        differing(mask, COURTYARD.visibility, 127) <= wrong + MOVED_EDGES,
        "the sky, or a face that is turned away",
      );
    }
  }
});

Deno.test("cut-outs let the light through, in the mask and in sunVisibility", async () => {
  const net = square(cutOut(8, (x, y) => (x + y) % 2 === 0));
  const scene = sceneOf([ground(), [net, [-1, 2.3, 0], [7, 1, 7], 0.4]]);
  using renderer = new DeferredRenderer(device, scene, EXACT);
  const frame = frameOf(VIEW, SIZE, { reversed: true });
  const truth = traceOnCpu(scene, VIEW, SIZE);
  assertMatches(await maskBy(renderer, frame), truth, "mask", 0.1);
  assertMatches(await lookedUpBy(renderer, frame), truth, "lookup", 0.1);
});

Deno.test("a soft sun gives the reference's penumbras, in the mask and in sunVisibility", async () => {
  using renderer = new DeferredRenderer(device, courtyard(), { ...EXACT, sunAngle: 6 });
  const { visibility } = await truthOf(courtyard(), VIEW, 6);
  assert.ok(visibility.filter((value) => value > 20 && value < 235).length > 300);
  const frame = frameOf(VIEW, SIZE, { reversed: true });
  for (const mask of [await maskBy(renderer, frame), await lookedUpBy(renderer, frame)]) {
    const share = differing(mask, visibility, 8 + 256 * SNAP);
    assert.ok(share < 0.05 + MOVED_EDGES, `${share}%`);
  }
});

Deno.test("the next mask follows a moved instance, a turned sun and a moved camera, whatever is cached", async () => {
  const sceneWith = (at) => sceneOf([ground(), ...BOXES, [CUBE, at, [1, 3, 1]]]);
  for (const cache of ["off", "on", "still"]) {
    using renderer = new DeferredRenderer(device, sceneWith([0, 0, 4]), { ...EXACT, cache });
    await maskBy(renderer, frameOf(VIEW, SIZE));
    const steps = [[[2, 1, 3], VIEW], [[-3, 0, 5], VIEW], [
      [-3, 0, 5],
      viewFrom({ eye: [5, 3, 9] }, [-0.3, -0.6, 0.5]),
    ]];
    for (const [at, view] of steps) {
      renderer.move(BOXES.length + 1, mat4d.scale(mat4d.translation(at), [1, 3, 1]));
      assertMatches(await maskBy(renderer, frameOf(view, SIZE)), traceOnCpu(sceneWith(at), view, SIZE), cache);
    }
  }
});

Deno.test("the mask follows a change of size, and keeps its texture and its memory otherwise", async () => {
  using renderer = new DeferredRenderer(device, courtyard(), EXACT);
  const first = renderer.draw(frameOf(VIEW, SIZE));
  const { bytes } = renderer.shadows;
  assert.equal(renderer.draw(frameOf(VIEW, SIZE)), first);
  for (const size of [[301, 177], [67, 131], SIZE]) {
    assertMatches(await maskBy(renderer, frameOf(VIEW, size)), traceOnCpu(courtyard(), VIEW, size), `${size}`, 0.05);
    assert.equal(Math.sign(renderer.shadows.bytes - bytes), Math.sign(size[0] - SIZE[0]));
  }
  assert.equal((await maskBy(renderer, frameOf(VIEW, [1, 1]))).length, 1);
});

Deno.test("an empty scene is lit everywhere, and so is the ground where nothing casts", async () => {
  const floor = sceneOf([[{ ...square(), casts: false }, [0, 0, 0], [80, 1, 80]]]);
  for (const scene of [placeMeshes([]), floor]) {
    for (const preset of ["fast", "balanced", "exact"]) {
      using renderer = new DeferredRenderer(device, scene, { preset, mapSize: 64 });
      assert.ok((await maskBy(renderer, frameOf(VIEW, [32, 24]))).every((value) => value === 255), preset);
    }
  }
});

Deno.test("reversed, infinite and orthographic projections give the same shadows", async () => {
  using renderer = new DeferredRenderer(device, courtyard(), EXACT);
  for (const lens of [{}, { far: Infinity }, { ortho: 9 }]) {
    const view = viewFrom(lens);
    const truth = traceOnCpu(courtyard(), view, SIZE);
    for (const reversed of [false, true]) {
      assertMatches(await maskBy(renderer, frameOf(view, SIZE, { reversed })), truth, `${Object.keys(lens)}`, 0.06);
    }
  }
});

/** The `size` pixels of a truth that start at `corner`, taking every `step`th. */
function windowOf(truth, corner, size, step = 1) {
  const from = (i) => (corner[1] + step * Math.floor(i / size[0])) * truth.size[0] + corner[0] + step * (i % size[0]);
  const cut = (values) => Uint8Array.from({ length: size[0] * size[1] }, (_, i) => values[from(i)]);
  return { visibility: cut(truth.visibility), scored: cut(truth.scored), size };
}

const framed = (zoom, x, y) => (projection) =>
  mat4d.multiply(mat4d.scale(mat4d.translation([x, y, 0]), [zoom, zoom, 1]), projection);

Deno.test("an off-centre projection shows its quarter of the whole view", async () => {
  const quarter = SIZE.map((side) => side / 2);
  for (const fit of FITS) {
    using renderer = new DeferredRenderer(device, courtyard(), { ...EXACT, fit });
    const mask = await maskBy(renderer, frameOf(VIEW, quarter, { lens: framed(2, -1, 1) }));
    assertMatches(mask, windowOf(COURTYARD, quarter, quarter), fit, 0.05);
  }
});

Deno.test("a projection that is jittered by a third of a pixel moves the shadows with it", async () => {
  const size = SIZE.map((side) => side / 2);
  const fine = traceOnCpu(courtyard(), VIEW, size.map((side) => 3 * side));
  using renderer = new DeferredRenderer(device, courtyard(), EXACT);
  const mask = await maskBy(renderer, frameOf(VIEW, size, { lens: framed(1, 2 / 3 / size[0], -2 / 3 / size[1]) }));
  assertMatches(mask, windowOf(fine, [0, 0], size, 3), "", 0.05);
  assert.ok(judge(mask, windowOf(fine, [1, 1], size, 3)).wrong > 0.3);
});

Deno.test("without normals, they are rebuilt from the depths", async () => {
  using renderer = new DeferredRenderer(device, courtyard(), EXACT);
  const frame = frameOf(VIEW, SIZE, { reversed: true });
  const mask = await gpu.checked(() => {
    const encoder = device.createCommandEncoder();
    const { depth } = renderer.encodeGBuffer(encoder, frame);
    const texture = renderer.shadows.encodeMask(encoder, { ...frame, depth });
    device.queue.submit([encoder.finish()]);
    return bytesOf(texture);
  });
  assertMatches(mask, COURTYARD, "", 0.2);
});

Deno.test("bad input is refused by the option's name, and leaves the pass usable", async () => {
  const refusal = (pattern) => (error) =>
    error instanceof InputError && pattern.test(error.message) && !/--[a-z]/.test(error.message);
  const passWith = (settings) => () => new ShadowPass(device, courtyard(), settings);
  assert.throws(passWith({ mapSize: 3 }), refusal(/^mapSize 3 is out of range/));
  assert.throws(passWith({ mapSise: 512 }), refusal(/Did you mean "mapSize"/));
  assert.throws(passWith({ mapSize: 16384 }), refusal(/^mapSize 16384 is over/));
  assert.throws(passWith({ split: "manual" }), refusal(/Add splits/));

  using renderer = new DeferredRenderer(device, courtyard(), EXACT);
  const frame = frameOf(VIEW, SIZE);
  await maskBy(renderer, frame);
  const { depth, normals, image } = renderer.targets;
  const small = device.createTexture({ size: [8, 8], format: "rgba16float", usage: GPUTextureUsage.TEXTURE_BINDING });
  const { view, projection } = frame.camera;
  for (
    const [change, pattern] of [
      [{ depth: normals }, /^depth must be/],
      [{ normals: small }, /^normals is 8×8/],
      [{ normals: image }, /Add TEXTURE_BINDING/],
      [{ camera: VIEW.camera }, /view, projection/],
      [{ camera: { view, projection: mat4d.transpose(projection).fill(0, 0, 4) } }, /singular or skewed/],
      [{ camera: { view: [1], projection } }, /16 finite numbers/],
      [{ sun: [0, 0, 0] }, /^sun 0,0,0 is not a direction/],
    ]
  ) {
    const encode = () => renderer.shadows.encodeMask(device.createCommandEncoder(), { ...frame, depth, ...change });
    assert.throws(encode, refusal(pattern));
  }
  small.destroy();
  assertMatches(await maskBy(renderer, frame), COURTYARD);
});
