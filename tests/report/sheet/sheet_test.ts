import assert from "node:assert/strict";
import * as fc from "fast-check";
import gifDecoder from "imagescript/wasm/node/gif.js";
import { InputError } from "../../../src/errors.ts";
import { encodePng } from "../../../src/report/draw/png.ts";
import { drawSheet, drawSheetGif } from "../../../src/report/sheet/sheet.ts";
import { findCrop } from "../../../src/report/sheet/crop.ts";
import { gridPlaces } from "../../../src/report/sheet/layout.ts";
import { scoresOf, winners } from "../../../src/report/sheet/scores.ts";
import { flat, HOSTILE, plainSheet } from "../fixtures.ts";
import { isBlue, isGreen, isOrange, pixelsWhere } from "../pixels.ts";

const isRed = (r: number, g: number, b: number) => r > 240 && g < 20 && b < 20;

Deno.test("one wrong pixel of a large frame shows in its own colour, unless it is not scored", async () => {
  const marks = async (truth: number, mask: number, scored: number) => {
    const sheet = plainSheet(1280, 720, 1);
    const i = 333 * 1280 + 777;
    [sheet.truth.mask[i], sheet.cells[0].mask[i], sheet.truth.scored[i]] = [truth, mask, scored];
    const png = await drawSheet(sheet);
    // The legend is in the truth's card, on the left.
    return [isBlue, isOrange].map((colour) => pixelsWhere(png, colour).filter(({ x }) => x > 530).length);
  };
  assert.deepEqual(await marks(128, 127, 1), [1, 0]);
  assert.deepEqual(await marks(0, 128, 1), [0, 1]);
  assert.deepEqual(await marks(255, 128, 1), [0, 0]);
  assert.deepEqual(await marks(255, 0, 0), [0, 0]);
});

Deno.test("the cell with the least error is highlighted, and none is when all tie", async () => {
  const sheet = plainSheet(64, 36, 2);
  assert.equal(pixelsWhere(await drawSheet(sheet), isGreen).length, 0);
  sheet.cells[1].flip = 0.005;
  const green = pixelsWhere(await drawSheet(sheet), isGreen);
  assert.ok(green.filter(({ x }) => x > 1040).length > 0.8 * green.length && green.length > 10_000);
});

Deno.test("cells whose intervals meet share the award for time, and if all do, none has it", () => {
  const time = scoresOf([]).find(({ key }) => key === "frameMs");
  const cells = [10, 11, 20].map((frameMs) => ({ frameMs, intervalMs: [frameMs - 1, frameMs + 1] }));
  assert.deepEqual(winners(cells, time), cells.slice(0, 2));
  assert.deepEqual(winners(cells.toReversed(), time), cells.slice(0, 2));
  assert.deepEqual(winners(cells.slice(0, 2), time), []);
});

Deno.test("a given crop is magnified into sharp squares", async () => {
  const sheet = plainSheet(1280, 720, 1);
  sheet.cells[0].lit = flat(1280, 720, [120, 120, 120]);
  sheet.cells[0].lit.rgba.set([255, 0, 0], 4 * (105 * 1280 + 205));
  const red = pixelsWhere(await drawSheet({ ...sheet, crop: { x: 200, y: 100, width: 20, height: 20 } }), isRed);
  const [width, height] = [red.at(-1)!.x - red[0].x + 1, red.at(-1)!.y - red[0].y + 1];
  assert.ok(width >= 4);
  assert.deepEqual([height, red.length], [width, width * width]);
});

Deno.test("the default crop holds where cells differ, not a larger error that they share", async () => {
  await fc.assert(fc.property(fc.nat(79), fc.nat(39), (x, y) => {
    const { truth, cells } = plainSheet(80, 60, 2);
    for (const { mask } of cells) mask.fill(0, 50 * 80);
    cells[0].mask[y * 80 + x] = 0;
    const crop = findCrop(truth, cells.map(({ mask }) => mask), { width: 12, height: 8 });
    assert.ok(x >= crop.x && x < crop.x + 12 && y >= crop.y && y < crop.y + 8);
    assert.ok(crop.x + 12 <= 80 && crop.y + 8 <= 60);
  }));
});

Deno.test("cells never share a place, and a value of the last setting keeps to its column", async () => {
  assert.deepEqual(gridPlaces(6, 3).map(({ x, y }) => `${x}${y}`), ["00", "10", "20", "01", "11", "21"]);
  const upTo64 = fc.integer({ min: 1, max: 64 });
  await fc.assert(fc.property(upTo64, upTo64, (count, columns) => {
    const places = gridPlaces(count, columns);
    assert.equal(new Set(places.map(({ x, y }) => `${x},${y}`)).size, count);
    assert.ok(places.every(({ x, y }) => x < 8 && y < 16));
    if (columns <= 8 && columns < count) places.forEach(({ x }, i) => assert.equal(x % columns, i % columns));
  }));
});

Deno.test("odd sizes, long labels, many cells and skipped cells all draw", async () => {
  for (const [width, height, count] of [[1, 1, 1], [2000, 3, 2], [3, 900, 2], [16, 9, 64]]) {
    const sheet = plainSheet(width, height, count);
    sheet.cells[0].label = `${HOSTILE} 街 😀`.repeat(20);
    assert.ok((await drawSheet({ ...sheet, title: "" })).length > 0);
  }
  const skipping = (skipped: string) => drawSheet({ ...plainSheet(8, 8, 0), cells: [{ label: "huge", skipped }] });
  assert.notDeepEqual(await skipping("Too large."), await skipping("Too many."));
});

Deno.test("a crop outside the image, or a mask of another size, is refused", async () => {
  const sheet = plainSheet(16, 9, 1);
  await assert.rejects(drawSheet({ ...sheet, crop: { x: 16, y: 0, width: 4, height: 4 } }), InputError);
  sheet.cells[0].mask = new Uint8Array(5);
  await assert.rejects(drawSheet(sheet), /5 bytes are not a 16×9 image/);
});

Deno.test("a GIF loops, takes frames from a generator that reuses its buffers, and keeps the first crop", async () => {
  const sheet = plainSheet(1280, 720, 1);
  const cell = Object.assign(sheet.cells[0], { lit: flat(1280, 720, [120, 120, 120]) });
  async function* frames() {
    cell.mask[100 * 1280 + 100] = 0;
    yield sheet;
    cell.lit.rgba.set([255, 0, 0], 4 * (100 * 1280 + 100));
    cell.mask.fill(255).fill(0, 600 * 1280);
    yield sheet;
  }
  const bytes = await drawSheetGif(frames(), 80);
  assert.ok(
    new TextDecoder("latin1").decode(bytes).includes("NETSCAPE2.0\x03\x01\x00\x00"),
    "the endless loop's block",
  );
  const gif = (await gifDecoder.init()).load(bytes);
  assert.deepEqual(gif.map(({ delay }) => delay), [8, 8]);
  const pngs = await Promise.all(gif.map((frame) => encodePng({ ...frame, rgba: frame.buffer })));
  const redPixels = pngs.map((png) => pixelsWhere(png, isRed).length);
  assert.deepEqual(redPixels, [0, 9]);
  await assert.rejects(drawSheetGif([], 80), /at least one frame/);
});
