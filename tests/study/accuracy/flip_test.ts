import assert from "node:assert/strict";
import { FlipMeter } from "../../../src/study/accuracy/flip.ts";
import { gpu } from "../../support/gpu.ts";

function image(width, height, colorAt) {
  const rgba = new Uint8Array(4 * width * height).fill(255);
  for (let i = 0; i < width * height; i++) {
    const color = colorAt(i % width, Math.floor(i / width));
    rgba.set(Array.isArray(color) ? color : [color, color, color], 4 * i);
  }
  return { width, height, rgba };
}

async function sumOf(width, height, reference, test, { counts = () => true, bandPixels } = {}) {
  using meter = new FlipMeter(gpu.device, [width, height], bandPixels);
  const counted = new Uint8Array(width * height).map((_, i) => counts(i % width, Math.floor(i / width)));
  return await gpu.checked(() => meter.sum(image(width, height, reference), image(width, height, test), counted));
}

const SAND = [220, 180, 120];
const disc = (x, y) => (x - 32) ** 2 + (y - 32) ** 2 < 100 ? [40, 60, 110] : SAND;

Deno.test("ꟻLIP gives the means of NVIDIA's own tool, version 1.6", async () => {
  const cases = [
    [() => 160, () => 144, 0.203567],
    [(x) => x < 32 ? 60 : 200, (x) => x < 34 ? 60 : 200, 0.056372],
    [() => 200, (_, y) => y % 4 < 2 ? 160 : 200, 0.243772],
    [disc, () => SAND, 0.116747],
  ];
  for (const [reference, test, expected] of cases) {
    const mean = await sumOf(64, 64, reference, test) / 64 ** 2;
    assert.ok(Math.abs(mean / expected - 1) < 1e-3, `${mean} for ${expected}`);
  }
});

Deno.test("a difference counts the same wherever it lies among the blocks and the bands", async () => {
  const centred = await sumOf(64, 64, disc, () => SAND);
  for (const [dx, dy, bandPixels] of [[3, 41, undefined], [21, 13, 1], [38, 30, 2400]]) {
    const moved = await sumOf(101, 107, (x, y) => disc(x - dx, y - dy), () => SAND, { bandPixels });
    assert.ok(Math.abs(moved / centred - 1) < 1e-4, `${moved} for ${centred}`);
  }
});

Deno.test("equal images give zero, and only the pixels that count are added up", async () => {
  assert.equal(await sumOf(50, 45, disc, disc), 0);
  const part = await sumOf(50, 45, () => 160, () => 144, { counts: (x, y) => x < 10 && y >= 40 });
  assert.ok(Math.abs(part / 50 / 0.203567 - 1) < 1e-3, `${part}`);
});
