import assert from "node:assert/strict";
import { gridFloor } from "../../src/scene/ground.ts";
import { rendererOf, SIZE, untrue } from "../support/gpu.ts";
import { courtyard, CUBE, cube, cutOut, ground, sceneOf, square, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

const FROM_ABOVE = { eye: [0, 5, 0], target: [0, 0, 0], ortho: 1 };
const WHITE = [1, 1, 1, 1];
const linear = (byte) => byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;

/** Draws a 32×32 image, and gives a reader of its pixels' linear colours. */
async function look(items, camera = FROM_ABOVE, sun = [1, -1, 0]) {
  using renderer = await rendererOf(sceneOf(items), { mapSize: 256 }, [32, 32]);
  const { rgba } = await renderer.picture(viewFrom(camera, sun));
  return (x = 16, y = 16) => [...rgba.subarray(4 * (32 * y + x)).subarray(0, 3)].map(linear);
}
const near = (a, b, tolerance = 0.012) =>
  assert.ok(a.every((value, i) => Math.abs(value - b[i]) < tolerance), `${a} is not ${b}`);
const flat = (material, rest = {}) => [{ ...square(material), ...rest }, [0, 0, 0]];

Deno.test("a shadow takes away diffuse and specular light, and leaves the ambient", async () => {
  const glossy = flat({ color: [0.2, 0.2, 0.2, 1], roughness: 0 });
  const roof = [CUBE, [0, 9, 0], [9, 1, 9]];
  const down = [0, -1, 0];
  const [lit, shaded] = [(await look([glossy], FROM_ABOVE, down))(), (await look([glossy, roof], FROM_ABOVE, down))()];
  const night = (await look([glossy], FROM_ABOVE, [0, 1, 0]))();
  const matte = (await look([flat({ color: [0.2, 0.2, 0.2, 1], roughness: 1 })], FROM_ABOVE, down))();
  near(shaded, night, 1e-9);
  assert.ok(shaded[0] > 0.02 && matte[0] > 3 * shaded[0] && lit[0] > 2 * matte[0]);
});

Deno.test("the frame is in sRGB: decoded, light follows the colour and the sun's cosine", async () => {
  const sunlight = async (grey, sun) => {
    const items = [flat({ color: [grey, grey, grey, 1], roughness: 1 })];
    return (await look(items, FROM_ABOVE, sun))()[0] - (await look(items, FROM_ABOVE, [0, 1, 0]))()[0];
  };
  // The difference between two colours leaves the highlight out.
  const diffuse = async (sun) => await sunlight(0.8, sun) - await sunlight(0.2, sun);
  near([await diffuse([Math.sqrt(3), -1, 0])], [await diffuse([0, -1, 0]) / 2], 0.015);
});

Deno.test("textures are sRGB with v downward, and multiply the material's and the vertices' colours", async () => {
  const rgba = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 188, 188, 188, 255);
  const textured = await look([flat({ color: WHITE, texture: { width: 2, height: 2, rgba, nearest: true } })]);
  const plain = async (color, rest) => (await look([flat({ color: [...color, 1] }, rest)]))();
  near(textured(8, 8), await plain([1, 0, 0]));
  near(textured(24, 8), await plain([0, 1, 0]));
  near(textured(8, 24), await plain([0, 0, 1]));
  near(textured(24, 24), await plain([0.503, 0.503, 0.503]));
  near(await plain([1, 0.5, 1], { colors: new Float32Array(16).fill(0.5) }), await plain([0.5, 0.25, 0.5]));
});

Deno.test("mipmaps turn a fine chequerboard into its mean in linear light", async () => {
  const rgba = new Uint8Array(4 * 250 * 250).map((_, i) =>
    i % 4 === 3 || ((i >> 2) + Math.floor(i / 1000)) % 2 ? 255 : 0
  );
  const pixel = await look([flat({ color: WHITE, texture: { width: 250, height: 250, rgba } })]);
  for (const x of [3, 10, 21]) near(pixel(x, x + 1), (await look([flat({ color: [0.5, 0.5, 0.5, 1] })]))());
});

Deno.test("the back of a surface shows only if its material is double-sided, and is lit from its own side", async () => {
  const sky = (await look([]))();
  const normals = (y) => ({ normals: Float32Array.from({ length: 12 }, (_, i) => i % 3 === 1 ? y : 0) });
  const back = async (doubleSided) =>
    (await look([[{ ...square({ color: WHITE, doubleSided }, true), ...normals(-1) }, [0, 0, 0]]]))();
  near(await back(false), sky);
  near(await back(true), (await look([flat({ color: WHITE }, normals(1))]))());
});

