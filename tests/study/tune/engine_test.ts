import assert from "node:assert/strict";
import { ENGINE_NAMES, ENGINES } from "../../../src/engines/engines.ts";
import { along, anyOf } from "../../../src/engines/model/knobs.ts";
import { mapBytesOf } from "../../../src/engines/model/memory.ts";
import { Descent } from "../../../src/study/tune/descent.ts";
import { Space } from "../../../src/study/tune/engine/space.ts";
import { viewFrom } from "../../support/scenes.ts";

const MIB = 2 ** 20;
const SUN = viewFrom().sun;

const EXTENT = {
  reach: 90,
  bounds: { min: [-40, 0, -40], max: [40, 10, 40] },
  diagonal: 120,
  seen: [3, 9, 27, 81].map((distance) => ({ point: [distance / 3, 0, 40 - distance], distance })),
  hasNormals: true,
  closed: true,
};

const spaceOf = (engine, pinned = {}, extent = {}) =>
  new Space({ engine, pinned, axes: [], extent: { ...EXTENT, ...extent }, widest: 8192 });

Deno.test("the descent finds the bottom of a bowl, and a start that needs two knobs to move together", async () => {
  const rungs = Array.from({ length: 60 }, (_, i) => i);
  const knobs = { a: along(rungs, 5, "bias"), b: along(rungs, 50), side: anyOf(["front", "back"]) };
  const cost = ({ a, b, side }) => (side ? 10 + 9 * Math.abs(a - 31) : 12 + Math.abs(a - 7)) + Math.abs(b - 13);
  const descent = new Descent(knobs, (point) => Promise.resolve(cost(point)));
  const first = { a: 5, b: 50, side: 0 };
  assert.deepEqual(await descent.from([first]), { a: 7, b: 13, side: 0 });
  assert.deepEqual(await descent.from([first, { a: 31, b: 50, side: 1 }]), { a: 31, b: 13, side: 1 });
});

Deno.test("every rung of every knob is a valid configuration that fills the budget", () => {
  for (const engine of ENGINE_NAMES) {
    const space = spaceOf(engine);
    const turned = Object.entries(space.knobs)
      .flatMap(([name, { values }]) => values.map((_, rung) => ({ ...space.starts()[0], [name]: rung })));
    for (const point of [...space.starts(), ...space.starts("smooth"), ...turned]) {
      const settings = space.at(point, 20 * MIB);
      assert.ok(settings, `${engine} ${JSON.stringify(point)}`);
      // Godot's and Bevy's next size would take four times as much.
      const least = /godot|bevy/.test(engine) ? 5 : 18;
      assert.ok(mapBytesOf(settings) > least * MIB && mapBytesOf(settings) <= 20 * MIB, JSON.stringify(settings));
    }
  }
});

Deno.test("a pinned parameter stays, and those that follow from it suit it", () => {
  const at = (engine, pinned) => spaceOf(engine, pinned).at(spaceOf(engine).starts()[0], 16 * MIB).set;
  assert.equal(at("three-directional", {}).mapSize, 2048);
  assert.ok(at("babylon", { mapSize: 512 }).bias > 1.8 * at("babylon", { mapSize: 1024 }).bias);
  assert.deepEqual(at("three-csm", { cascades: 2 }).breaks.length, 1);
  assert.equal(at("three-csm", { mode: "practical" }).mode, "practical");
  assert.equal(at("bevy", { num_cascades: 2, bounds: [] }).bounds.length, 2);
  const godot = at("godot", { directional_shadow_split_1: 0.12 });
  assert.ok(godot.directional_shadow_split_1 === 0.12 && godot.directional_shadow_split_2 > 0.12);
});

Deno.test("a search is never offered what the engine cannot do, or what would lose shadows out of view", () => {
  const offered = (engine, knob, extent) => spaceOf(engine, {}, extent).knobs[knob].values;
  assert.deepEqual(offered("playcanvas", "numCascades", { orthographic: true }), [1]);
  assert.deepEqual(offered("three-sun", "shadowSide", { closed: false }), ["double"]);
  assert.deepEqual(offered("three-sun", "shadowSide", { closed: false, doubleSided: true }), ["auto"]);
  assert.deepEqual(offered("godot", "shadow_reverse_cull_face", { closed: false }), [false]);
  const offsets = ["webgl", "webgpu"].map((renderer) => spaceOf("three-sun", { renderer }, { hasNormals: false }))
    .map((space) => space.at(space.starts()[0], MIB).set.normalBias > 0);
  assert.deepEqual(offsets, [false, true]);
});

Deno.test("a directional light's box holds all that is seen, under the one sun or under any", () => {
  const frustum = { near: 0.1, far: 100 };
  for (const [known, suns] of [[SUN, [SUN]], [undefined, [SUN, [0, -1, 0], [1, -0.1, 0]]]]) {
    const space = spaceOf("three-directional", {}, { sun: known });
    const { set } = space.at(space.starts()[0], MIB);
    for (const sun of suns) {
      const { basis, layers: [{ box }] } = ENGINES["three-directional"].fit(set, { frustum, sun });
      for (const { point } of EXTENT.seen) {
        const light = basis.map((axis) => axis.reduce((sum, part, i) => sum + part * point[i], 0));
        assert.ok(light.every((at, axis) => at > box.min[axis] && at < box.max[axis]), `${point} under ${sun}`);
      }
    }
  }
});

Deno.test("a shadow distance is charged for the shadows that only other views along the path would lose", () => {
  const points = (count, distance, more) => Array(count).fill({ point: [0, 0, -distance], distance, ...more });
  const seen = [
    ...points(10, 5, { tuned: true, shaded: true }),
    ...points(5, 200, { shaded: true }),
    ...points(5, 900),
  ];
  const { values, tolls } = spaceOf("three-sun", {}, { seen }).knobs.far;
  assert.equal(values.at(-1), 250);
  assert.deepEqual([1, 50, 220].map((end) => tolls[values.findIndex((value) => value > end)]), [0, 0.6 * 5 / 20, 0]);
});
