/** For each engine, parameters under which the tests' small scenes have neither acne nor leaks. */
export const CLEAN = {
  "three-directional": {
    ...{ mapSize: 3072, distance: 50, left: -24, right: 24, bottom: -24, top: 24, far: 200 },
    ...{ shadowSide: "front", normalBias: 0.02, bias: -0.0001 },
  },
  "three-csm-webgl": { shadowMapSize: 1024, maxFar: 60, shadowSide: "front", normalBias: 0.08, shadowBias: -0.00003 },
  "three-csm": {
    mapSize: 1024,
    maxFar: 60,
    shadowSide: "front",
    normalBias: 0.08,
    bias: -0.0001,
    fade: true,
    far: 600,
  },
  "three-sun": { mapSize: 2048, far: 60, shadowSide: "front", normalBias: 0.04, bias: -0.0002, radius: 0.5 },
  "babylon": {
    shadowMaxZ: 60,
    bias: 0.012,
    normalBias: 0.005,
    filteringQuality: "low",
    autoCalcDepthBounds: true,
  },
  "playcanvas": { numCascades: 4, shadowResolution: 2048, shadowDistance: 60, shadowBias: 0.3, cascadeBlend: 0.05 },
  "godot": { size: 2048, directional_shadow_max_distance: 60 },
  "godot-compat": { size: 2048, directional_shadow_max_distance: 60 },
  "bevy": { size: 1024, maximum_distance: 60 },
};
