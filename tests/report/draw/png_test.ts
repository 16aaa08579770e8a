import assert from "node:assert/strict";
import { decode } from "fast-png";
import * as fc from "fast-check";
import { encodeMaskPng, encodePng } from "../../../src/report/draw/png.ts";

Deno.test("a picture survives encoding, even from the middle of a larger buffer", async () => {
  const side = fc.integer({ min: 1, max: 5 });
  const bytes = fc.uint8Array({ minLength: 103, maxLength: 103 });
  await fc.assert(fc.property(side, side, bytes, async (width, height, bytes) => {
    const rgba = bytes.subarray(3, 3 + 4 * width * height);
    const read = decode(await encodePng({ width, height, rgba }));
    assert.deepEqual([read.width, read.height, [...read.data]], [width, height, [...rgba]]);
  }));
});

Deno.test("a mask is an 8-bit grey PNG with its values unchanged", async () => {
  const png = await encodeMaskPng(3, 2, Uint8Array.of(0, 1, 127, 128, 254, 255));
  assert.deepEqual([...png.subarray(24, 26)], [8, 0], "the header's bit depth and colour type");
  assert.deepEqual([...decode(png).data], [0, 1, 127, 128, 254, 255]);
});

Deno.test("bytes that do not match the size are refused", async () => {
  await assert.rejects(encodePng({ width: 9, height: 9, rgba: new Uint8Array(4) }), /4 bytes are not a 9×9 image/);
  await assert.rejects(encodeMaskPng(0, 0, new Uint8Array()), RangeError);
});
