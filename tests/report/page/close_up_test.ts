import assert from "node:assert/strict";
import { decode } from "fast-png";
import { Canvas } from "../../../src/report/draw/canvas.ts";
import { encodePng } from "../../../src/report/draw/png.ts";
import { closeUp } from "../../../src/report/page/close_up.ts";

const [WIDTH, HEIGHT] = [400, 200];

/** A grey frame with a black square of `side` pixels at each of the `spots`. */
function frame(...spots) {
  const canvas = new Canvas(WIDTH, HEIGHT, 0x808080);
  for (const [x, y, side] of spots) canvas.fill({ x, y, width: side, height: side }, 0);
  return encodePng(canvas);
}

const holds = ({ box }, [x, y, side]) =>
  box.x * WIDTH <= x && x + side <= (box.x + box.width) * WIDTH &&
  box.y * HEIGHT <= y && y + side <= (box.y + box.height) * HEIGHT;

const blackIn = (url) => decode(Uint8Array.fromBase64(url.split(",")[1])).data.filter((byte) => byte === 0).length / 3;

Deno.test("each rival is enlarged where it alone is wrong, and not at a larger fault that all share", async () => {
  const [shared, near, far] = [[180, 80, 30], [20, 170, 10], [350, 10, 6]];
  const { places } = await closeUp([
    { label: "uniform", error: 3, png: await frame(shared, near) },
    { label: "log", error: 2, png: await frame(shared, far) },
    { label: "blend", error: 1, png: await frame(shared) },
  ], await frame());
  assert.deepEqual(places.map(({ caption }) => caption), [
    "Where uniform falls furthest behind blend",
    "Where log falls furthest behind blend",
  ]);
  assert.ok(holds(places[0], near) && holds(places[1], far));
  assert.deepEqual(places.map(({ crops }) => crops.map(blackIn)), [[100, 0, 0, 0], [0, 36, 0, 0]]);
});

Deno.test("frames that are alike say so, and a lone frame is set against the truth", async () => {
  const [png, truth] = [await frame([20, 20, 8]), await frame()];
  const alike = await closeUp([{ label: "a", error: 1, png }, { label: "b", error: 2, png }], truth);
  assert.deepEqual(alike.places.map(({ caption }) => caption), ["In this view, none falls behind a"]);
  assert.ok(holds((await closeUp([{ label: "a", error: 1, png }], truth)).places[0], [20, 20, 8]));
});

Deno.test("a frame that is missing, damaged or of another size gives no close-up", async () => {
  const truth = await frame();
  for (const png of [undefined, truth.slice(0, 40), await encodePng(new Canvas(8, 8, 0))]) {
    assert.equal(await closeUp([{ label: "a", error: 1, png }], truth), undefined);
  }
});
