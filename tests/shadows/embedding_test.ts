import assert from "node:assert/strict";
import { InputError, placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { mat4 } from "wgpu-matrix";
import { drawSunlight } from "../../examples/own_renderer.ts";
import { readTexture } from "../../src/gpu/readback.ts";
import { gpu, SIZE } from "../support/gpu.ts";
import { courtyard, CUBE, flatten, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

Deno.test("the example renderer, on the public API alone, draws the shadows that the CPU traces", async () => {
  const truth = traceOnCpu(courtyard(), viewFrom(), SIZE);
  for (
    const [settings, wrong] of [[{}, 0.3], [{ fit: "stable", filter: "pcss", blend: 0.1 }, 0.5], [
      { preset: "exact" },
      0.03,
    ]]
  ) {
    const image = await gpu.checked(() =>
      drawSunlight(gpu.device, flatten(courtyard()), { ...viewFrom(), size: SIZE }, settings)
    );
    const score = judge((await readTexture(gpu.device, image)).filter((_, i) => i % 4 === 0), truth);
    assert.ok(score.wrong < wrong && score.stray === 0, JSON.stringify({ settings, score }));
  }
});

Deno.test("the shadow code declares no name but sunVisibility without the prefix", () => {
  using shadows = new ShadowPass(gpu.device, placeMeshes([{ mesh: CUBE }]), { preset: "exact" });
  const names = [...shadows.wgsl(2).matchAll(/^(?:@.*\) )?(?:fn|struct|const|alias|var(?:<.*?>)?) (\w+)/gm)].map((
    match,
  ) => match[1]);
  assert.ok(names.length > 30);
  assert.deepEqual(names.filter((name) => !name.startsWith("sundial_")), ["sunVisibility"]);
});

Deno.test("an instance that is moved out of the view leaves the maps", async () => {
  const geometry = placeMeshes([{ mesh: CUBE }, { mesh: CUBE, matrix: mat4.translation([1, 0, 1]) }]);
  using shadows = new ShadowPass(gpu.device, geometry, { fit: "tight", cascades: 1 });
  const triangles = async () => {
    const encoder = gpu.device.createCommandEncoder();
    shadows.encode(encoder, { ...viewFrom(), size: SIZE });
    gpu.device.queue.submit([encoder.finish()]);
    return (await shadows.readStats())[0].triangles;
  };
  assert.equal(await triangles(), 24);
  shadows.move(1, mat4.translation([500, 0, 500]));
  assert.equal(await triangles(), 12);
});

Deno.test("the samples fit without the view's depth, and bad settings, are refused with the fix", () => {
  const geometry = placeMeshes([{ mesh: CUBE }]);
  using shadows = new ShadowPass(gpu.device, geometry);
  assert.throws(
    () => shadows.encode(gpu.device.createCommandEncoder(), { ...viewFrom(), size: SIZE }),
    /viewDepth.*"stable"/,
  );
  assert.throws(() => new ShadowPass(gpu.device, geometry, { mapsize: 512 }), /Did you mean "mapSize"/);
  assert.throws(() => new ShadowPass(gpu.device, geometry, { mapSize: 9000 }), InputError);
});

Deno.test("the shadow pass depends on no package but wesl, and never mentions Deno", async () => {
  const entry = import.meta.resolve("@sundial/sundial/shadows");
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["info", "--json", entry] }).output();
  const { modules } = JSON.parse(new TextDecoder().decode(stdout));
  const local = modules.filter((module) => module.local);
  const others = modules.filter((module) => !module.local).map(({ specifier }) => specifier.replace(/@[\d.]+.*/, ""));
  assert.deepEqual(others.sort(), ["npm:/wesl"]);
  for (const { local: path } of local) assert.doesNotMatch(await Deno.readTextFile(path), /\bDeno\./, path);
});
