import assert from "node:assert/strict";
import * as fc from "fast-check";
import { fitCascades } from "../../src/cascades/cascades.ts";
import { fitStable, fitTight, FRONT_BAND } from "../../src/cascades/fit.ts";
import { frustumOf } from "../../src/cascades/frustum.ts";
import { viewAlignedBasis, worldAlignedBasis } from "../../src/cascades/light.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { rayThrough } from "../support/tracer.ts";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const tenths = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((n) => n / 10);
const direction = fc.oneof(
  fc.constantFrom([0, -1, 0], [0, 1, 0], [1, 0, 0], [0, 0, -1]),
  fc.tuple(tenths(-1, 1), tenths(-1, 1), tenths(-1, 1)).filter((v) => dot(v, v) > 0),
);
const SCENE = { min: [-600, -600, -600], max: [600, 600, 600] };

const setups = fc.record({
  eye: fc.tuple(tenths(-300, 300), tenths(-300, 300), tenths(-300, 300)),
  ahead: direction,
  sun: direction,
  fov: tenths(10, 120),
  ortho: fc.option(tenths(1, 50), { nil: undefined }),
  size: fc.constantFrom([16, 9], [9, 16], [1, 1]),
  mapSize: fc.constantFrom(16, 1000, 2442, 4096),
  near: tenths(1, 20),
  depth: tenths(1, 60),
}).map(({ eye, ahead, sun, fov, ortho, size, mapSize, near, depth }) => {
  const camera = { eye, target: eye.map((at, i) => at + ahead[i]), fov, ortho, near, far: near + depth };
  const frustum = frustumOf(camera, size[0] / size[1]);
  const contextFor = (fit, filterTexels = 2) => {
    const basis = fit === "stable" ? worldAlignedBasis(sun) : viewAlignedBasis(sun, frustum);
    return { frustum, basis, scene: SCENE, mapSize, filterTexels, penumbra: 0 };
  };
  /** The point at `x`, `y` from 0 to 1 across the image, by the test tracer's own camera. */
  const pointAt = (x, y, depth) => {
    const { origin, direction } = rayThrough(camera, size, x * size[0] - 0.5, y * size[1] - 0.5);
    return origin.map((at, i) => at + direction[i] * depth);
  };
  const corners = [camera.near, camera.far].flatMap((depth) =>
    [[0, 0], [0, 1], [1, 0], [1, 1]].map(([x, y]) => pointAt(x, y, depth))
  );
  return { camera, sun, mapSize, contextFor, pointAt, corners };
});

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 2, numRuns: 300 });
const holds = ({ min, max }, basis, point, spare = 0) =>
  basis.every((axis, i) => {
    const inset = (i < 2 ? spare * (max[i] - min[i]) : 0) - 1e-9;
    return dot(axis, point) >= min[i] + inset && dot(axis, point) <= max[i] - inset;
  });

Deno.test("the light's basis is orthonormal and points the way the light travels, whatever the sun", () =>
  check(setups, fc.constantFrom("tight", "stable"), ({ sun, contextFor }, fit) => {
    const { basis } = contextFor(fit);
    basis.forEach((a, i) => basis.forEach((b, j) => assert.ok(Math.abs(dot(a, b) - (i === j)) < 1e-12)));
    assert.ok(Math.abs(dot(basis[2], sun) - Math.hypot(...sun)) < 1e-12);
  }));

Deno.test("each box holds its slice's eight corners, with room for the filter", () =>
  check(setups, ({ camera, contextFor, corners, mapSize }) => {
    for (const [name, fit] of Object.entries({ tight: fitTight, stable: fitStable })) {
      const context = contextFor(name);
      const box = fit(camera, context);
      assert.ok(corners.every((corner) => holds(box, context.basis, corner, 2 / mapSize)), name);
    }
  }));

Deno.test("the tight box is no wider than its corners", () =>
  check(setups, ({ camera, contextFor, corners }) => {
    const context = contextFor("tight", 0);
    const { min, max } = fitTight(camera, context);
    for (const axis of [0, 1]) {
      const places = corners.map((corner) => dot(context.basis[axis], corner));
      assert.ok(Math.abs(min[axis] - Math.min(...places)) < 1e-9 && Math.abs(max[axis] - Math.max(...places)) < 1e-9);
    }
  }));

Deno.test("the stable box keeps its size, and moves by whole texels, wherever the camera goes", () =>
  check(setups, setups, (a, b) => {
    const context = a.contextFor("stable");
    const { eye, right, up, forward } = b.contextFor("stable").frustum;
    const here = fitStable(a.camera, context);
    const there = fitStable(a.camera, { ...context, frustum: { ...context.frustum, eye, right, up, forward } });
    const texel = (here.max[0] - here.min[0]) / a.mapSize;
    for (const axis of [0, 1]) {
      const moved = (there.min[axis] - here.min[axis]) / texel;
      assert.ok(Math.abs(moved - Math.round(moved)) < 1e-4);
      assert.ok(Math.abs((there.max[axis] - there.min[axis]) / texel - a.mapSize) < 1e-6);
    }
  }));

Deno.test("whatever lies between a visible point and the sun is inside its cascade's box and caster volume", () =>
  check(
    setups,
    fc.record({
      fit: fc.constantFrom("tight", "stable"),
      select: fc.constantFrom("depth", "radial"),
      blend: fc.constantFrom(0, 0.3),
    }),
    fc.tuple(tenths(0, 1), tenths(0, 1), tenths(0, 1), tenths(0, 50)),
    ({ camera, contextFor, pointAt }, options, [x, y, z, towardSun]) => {
      const context = contextFor(options.fit);
      const cascades = fitCascades(camera, resolveSettings(options), context);
      const depth = camera.near + z * (camera.far - camera.near);
      const point = pointAt(x, y, depth);
      const radial = options.select === "radial" && !camera.ortho;
      const distance = radial ? Math.hypot(...point.map((at, i) => at - camera.eye[i])) : depth;
      const own = cascades.findIndex(({ far }, i) => distance < far || i === cascades.length - 1);
      const caster = point.map((at, i) => at - context.basis[2][i] * towardSun);
      for (const { coverage } of cascades.slice(own, own + 1 + (distance > cascades[own].blendStart))) {
        const { min, max, cut } = coverage.box;
        // A box that is cut takes in what lies before it, and keeps its receivers behind the band that holds that.
        const from = (z) => ({ min: [min[0], min[1], z], max });
        assert.ok(holds(from(cut ? -Infinity : min[2]), context.basis, caster));
        assert.ok(holds(from(min[2] + cut * FRONT_BAND * (max[2] - min[2])), context.basis, point));
        assert.ok(coverage.casterVolume.every(({ normal, offset }) => dot(normal, caster) + offset >= -1e-6));
      }
    },
  ));
