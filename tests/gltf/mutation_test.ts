import assert from "node:assert/strict";
import { InputError } from "../../src/errors.ts";
import { read } from "./builder.ts";
import { assertDrawable, mutants, showcase } from "./mutants.ts";

Deno.test("the scene that mutants are made from loads whole", async () => {
  const scene = await read(showcase());
  assertDrawable(scene);
  assert.deepEqual([scene.meshes.length, scene.instanceMeshes.length, scene.motion.instances.length], [5, 6, 3]);
});

Deno.test("a seed always gives the same mutants", async () => {
  assert.deepEqual(await Array.fromAsync(mutants(3, 10)), await Array.fromAsync(mutants(3, 10)));
});

Deno.test("every mutant gives a drawable scene or a one-line input error, within two seconds", async () => {
  const outcomes = { drawn: 0, refused: 0 };
  for await (const { name, bytes, change } of mutants(1, 400)) {
    const start = performance.now();
    try {
      assertDrawable(await read({ [name]: bytes }, { time: 0.5 }));
      outcomes.drawn++;
    } catch (error) {
      assert.ok(error instanceof InputError, `${name} (${change}): ${error.stack}`);
      assert.match(error.message, new RegExp(`^Cannot read .*${name}: [^\n]+$`));
      outcomes.refused++;
    }
    assert.ok(performance.now() - start < 2000, `${name} (${change}) was slow`);
  }
  assert.ok(outcomes.drawn > 50 && outcomes.refused > 50, JSON.stringify(outcomes));
});
