import assert from "node:assert/strict";
import { frozenAt } from "../../src/scene/animation.ts";
import { assertClose, build, read, refuses, translationOf, turn, worldCorners } from "./builder.ts";

const alongX = (...xs) => xs.flatMap((x) => [x, 0, 0]);

/** Where a node that is animated along x is at each of `times`. */
async function xAt(keys, xs, interpolation, times) {
  const { motion } = await read(build((b) => b.animate(b.shape(), "translation", keys, alongX(...xs), interpolation)));
  return times.map((time) => translationOf(motion.transformsAt(time))[0]);
}

Deno.test("linear keys blend, and hold before the first and after the last", async () => {
  assertClose(await xAt([1, 2, 4], [10, 20, 0], "LINEAR", [-1, 0, 1.5, 2, 3.5, 9]), [10, 10, 15, 20, 5, 0]);
});

Deno.test("step keys change exactly at their time", async () => {
  assert.deepEqual(await xAt([0, 0.1, 1], [1, 2, 3], "STEP", [0.099, 0.1, 0.99, 1]), [1, 2, 2, 3]);
});

Deno.test("a spline's tangents are scaled by the time between its keys", async () => {
  // x = t³ from t = 0 to 2: the slopes at the ends are 0 and 12. The outer tangents play no part.
  assertClose(await xAt([0, 2], [99, 0, 0, 12, 8, 99], "CUBICSPLINE", [0.5, 1, 2]), [0.125, 1, 8]);
  // x = t (2 - t): equal values, but it moves.
  assertClose(await xAt([0, 2], [0, 0, 2, -2, 0, 0], "CUBICSPLINE", [0.5, 1]), [0.75, 1]);
});

Deno.test("a rotation turns at a steady rate, the short way round", async () => {
  const model = build((b) => b.animate(b.shape(), "rotation", [0, 3], [...turn("z", 0), ...turn("z", 90 - 360)]));
  const cos = Math.sqrt(0.75);
  assertClose(worldCorners(await read(model, { time: 1 })), [0, 0, 0, cos, 0.5, 0, -0.5, cos, 0]);
});

Deno.test("motion lists only what moves, children included, and leaves the pose alone", async () => {
  const model = build((b) => {
    b.animate(b.shape(), "translation", [0, 1], alongX(7, 7));
    b.animate(
      b.add("nodes", { children: [b.shape({}, { translation: [0, 1, 0] })] }),
      "translation",
      [0, 4],
      alongX(0, 8),
    );
  });
  const { motion, transforms } = await read(model, { time: 1 });
  assert.deepEqual([...motion.instances], [1]);
  assert.deepEqual(translationOf(motion.transformsAt(3)), [6, 1, 0]);
  assert.deepEqual([translationOf(transforms, 0), translationOf(transforms, 1)], [[7, 0, 0], [2, 1, 0]]);
  assert.deepEqual(motion.transformsAt(1), transforms.slice(12));
  assert.equal((await read(build((b) => b.shape()))).motion, undefined);
});

Deno.test("an instance that grows from nothing is kept", async () => {
  const model = build((b) => b.animate(b.shape(), "scale", [0, 1], [0, 0, 0, 2, 2, 2]));
  await refuses(model, /nothing is left to draw at time 0.*--time/);
  model.shape();
  assert.equal((await read(model)).motion.transformsAt(1)[0], 2);
});

Deno.test("animations play together, except one that drives what an earlier one does", async () => {
  const model = build((b) => {
    const [first, second] = [b.shape(), b.shape()];
    b.animate(first, "translation", [0, 1], alongX(0, 1));
    b.json.animations[b.animate(first, "translation", [0, 1], alongX(0, 50))].name = "Run";
    b.animate(second, "translation", [0, 1], alongX(0, 2));
  });
  const { transforms, notes } = await read(model, { time: 1 });
  assert.deepEqual([translationOf(transforms, 0)[0], translationOf(transforms, 1)[0]], [1, 2]);
  assert.match(notes[0], /not played.*animations\[1\] "Run"/);
});

Deno.test("a camera's path lasts as long as anything that carries it moves", async () => {
  const { cameras: [camera] } = await read(build((b) => {
    b.animate(b.shape(), "translation", [0, 9], alongX(0, 1));
    const lens = b.add("cameras", { type: "perspective", perspective: { yfov: 1, znear: 1 } });
    const dolly = b.add("nodes", { children: [b.add("nodes", { camera: lens, translation: [0, 2, 0] })] });
    b.animate(dolly, "translation", [0, 4], alongX(0, 8));
  }));
  assert.deepEqual([camera.duration, camera.at(1).eye, camera.at(1).target], [4, [2, 2, 0], [2, 2, -1]]);
});

Deno.test("morph weights come from the animation, else the node, else the mesh", async () => {
  const model = build((b) => {
    const targets = [[0, 0, 4], [0, 8, 0]].map((move) => ({
      POSITION: b.accessor("VEC3", [0, 0, 0, 0, 0, 0, ...move]),
    }));
    const mesh = b.mesh({ targets });
    b.json.meshes[mesh].weights = [0.5, 0];
    for (const weights of [undefined, [0.5, 0], [0, 1]]) b.add("nodes", { mesh, weights });
    b.animate(b.add("nodes", { mesh, weights: [0, 1] }), "weights", [0, 2], [0, 0, 0.5, 1]);
  });
  const scene = await read(model, { time: 1 });
  assert.deepEqual([...scene.instanceMeshes], [0, 0, 1, 2]);
  assert.deepEqual([0, 2, 3].map((i) => worldCorners(scene, i).slice(6)), [[0, 1, 2], [0, 9, 0], [0, 5, 1]]);
});

