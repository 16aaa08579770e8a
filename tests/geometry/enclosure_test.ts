import assert from "node:assert/strict";
import { enclosureOf } from "../../src/geometry/enclosure.ts";
import { finish } from "../../src/geometry/steps.ts";
import { CUBE, SQUARE } from "../support/scenes.ts";

const counts = (mesh) => {
  const { ranges: [{ solid, enclosing }], indices } = finish(enclosureOf(mesh));
  return { solid: solid / 3, shell: (enclosing - solid) / 3, sheet: (indices.length - enclosing) / 3 };
};

Deno.test("a cube is solid, one without a face is a shell, and a square or an inside-out cube is a sheet", () => {
  assert.deepEqual(counts(CUBE), { solid: 12, shell: 0, sheet: 0 });
  assert.deepEqual(counts({ ...CUBE, indices: CUBE.indices.subarray(6) }), { solid: 0, shell: 10, sheet: 0 });
  assert.deepEqual(counts(SQUARE), { solid: 0, shell: 0, sheet: 2 });
  assert.deepEqual(counts({ ...CUBE, indices: CUBE.indices.toReversed() }), { solid: 0, shell: 0, sheet: 12 });
});

Deno.test("a cube whose triangles share no vertices is still solid, and has eight positions", () => {
  const positions = Float32Array.from([...CUBE.indices].flatMap((i) => [...CUBE.positions.subarray(3 * i, 3 * i + 3)]));
  const { ranges: [{ solid }], welded } = finish(enclosureOf({ positions, indices: CUBE.indices.map((_, i) => i) }));
  assert.deepEqual([solid, welded.positions.length], [36, 24]);
});

Deno.test("the parts of one mesh are sorted with the solid first, and collapsed triangles are dropped", () => {
  const positions = Float32Array.of(...CUBE.positions, ...SQUARE.positions.map((value) => value + 5));
  const sheet = SQUARE.indices.map((index) => index + 8);
  const { indices, ranges: [{ solid }] } = finish(enclosureOf({
    positions,
    indices: Uint32Array.of(...sheet, 0, 0, 1, ...CUBE.indices),
  }));
  assert.deepEqual([solid, [...indices]], [36, [...CUBE.indices, ...sheet]]);
});
