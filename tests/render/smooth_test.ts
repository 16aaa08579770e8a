// Shadows on surfaces whose normals are smoother than their triangles.
import assert from "node:assert/strict";
import { traceTruth } from "../../src/render/reference.ts";
import { differing, maskOf, rendererOf, truthOf } from "../support/gpu.ts";
import { CUBE, hills, sceneOf, sphere, viewFrom } from "../support/scenes.ts";

const AT_BALL = viewFrom({ eye: [0, 1, 5], target: [0, 0, 0], fov: 30 }, [-0.8, -0.5, 0.15]);

Deno.test("light ends on a coarse sphere just as it does with no shadows, in the truth and in each preset", async () => {
  const ball = sphere();
  using bare = await rendererOf(sceneOf([[{ ...ball, casts: false }, [0, 0, 0]]]));
  const smooth = (await bare.picture(AT_BALL)).rgba;
  // Across the middle of the ball, no pixel is much brighter than the next.
  const { width, height } = await bare.picture(AT_BALL);
  for (let y = height / 2 - 25; y < height / 2 + 25; y++) {
    for (let x = width / 2 - 25; x < width / 2 + 25; x++) {
      const at = 4 * (y * width + x);
      assert.ok(Math.abs(smooth[at] - smooth[at + 4]) < 8, `a step at ${x},${y}`);
    }
  }
  for (const preset of ["balanced", "fast", "exact", "textbook"]) {
    using renderer = await rendererOf(sceneOf([[ball, [0, 0, 0]]]), { preset });
    assert.ok(differing((await renderer.picture(AT_BALL)).rgba, smooth, 6) < 0.05, preset);
    assert.ok(differing((await traceTruth(renderer.stage, AT_BALL)).lit.rgba, smooth, 6) < 0.02);
  }
});

Deno.test("a sphere in another's shadow gets no light where its own would end", async () => {
  const scene = sceneOf([[sphere(), [0, 0, 0]], [CUBE, [6, -5, 0], [1, 20, 8]]]);
  using renderer = await rendererOf(scene);
  using night = await rendererOf(sceneOf([[sphere(), [0, 0, 0]], [CUBE, [0, -50, 0], [100, 100, 100]]]));
  assert.equal(differing((await renderer.picture(AT_BALL)).rgba, (await night.picture(AT_BALL)).rgba, 1), 0);
});

Deno.test("auto bias draws no lines along the triangles of lit hills", async () => {
  const scene = sceneOf([[hills(), [0, 0, 0]]]);
  const view = viewFrom({ eye: [0, 16, 40], target: [0, 0, 5], far: 200 }, [-0.7, -0.6, 0.1]);
  const size = [384, 216];
  const { visibility, scored } = await truthOf(scene, view, 0, size);
  const darkened = async (scene, filter) =>
    (await maskOf(scene, view, { fit: "stable", filter, mapSize: 512 }, size))
      .filter((value, i) => scored[i] && visibility[i] === 255 && value < 240).length;
  // Without normals nothing tells of the folds, which shows that the view has them.
  const faceted = sceneOf([[{ ...hills(), normals: undefined }, [0, 0, 0]]]);
  for (const filter of ["pcf3", "pcf7"]) {
    const [smooth, lined] = [await darkened(scene, filter), await darkened(faceted, filter)];
    assert.ok(lined > 200 && smooth < lined / 5, `${filter}: ${smooth} against ${lined}`);
  }
});
