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
        // Long enough for the other to reach the door.
        await setTimeout(60);
        order.push(name);
      });
    }
  }));
  await Deno.remove(folder, { recursive: true });
  assert.match(order.join(""), /^(aabb|bbaa){12}$/);
  const leads = order.filter((name, i) => i % 4 === 0 && name === "a").length;
  assert.ok(leads >= 3 && leads <= 9, `a led ${leads} times of 12`);
});
