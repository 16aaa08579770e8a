import assert from "node:assert/strict";
import { InputError } from "../../src/errors.ts";
import { viewOf } from "../../src/views/views.ts";
import { read } from "../gltf/builder.ts";
import { mutants } from "../gltf/mutants.ts";
import { rendererOf } from "../support/gpu.ts";

Deno.test("every damaged glTF gives an image or a clear error", async () => {
  let drawn = 0, refused = 0;
  for await (const { name, bytes, change } of mutants(11, 400)) {
    try {
      const scene = await read({ [name]: bytes });
      using renderer = await rendererOf(scene, { preset: drawn % 2 ? "exact" : "balanced", mapSize: 32 }, [24, 16]);
      const { rgba } = await renderer.picture(viewOf(scene, { time: 0.5 }));
      assert.ok(rgba.every((value, i) => i % 4 < 3 || value === 255), change);
      drawn++;
    } catch (error) {
      assert.ok(error instanceof InputError, `${change}: ${error.stack}`);
      refused++;
    }
  }
  assert.ok(drawn > 40 && refused > 40, `${drawn} drawn, ${refused} refused`);
});