/** A triangle whose corners follow a root joint, an elbow at x = 1, and both equally. */
function arm(root, lastJoint = 1) {
  return build((b) => {
    const elbow = b.add("nodes", { translation: [1, 0, 0] });
    const joints = [b.add("nodes", { children: [elbow], ...root }), elbow];
    const bind = (x) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, 0, 0, 1];
    const skin = b.add("skins", { joints, inverseBindMatrices: b.accessor("MAT4", [...bind(0), ...bind(1)]) });
    const attributes = {
      NORMAL: b.accessor("VEC3", [0, 1, 0, 0, 1, 0, 0, 1, 0]),
      JOINTS_0: b.accessor("VEC4", new Uint8Array([0, 99, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0])),
      WEIGHTS_0: b.accessor("VEC4", [1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0, 0, 0]),
      JOINTS_1: b.accessor("VEC4", new Uint8Array([0, 0, 0, 0, 0, 0, 0, 0, lastJoint, 0, 0, 0])),
      WEIGHTS_1: b.accessor("VEC4", [0, 0, 0, 0, 0, 0, 0, 0, 0.5, 0, 0, 0]),
    };
    b.shape({ positions: [0, 0, 0, 2, 0, 0, 1, 2, 0], attributes }, { skin, translation: [50, 50, 50] });
    b.animate(elbow, "rotation", [0, 1], [...turn("z", 0), ...turn("z", 90)]);
  });
}

Deno.test("a skin follows its joints, not its node, and stays precise far from the origin", async () => {
  const scene = await read(arm({ translation: [0, 0, 1e8 + 0.25] }), { time: 1 });
  assertClose(worldCorners(scene), [0, 0, 1e8 + 0.25, 1, 1, 1e8 + 0.25, 0, 1, 1e8 + 0.25]);
  assertClose(scene.meshes[0].normals, [0, 1, 0, -1, 0, 0, -Math.SQRT1_2, Math.SQRT1_2, 0]);
  assert.equal(scene.motion, undefined);
});

Deno.test("skins and morphs go on moving after the time that a file was loaded at", async () => {
  const morphing = build((b) => {
    const mesh = b.mesh({ targets: [{ POSITION: b.accessor("VEC3", [0, 0, 0, 0, 0, 0, 0, 0, 4]) }] });
    // These two start with the same weights, and then part.
    for (const last of [1, -1]) b.animate(b.add("nodes", { mesh }), "weights", [0, 1], [0, last]);
  });
  const cases = [[arm({ translation: [3, 0, 1e8] }), 0], [arm({ scale: [-1, 1, 1] }), 0], [morphing, 0], [morphing, 1]];
  for (const [model, instance] of cases) {
    const later = frozenAt(await read(model, { time: 0 }), 0.75);
    assertClose(worldCorners(later, instance), worldCorners(await read(model, { time: 0.75 }), instance));
    assert.notDeepEqual(worldCorners(later, instance), worldCorners(await read(model), instance));
  }
});

Deno.test("a mirrored skin still faces outwards", async () => {
  assertClose(worldCorners(await read(arm({ scale: [-1, 1, 1] }))), [-1, 2, 0, -2, 0, 0, 0, 0, 0]);
});

Deno.test("a mesh with a bad joint is dropped, and a bad time is refused", async () => {
  await refuses(arm({}, 2), /nothing is left to draw.*uses joint 2, but its skin has 2/);
  await assert.rejects(read(arm({}), { time: NaN }), /--time NaN/);
});

Deno.test("a channel with bad keys is dropped with a note, and the others play", async () => {
  const cases = [
    [[2, 1], alongX(0, 1), /key times of animations\[0\] fall from 2 to 1/],
    [[0, 1], alongX(0), /translation keys.* has 1 elements, but needs 2/],
    [[0, 1], alongX(0, NaN), /holds NaN/],
  ];
  for (const [times, values, pattern] of cases) {
    const { motion, notes } = await read(build((b) => {
      b.animate(b.shape(), "translation", times, values);
      b.animate(b.shape(), "translation", [0, 1], alongX(0, 3));
    }));
    assert.deepEqual([[...motion.instances], motion.transformsAt(1)[3], notes.length], [[1], 3, 1]);
    assert.match(notes[0], pattern);
  }
});

Deno.test("KHR_animation_pointer moves a node, and a pointer to anything else gives a note", async () => {
  const pointing = (pointer) =>
    read(
      build((b) => {
        const index = b.animate(b.shape(), "translation", [0, 2], alongX(0, 8));
        const [channel] = b.json.animations[index].channels;
        channel.target = { path: "pointer", extensions: { KHR_animation_pointer: { pointer } } };
      }),
      { time: 0.5 },
    );
  const { transforms, notes } = await pointing("/nodes/0/translation");
  assert.deepEqual([translationOf(transforms), notes], [[2, 0, 0], []]);
  assert.match((await pointing("/materials/0/emissiveFactor")).notes[0], /1 animation channel.* move no node/);
  assert.match((await pointing("/nodes/7/translation")).notes[0], /nodes\[7\], which does not exist/);
});
