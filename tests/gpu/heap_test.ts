import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Heap } from "../../src/gpu/heap.ts";

Deno.test("a heap's ranges are aligned, never overlap, and all merge again once they are freed", async () => {
  const step = fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 40 }), fc.constantFrom(1, 1, 2, 5, 16));
  const property = fc.property(fc.array(step, { maxLength: 200, size: "max" }), (steps) => {
    const heap = new Heap();
    const held = [];
    for (const [frees, length, align] of steps) {
      if (frees && held.length > 0) {
        heap.free(held.splice(length % held.length, 1)[0].start);
        continue;
      }
      const start = heap.allocate(length, align);
      assert.ok(start % align === 0 && start + length <= heap.end);
      assert.ok(held.every((other) => other.end <= start || start + length <= other.start));
      held.push({ start, end: start + length });
    }
    for (const { start } of held) heap.free(start);
    assert.equal(heap.end, 0);
  });
  await fc.assert(property, { seed: 9 });
});

Deno.test("a freed range is used again, and one that would pass the limit is refused", () => {
  const heap = new Heap();
  const [first] = [10, 10].map((length) => heap.allocate(length));
  assert.equal(heap.allocate(6, 1, 25), undefined);
  heap.free(first);
  assert.deepEqual([heap.allocate(6, 1, 25), heap.allocate(4), heap.end], [0, 6, 20]);
});
