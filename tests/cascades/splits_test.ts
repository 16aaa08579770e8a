import assert from "node:assert/strict";
import * as fc from "fast-check";
import { splitDistances } from "../../src/cascades/splits.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const options = (rest) => ({ split: "blend", cascades: 4, lambda: 0.5, splits: [], ...rest });
const close = (a, b) =>
  assert.ok(a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= 1e-9 * b[i]), `${a} is not ${b}`);

Deno.test("splits are where hand arithmetic puts them", () => {
  close(splitDistances(options({ split: "uniform" }), 1, 10001), [1, 2501, 5001, 7501, 10001]);
  close(splitDistances(options({ split: "log" }), 1, 10000), [1, 10, 100, 1000, 10000]);
  close(splitDistances(options({ cascades: 2 }), 1, 100), [1, 30.25, 100]);
  close(splitDistances(options({ split: "manual", splits: [25, 90] }), 1, 100), [1, 25, 90, 100]);
  close(splitDistances(options({ split: "manual", splits: ["20%", "50%"] }), 10, 110), [10, 30, 60, 110]);
});

Deno.test("splits rise from near to far, and match Lengyel's formula", async () => {
  const property = fc.property(
    between(1e-3, 100),
    between(1.01, 1e6),
    between(0, 1),
    fc.integer({ min: 1, max: 8 }),
    (n, ratio, lambda, count) => {
      const f = n * ratio;
      const distances = splitDistances(options({ lambda, cascades: count }), n, f);
      assert.ok(distances.slice(1).every((distance, i) => distance > distances[i]));
      close(
        distances,
        Array.from(
          { length: count + 1 },
          (_, i) => lambda * n * (f / n) ** (i / count) + (1 - lambda) * (n + (f - n) * i / count),
        ),
      );
    },
  );
  await fc.assert(property, { seed: 1 });
});

Deno.test("log splits stay finite and rising from a near plane of 0", () => {
  for (const orthographic of [false, true]) {
    const distances = splitDistances(options({ split: "log" }), 0, 100, orthographic);
    assert.ok(distances.slice(1).every((distance, i) => distance > distances[i] && distance <= 100));
  }
});

Deno.test("manual splits outside the range are clamped to it", () => {
  close(splitDistances(options({ split: "manual", splits: [0.5, 25, 90] }), 1, 30), [1, 1, 25, 30, 30]);
});
