// The engines that cannot be run, against values worked out by hand.
import assert from "node:assert/strict";
import { frustumOf } from "../../src/cascades/frustum.ts";
import { layoutOf, resolveEngine } from "../../src/engines/config.ts";
import { ENGINES } from "../../src/engines/engines.ts";
import { mapBytesOf } from "../../src/engines/model/memory.ts";

/**
 * A square view of 90°, so that a slice's corners at depth z lie z to each side. The camera looks down −z and the light
 * travels along +x, so a map's x is the world's z, its y the world's −y, and its depth the world's x.
 */
function fitOf(engine, set, lens = {}) {
  const camera = { eye: [7, 0, 0], target: [7, 0, -1], fov: 90, near: 1, far: 1000, ...lens };
  return ENGINES[engine].fit(resolveEngine(engine, { set }).set, { frustum: frustumOf(camera, 1), sun: [1, 0, 0] });
}

function assertNear(actual, expected) {
  const [a, b] = [actual, expected].map((values) => [values].flat(2));
  assert.ok(a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) < 1e-4), `${a} is not ${b}`);
}

const GODOT = { size: 256, directional_shadow_max_distance: 21, directional_shadow_pancake_size: 5 };

Deno.test("Godot Forward+ fits a padded sphere, snapped to pairs of texels", () => {
  const { layers, fadeStart } = fitOf("godot", GODOT);
  assertNear(layers.map(({ end }) => end), [3, 5, 11, 21]);
  assertNear(fadeStart, 16.8);
  // From 1 to 3 the centre is at depth 2, and a far corner √(9 + 9 + 1) = 4.35890 from it. With 128 texels, that grows
  // by 128/126 to 4.42809. Sides snap to 4r/128 = 0.138378: (−2 ± r) to −46 and 18 steps, and ±r to ±32.
  const [{ box, sunOffset, normalOffset, radius }] = layers;
  assertNear([box.min, box.max], [[-6.36538, -4.42809, 7 - 4.42809 - 5], [2.49080, 4.42809, 7 + 4.42809]]);
  // The depth is 2r + 5 = 13.85618, and the default quality has a radius of 2.
  assertNear([sunOffset, normalOffset, radius], [0.001 * 13.85618 * 2, 2 * 2 * 4.42809 / 128, 2]);
  assertNear(layers.map((layer) => layer.radius), [2, 2 * 3 / 5, 2 * 3 / 11, 2 * 3 / 21]);
});

Deno.test("Godot Forward+ blends by taking in the slice before, and blur scales its bias", () => {
  const set = { ...GODOT, directional_shadow_blend_splits: true, shadow_blur: 2, soft_shadow_filter_quality: 5 };
  const { box, sunOffset, radius, blendStart } = fitOf("godot", set).layers[1];
  // From 1 to 5: √(25 + 25 + 4) = 7.34847, which grows to 7.46511.
  assertNear([box.max[0] - box.min[0], box.max[2] - box.min[2]], [14.93022, 19.93022]);
  assertNear([sunOffset, radius, blendStart], [0.001 * 19.93022 * 2 * 4, 8, 4.5]);
  assertNear(fitOf("godot", GODOT, { ortho: 10, far: 41 }).layers.map(({ end }) => end), [5, 9, 21, 41]);
});

Deno.test("Godot's cascades share one atlas", () => {
  const shapeOf = (set) => {
    const settings = resolveEngine("godot", { set });
    return [layoutOf(settings).cascades, ...layoutOf(settings).texels, mapBytesOf(settings) / 2 ** 20];
  };
  assert.deepEqual(shapeOf({}), [4, 2048, 2048, 32]);
  assert.deepEqual(shapeOf({ directional_shadow_mode: 2 }), [2, 4096, 2048, 32]);
  assert.deepEqual(shapeOf({ "directional_shadow_mode": "SHADOW_ORTHOGONAL", "16_bits": false }), [1, 4096, 4096, 64]);
});

Deno.test("Bevy's bounds grow by one ratio, and each map is a whole number of units wide", () => {
  const set = { size: 64, num_cascades: 3, minimum_distance: 1, first_cascade_far_bound: 5, maximum_distance: 80 };
  const { layers } = fitOf("bevy", set);
  assertNear([layers.map(({ end }) => end), layers.map(({ blendStart }) => blendStart)], [[5, 20, 80], [4, 16, 64]]);
  // From 4 to 20: the far face's diagonal is 56.57, and the body's √(24² + 24² + 16²) = 37.52. So the map is 57 wide,
  // and a texel 0.890625. The centre, −12, is floored to −14 texels.
  const { box, sunOffset, normalOffset, radius } = layers[1];
  assertNear([box.min, box.max], [[-12.46875 - 28.5, -28.5, -13], [-12.46875 + 28.5, 28.5, 27]]);
  assertNear([sunOffset, normalOffset, radius], [0.02, 2.26716, 0.0109 / 0.890625 + 1.05]);
});

Deno.test("Bevy takes the body's diagonal when that is the longer, and explicit bounds", () => {
  // With a tangent of 0.1, from 10 to 50: √(6² + 6² + 40²) = 40.89, against the far face's 14.14.
  const lens = { fov: 2 * Math.atan(0.1) * 180 / Math.PI };
  const { layers } = fitOf("bevy", { bounds: [20, 50], overlap_proportion: 0.5 }, lens);
  assertNear([layers.length, layers[1].box.max[0] - layers[1].box.min[0]], [2, 41]);
});
