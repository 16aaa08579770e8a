import assert from "node:assert/strict";
import { alphaDistances } from "../../src/rays/alpha_distances.ts";
import { SHADERS } from "../../src/rays/shaders.ts";
import { Random } from "../../src/scene/random.ts";

const [PRESENT, TEXELS_PER_STEP] = ["PRESENT", "TEXELS_PER_STEP"].map((name) => SHADERS.constant("rays/alpha", name));

Deno.test("a cut-out's distance field never reaches past its outline or a seam, and falls little short of them", () => {
  const random = new Random(3);
  for (const repeats of [[false, false], [true, false], [false, true]]) {
    const [columns, rows] = [41, 29];
    const discs = [3, 7, 1].map((radius) => [random.between(0, columns), random.between(0, rows), radius]);
    const alpha = (x, y) => discs.some(([a, b, radius]) => Math.hypot(x - a, y - b) < radius) ? 200 : 90;
    const cells = Array.from({ length: columns * rows }, (_, i) => {
      const [x, y] = [i % columns, Math.floor(i / columns)];
      return { x, y, alphas: [alpha(x, y), alpha(x + 1, y), alpha(x, y + 1), alpha(x + 1, y + 1)] };
    });
    const corners = new Uint32Array(Uint8Array.from(cells.flatMap(({ alphas }) => alphas)).buffer);
    const crossed = cells.filter(({ x, y, alphas }) =>
      new Set(alphas).size > 1 || repeats[0] && [0, 40].includes(x) || repeats[1] && [0, 28].includes(y)
    );
    alphaDistances(corners, columns, 0.5, repeats).forEach((byte, i) => {
      const { x, y, alphas } = cells[i];
      const gap = (a, b) => Math.max(Math.abs(a - b) - 1, 0);
      const nearest = Math.min(...crossed.map((other) => Math.hypot(gap(x, other.x), gap(y, other.y))));
      const radius = byte % PRESENT * TEXELS_PER_STEP;
      assert.ok(radius <= nearest && radius >= 0.89 * nearest, `${radius} for ${nearest} at ${x}, ${y}`);
      assert.equal(byte >= PRESENT, !alphas.includes(90));
    });
  }
});