Deno.test("normals follow mirrored and uneven scales", async () => {
  // Stretched to twice its width, a normal at 45° leans to (1, 2, 0); mirrored, to (-1, 2, 0).
  const leaning = (
    normal,
    scale,
  ) => [{ ...square(), normals: Float32Array.from({ length: 12 }, (_, i) => normal[i % 3]) }, [0, 0, 0], scale];
  near((await look([leaning([1, 1, 0], [2, 1, 1])]))(), (await look([leaning([1, 2, 0])]))());
  near((await look([leaning([1, 1, 0], [-2, 1, 1])]))(), (await look([leaning([-1, 2, 0])]))());
});

Deno.test("a camera inside a double-sided box sees its walls, and one cut-out shows what is behind it", async () => {
  const inside = await look([[cube({ color: [1, 0, 0, 1], doubleSided: true }), [0, -5, 0], [20, 20, 20]]], {
    eye: [0, 0, 0],
    target: [0, 0, -1],
  });
  assert.ok(inside()[0] > 0.1 && inside()[2] < 0.02);
  const holed = await look([flat(cutOut(2, (x) => x === 0))]);
  near(holed(24, 16), (await look([]))());
  near(holed(8, 16), (await look([flat({ color: WHITE })]))());
});

Deno.test("grid lines are darker than the floor, and fade to an even tone where they are finer than a pixel", async () => {
  const close = await look([[gridFloor(9, 1), [1 / 64, 0, 0.5]]]);
  const far = await look([[gridFloor(9, 0.0021), [0, 0, 0]]]);
  assert.ok(close(16, 16)[0] < 0.8 * close(8, 16)[0]);
  for (let x = 0; x < 32; x++) near(far(x, 5), far(0, 0), 0.02);
});

Deno.test("occlusion culling leaves the image as the CPU traces it", async () => {
  // Enough hidden boxes for the test to be used; a wall with a gap hides most of them.
  const walls = [[CUBE, [-4.5, 0, 5], [8, 6, 0.3]], [CUBE, [4.5, 0, 5], [8, 2.5, 0.3]]];
  const size = [96, 64];
  const crowd = Array.from(
    { length: 90 },
    (_, i) => [CUBE, [i % 10 * 3 - 14, 0, -3 * Math.floor(i / 10)], [1, 1 + i % 7, 1], i],
  );
  const scene = sceneOf([ground(), ...walls, ...crowd]);
  const view = viewFrom({ eye: [0.3, 2, 11], target: [0, 2, 0] }, [0.6, -0.7, -0.4]);
  const truth = traceOnCpu(scene, view, size);
  for (const instancing of ["on", "off"]) {
    using renderer = await rendererOf(scene, { filter: "exact", instancing }, size);
    const mask = await renderer.mask(view);
    if (instancing === "on") {
      assert.equal(renderer.stage.cameraDraws, 3, "boxes before and after the test, and the ground");
    }
    assert.ok(await untrue(mask, truth, "scored") < 0.05 && judge(mask.visibility, truth).wrong < 0.05);
  }
});

Deno.test("the debug views show one tint for each cascade, the maps in grey, and coarse texels in orange", async () => {
  using renderer = await rendererOf(courtyard(), { cascades: 3, mapSize: 32 });
  const { cascade, scored } = await renderer.mask(viewFrom());
  const pixels = [...scored.keys()].filter((i) => scored[i]);
  const strongest = ({ rgba }, i) => [0, 1, 2].reduce((a, b) => rgba[4 * i + b] > rgba[4 * i + a] ? b : a);
  const tinted = await renderer.relight("cascades");
  const texels = await renderer.relight("texels");
  assert.equal(new Set(pixels.map((i) => cascade[i])).size, 3);
  assert.ok(pixels.every((i) => strongest(tinted, i) === cascade[i]));
  assert.equal(strongest(texels, SIZE[0] * (SIZE[1] - 2) + 90), 0);
  const { rgba } = await renderer.relight("maps");
  assert.ok(rgba.every((value, i) => i % 4 > 1 || value === rgba[i + 1]) && new Set(rgba).size > 20);
});
