import assert from "node:assert/strict";
import { describeChoice } from "../../src/views/choice.ts";
import { chosenCamera } from "../../src/views/views.ts";
import { itemsOf, market, plinth, SIGNS, stockyard } from "../scene/levels.ts";
import { CUBE, ground, sceneOf, sphere } from "../support/scenes.ts";

const fileOf = (items, rest) => sceneOf(items, { inMetres: true, ...rest });

/** How high the walk starts, in a level whose floor is at 0. */
const eyeHeightIn = (scene, options) => chosenCamera(scene, { camera: "walk", ...options }).at(0).eye[1];

Deno.test("doors, steps or ceilings of a person's size give a person's eye height, however low the props", () => {
  assert.ok(eyeHeightIn(fileOf(itemsOf(stockyard()))) < 1);
  for (const [sign, boxes] of Object.entries(SIGNS)) {
    const scene = fileOf(itemsOf([...stockyard(), ...boxes]));
    assert.match(describeChoice(scene, {}), new RegExp(`walk.* 1.65 m .*its ${sign} agree with metres`));
    // It may start on the steps.
    assert.ok(eyeHeightIn(scene) > 1.649 && eyeHeightIn(scene) < (sign === "steps" ? 2.51 : 1.651), sign);
  }
});

Deno.test("a door is found among props that have thousands of times its triangles", () => {
  const pot = sphere(48);
  const pots = Array.from({ length: 400 }, (_, i) => [pot, [i % 20 / 2 - 5, 0.1, -i / 80], [0.1, 0.1, 0.1]]);
  assert.match(
    describeChoice(fileOf([...itemsOf([...stockyard(), ...SIGNS.doors]), ...pots]), { camera: "walk" }),
    /doors agree/,
  );
});

Deno.test("a miniature, and a level in centimetres or feet, keep the height that their proportions give", () => {
  const boxes = [...stockyard(), ...Object.values(SIGNS).flat()];
  for (const units of [0.2, 3.28, 100]) {
    const items = itemsOf(boxes, { units });
    assert.match(describeChoice(fileOf(items), { camera: "walk" }), /a guess from its proportions/, `${units}`);
  }
});

Deno.test("a wide level of tables is walked above them, unless its doors show it to be a miniature", () => {
  assert.ok(eyeHeightIn(sceneOf(itemsOf(market()))) < 0.7);
  const scene = fileOf(itemsOf(market()));
  assert.ok(Math.abs(chosenCamera(scene, {}).at(0).eye[1] - 1.65) < 1e-6);
  assert.ok(Math.abs(eyeHeightIn(scene, { eyeHeight: 1.1 }) - 1.1) < 1e-6);
  assert.ok(
    eyeHeightIn(fileOf([...itemsOf(market()), ...itemsOf(SIGNS.doors, { units: 0.3, offset: [2, 0, 1] })])) < 1.3,
  );
});

Deno.test("a sparse level on a plinth is walked, in any units", () => {
  for (const units of [1, 100]) assert.equal(chosenCamera(fileOf(itemsOf(plinth(), { units })), {})?.name, "walk");
});

Deno.test("whichever view is chosen, the user is told, with flags that give another", () => {
  const crate = [CUBE, [0, 0, 0]];
  const cameras = ["Hero", "Map"].map((name) => ({ name, duration: 0, at: () => ({}) }));
  const level = fileOf(itemsOf(plinth()));
  assert.match(describeChoice(level, {}), /is a walk.*--eye-height.*--camera overview/);
  assert.match(describeChoice({ ...level, cameras }, {}), /camera in test, "Hero".*--camera walk.*overview.*"Map"/);
  assert.match(describeChoice(fileOf([ground(6), crate]), {}), /from outside.*lone model.* give --camera walk/);
  const wall = { positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), indices: Uint32Array.of(0, 1, 2) };
  assert.match(describeChoice(fileOf([[wall, [0, 0, 0]]]), {}), /give --ground --camera walk/);
  assert.match(describeChoice(level, { ortho: 9 }), /from outside, since --ortho has no --eye/);
  for (const asked of [{ camera: "overview" }, { eye: [0, 2, 0] }]) {
    assert.equal(describeChoice(level, asked), undefined);
  }
});
