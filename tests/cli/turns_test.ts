import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { Turns } from "../../src/cli/bench/turns.ts";

Deno.test("two benches work one at a time, keep level, and each goes first as often", {
  sanitizeResources: false,
}, async () => {
  const folder = await Deno.makeTempDir();
  const order = [];
  const pair = Object.entries({ a: new Turns(folder), b: new Turns(folder) });
  await Promise.all(pair.map(([, turns]) => turns.meet("start")));
  await Promise.all(pair.map(async ([name, turns]) => {
    for (let step = 0; step < 12; step++) {
      await turns.take(async () => {
        order.push(name);
        await setTimeout(5);
        order.push(name);
      });
      // One is slow to come back, as on a busy machine.
      if (name === "b") await setTimeout(40);
    }
  }));
  await Deno.remove(folder, { recursive: true });
  assert.match(order.join(""), /^(((aabb){2}(bbaa){2}){3}|((bbaa){2}(aabb){2}){3})$/);
});
