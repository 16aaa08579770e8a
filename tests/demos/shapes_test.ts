import assert from "node:assert/strict";
import { cross, dot } from "../../src/cascades/vector.ts";
import { Model } from "../../src/demos/kit/model.ts";
import { box, lathe, prism, type Shape, sphere, torus, tube } from "../../src/demos/kit/shapes.ts";
import { isSolid } from "./solid.ts";

function volumeOf({ points, indices }: Shape) {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    sum += dot(points[indices[i]], cross(points[indices[i + 1]], points[indices[i + 2]]));
  }
  return sum / 6;
}

// A square whose corners are r from its middle has an area of 2r².
const SOLIDS: [string, Shape, number][] = [
  ["a box", box([5, 6, 7], [2, 3, 4]), 24],
  ["a triangular prism", prism([[0, 0], [3, 0], [0, 4]], -1, 1), 12],
  ["a four-sided cone", lathe([[1, 0], [0, 3]], 4), 2],
  ["a four-sided sphere, which is an octahedron,", sphere(1, 4), 4 / 3],
  ["an upright tube", tube([[0, 0, 0], [0, 5, 0]], 1), 10],
  ["a slanting tube", tube([[1, 1, 1], [5, 4, 1]], 1), 10],
  // Four bars with a section of 2 cos 45° and a mean length of 3√2.
  ["a square torus", torus(3, 1, 4, 4), 24],
];

for (const [name, shape, volume] of SOLIDS) {
  Deno.test(`${name} is closed, faces outward and has the right volume`, () => {
    assert.ok(isSolid(new Model(name).add(shape, [1, 1, 1]).flat()));
    assert.ok(Math.abs(volumeOf(shape) - volume) < 1e-9, `${volumeOf(shape)}`);
  });
}

Deno.test("a smooth ball's normals point away from its centre", () => {
  const { positions, normals } = new Model("ball").add(sphere(1, 24), [1, 1, 1]).smooth();
  positions.forEach((value, i) => assert.ok(Math.abs(value - normals![i]) < 0.1));
});
