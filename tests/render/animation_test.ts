// Scenes that change from frame to frame on one stage, as they do in a bench.
import assert from "node:assert/strict";
import { crowd } from "../../src/demos/crowd/crowd.ts";
import { resolveConfig } from "../../src/engines/config.ts";
import { placeAt } from "../../src/geometry/transform.ts";
import { traceTruth } from "../../src/render/reference.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { Stage } from "../../src/render/stage.ts";
import { frozenAt, shownAt } from "../../src/scene/animation.ts";
import { viewOf } from "../../src/views/views.ts";
import { CLEAN } from "../engines/clean.ts";
import { bentBy, column, posed, withMorphs } from "../shadows/changes/meshes.ts";
import { differing, gpu, maskOf, rendererOf, SIZE, truthOf, untrue } from "../support/gpu.ts";
import { CUBE, ground, sceneOf, sphere, SQUARE, viewFrom } from "../support/scenes.ts";
import { judge, traceOnCpu } from "../support/tracer.ts";

const REST = withMorphs(column(), (x, _y, z) => [x, 0, z]);
const poseAt = (time) => ({ joints: bentBy([0, 0.4 * time, 0.5 * time]), weights: [time] });
const standing = (mesh) => sceneOf([ground(), [mesh, [0, 0, 3], [3, 3, 3]]]);

Deno.test("the camera, the truth, the maps and an engine's model all follow a pose", async () => {
  const { skin: _skin, morphs: _morphs, ...still } = REST;
  using stage = new Stage(gpu, standing({ ...still, animation: { rest: REST, poseAt } }), SIZE);
  using owner = new DisposableStack();
  const renderers = [];
  for (const config of [{ preset: "exact" }, {}, { engine: "babylon", set: CLEAN.babylon }]) {
    renderers.push(owner.use(await Renderer.create(stage, resolveConfig(config))));
  }
  for (const time of [0, 1, 2]) {
    const view = viewFrom({}, undefined, time);
    const truth = traceOnCpu(standing(posed(REST, poseAt(time))), view, SIZE);
    assert.ok(await untrue((await traceTruth(stage, view)).mask, truth) < 0.03);
    for (const renderer of renderers) {
      const { wrong, stray, shadow } = judge((await renderer.mask(view)).visibility, truth);
      assert.ok(wrong < 0.5 && stray < 0.05 && shadow > 0.8, JSON.stringify({ time, wrong, stray, shadow }));
    }
  }
});

Deno.test("posed normals shade a mesh as baked ones do, under uneven and mirrored joints", async () => {
  const ball = sphere();
  const weights = Float32Array.from({ length: ball.positions.length / 3 }, () => 1);
  const rest = { ...ball, skin: { joints: new Uint8Array(weights.length), weights } };
  for (const width of [2, -2]) {
    const joints = [width, 0.5, 0, 0, 0, 1, 0, 0, 0, 0, 0.5, 0, 0, 1.5, 0, 1];
    const lying = sceneOf([ground(), [{ ...ball, animation: { rest, poseAt: () => ({ joints }) } }, [0, 0, 3]]]);
    const rigid = sceneOf([ground(), [ball, [width, 0, 0, 0, 0.5, 1, 0, 1.5, 0, 0, 0.5, 3]]]);
    const pictures = [];
    for (const scene of [lying, rigid, frozenAt(lying, 0)]) {
      using renderer = await rendererOf(scene, { preset: "exact" });
      pictures.push((await renderer.picture(viewFrom())).rgba);
    }
    for (const picture of pictures.slice(1)) assert.ok(differing(pictures[0], picture, 2) < 0.05);
  }
});

/** A scene in which the first instances are at `placingsAt(time)`, and the same one as if it had been loaded at a time. */
function growing(meshes, placingsAt, rest) {
  const at = (time, more) => sceneOf([...meshes.map((mesh, i) => [mesh, placingsAt(time)[i]]), ...rest], more);
  const motion = {
    instances: Uint32Array.from(meshes.keys()),
    transformsAt: (time) => Float64Array.from(placingsAt(time).flat()),
  };
  return { moving: at(0, { motion }), at };
}

async function assertAsIfLoaded({ moving, at }, camera, settings) {
  const view = (time) => viewFrom(camera, [-1, -0.7, 0.3], time);
  using renderer = await rendererOf(moving, settings);
  await renderer.mask(view(0));
  const { visibility } = await renderer.mask(view(1));
  assert.ok(differing(visibility, await maskOf(at(1), view(1), settings), 64) < 0.02);
  const { wrong, shadow } = judge(visibility, { ...await truthOf(at(1), view(1)), size: SIZE });
  assert.ok(wrong < 1 && shadow > 2, `${wrong}% wrong of ${shadow}%`);
}

Deno.test("a slope that grows a thousand times does not shade itself", async () => {
  const slope = {
    ...SQUARE,
    positions: SQUARE.positions.map((value, i, all) =>
      2e4 * (i % 3 === 1 ? 0.2 * all[i - 1] + 0.1 * all[i + 1] : value)
    ),
  };
  const sizeAt = (time) => Array(3).fill(time > 0 ? 1 : 1e-3);
  const scene = growing([slope], (time) => [placeAt([-7000, -2100, -7000], sizeAt(time))], [[CUBE, [0, -1, 0], [
    0.2,
    1.2,
    0.2,
  ]]]);
  await assertAsIfLoaded(scene, { eye: [0.7, 0.8, 0.7], target: [0, 0, 0], fov: 30 }, {});
});

Deno.test("a building is no outlier once the specks beside it have grown", async () => {
  const placingsAt = (time) =>
    [0, 1, 2].map((i) => placeAt([i * (time || 1e-4) - time, 0, 0], Array(3).fill(time ? 0.2 : 1e-4)));
  const scene = growing([CUBE, CUBE, CUBE], placingsAt, [ground(400), [CUBE, [2, 0, -7], [6, 4, 4]]]);
  await assertAsIfLoaded(scene, { eye: [0, 1, 1.2], target: [0, 0.5, -2] }, { preset: "textbook", mapSize: 512 });
});

Deno.test("the crowd's figures come and go, and keeping the square apart redraws only them", async () => {
  const scene = crowd(40);
  const counts = [0, 10, 20, 30, 40].map((time) => shownAt(scene, time).length);
  assert.ok(new Set(counts).size > 1 && Math.min(...counts) > scene.instanceMeshes.length - 15);
  const settings = { fit: "stable", cascades: 1, mapSize: 512, shadowDistance: 60 };
  using kept = await rendererOf(scene, { ...settings, cache: "still" });
  const triangles = [];
  for (const time of [0, 5, 10, 20, 30]) {
    const view = viewOf(scene, { camera: "overview", time });
    const { visibility } = await kept.mask(view);
    triangles.push((await kept.shadows.readStats())[0].triangles);
    if (time === 30) assert.ok(differing(visibility, await maskOf(frozenAt(scene, time), view, settings), 64) < 0.05);
  }
  const perFigure = scene.meshes.at(-1).indices.length / 3;
  assert.ok(triangles[0] > 40 * perFigure + 10_000 && triangles.at(-1) % perFigure === 0, `${triangles}`);
});
