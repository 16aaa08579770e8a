// A program written against the second release. It uses all that the release added, and must never need a change.
import * as sundial from "@sundial/sundial";
import type * as shadows from "@sundial/sundial/shadows";

const glow: shadows.Texture = { width: 1, height: 1, rgba: Uint8Array.of(255, 128, 0, 255) };
const material: shadows.Material = {
  name: "lamp",
  color: [1, 1, 1, 1],
  unlit: false,
  emissive: [0.1, 0.1, 0.1],
  emissiveTexture: glow,
};
const square: shadows.Mesh = {
  positions: Float32Array.of(-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
  uvs: new Float32Array(8),
  material,
  casts: true,
  receives: true,
  deforms: false,
};
const roofAt = (x: number) => [0.25, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.25, 0, x, 0.5, 0, 1];
const scene: sundial.Scene = {
  name: "roofs",
  ...sundial.placeMeshes([
    { mesh: square },
    { mesh: square, matrix: roofAt(0) },
    { mesh: { ...square, casts: false, receives: false }, matrix: roofAt(1.25) },
  ]),
};
const view: sundial.DrawOptions = {
  eye: [0, 3, 0],
  target: [0, 0, 0],
  ortho: 2,
  near: 0.1,
  far: 10,
  sun: [-1, -1, 0],
  size: [32, 32],
};

/** Loads the yard with every option that changes a scene. */
export async function loadWithPath(): Promise<sundial.Scene> {
  const keys: sundial.CameraPath["keys"] = [{ time: 0, eye: [3, 4, 10], target: [0, 1, 0], fov: 55 }, {
    eye: [5, 4, 9],
  }];
  const path: sundial.CameraPath = { keys, fov: 50, near: 0.1, far: 100, sun: [-1, -2, -1] };
  const options: sundial.LoadOptions = { up: "y", hide: [], skipCaster: [], keepCaster: [], skipReceiver: [], path };
  return await sundial.loadScene("yard", options);
}

/** Draws, measures and tunes a floor under two roofs, of which one casts, seen from above at 16 pixels a unit. */
export async function useLibrary() {
  const settings: Partial<sundial.Settings> = { mapSize: 128, cascades: 1, cache: "still", casterFaces: "both" };
  const own: sundial.Measurement = await sundial.measure(scene, { ...view, settings });
  const budget: sundial.Budget = { maxFlip: 0.9 };
  const tuning: sundial.Tuning = await sundial.tune(scene, { ...view, settings, ...budget, trials: 1 });

  const engine: sundial.EngineName = "three-sun";
  const options: sundial.EngineOptions = { ...view, engine, set: { mapSize: 128, shadowSide: "double", bias: -0.01 } };
  const frames = [await sundial.render(scene, { ...view, settings }), await sundial.render(scene, options)];
  const modelled: sundial.Measurement<sundial.EngineSettings> = await sundial.measure(scene, options);
  const search = { ...options, budgetMb: 1, trials: 1, maxFlicker: 50 };
  const tuned: sundial.EngineTuning = await sundial.tune(scene, search);
  const { winner, defaults, check } = tuned;
  const figures: number[] = [
    ...[own, modelled].flatMap(({ flip, shadowMs, intervalMs }) => [flip, shadowMs, ...intervalMs!]),
    ...[tuning.winner, winner, defaults, check, check.defaults].flatMap((t) => [t.flip, t.frameMs, t.shadowBytes]),
    ...[tuned.allowedFlicker, tuned.trials, tuned.warnings.length],
  ];
  return {
    masks: frames.map(({ mask }) => mask),
    figures,
    settings: [modelled.settings, winner.settings],
    models: [modelled.model!, tuned.model],
    withinBudget: [tuning.withinBudget, tuned.withinBudget, check.withinBudget],
    snippets: tuned.snippets,
  };
}
