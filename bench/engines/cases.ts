// The settings that each model is compared at: the defaults, and others that between them move every parameter.
import type { Camera } from "../../src/cascades/frustum.ts";
import type { EngineName } from "../../src/engines/engines.ts";
import { rounded } from "../../src/engines/model/knobs.ts";
import type { Values } from "../../src/engines/parameters.ts";

/** Distances go by the camera's far plane, so that they suit a scene in any units. */
export function casesFor({ far, target }: Pick<Camera, "far" | "target">): Partial<Record<EngineName, Values[]>> {
  const share = (part: number) => rounded(part * far, 2);
  const box = {
    target: target.map((at) => rounded(at)),
    distance: share(1),
    left: share(-0.2),
    right: share(0.25),
    bottom: share(-0.15),
    top: share(0.2),
    far: share(2),
  };
  return {
    "three-directional": [
      {},
      { ...box, mapSize: 2048, shadowSide: "double", bias: -0.0003, normalBias: share(0.0004), radius: 2 },
      { ...box, mapSize: 1000, near: share(0.95), type: "basic", shadowSide: "back", bias: 0.0001 },
      { ...box, mapSize: 1024, renderer: "webgpu", shadowSide: "front", bias: -0.0005, normalBias: share(0.0008) },
    ],
    "three-csm-webgl": [
      {},
      {
        cascades: 4,
        shadowMapSize: 1024,
        maxFar: share(0.6),
        lightFar: share(4),
        lightMargin: share(1),
        shadowSide: "double",
        shadowBias: -0.00003,
        normalBias: share(0.0002),
        biasByWidth: true,
      },
      {
        breaks: [0.08, 0.3],
        fade: true,
        shadowMapSize: 700,
        maxFar: share(0.3),
        lightNear: 2,
        lightFar: 200 + share(2),
        shadowSide: "front",
        shadowBias: -0.0005,
        radius: 2.5,
      },
      { mode: "logarithmic", cascades: 2, type: "basic", shadowSide: "back", shadowBias: 0.00002 },
    ],
    "three-csm": [
      {},
      {
        cascades: 4,
        mapSize: 1024,
        maxFar: share(0.6),
        far: share(4),
        lightMargin: share(1),
        bias: -0.00004,
        normalBias: share(0.0003),
      },
      {
        breaks: [0.08, 0.3],
        fade: true,
        maxFar: share(0.5),
        near: 1,
        far: share(3),
        shadowSide: "front",
        bias: -0.0002,
        radius: 2.5,
      },
      {
        mode: "logarithmic",
        cascades: 2,
        mapSize: 2048,
        far: share(3),
        type: "basic",
        shadowSide: "back",
        bias: 0.00002,
      },
    ],
    "three-sun": [
      {},
      { mapSize: 1448, far: share(0.6), bias: -0.0001, normalBias: share(0.0005) },
      {
        mapSize: 600,
        far: share(0.2),
        near: 2,
        shadowSide: "double",
        bias: -0.001,
        normalBias: share(0.001),
        radius: 3,
      },
      { mapSize: 2048, type: "basic", shadowSide: "back", bias: 0.0001 },
      // At this size the engine draws its tiles a texel away from where it reads them.
      { mapSize: 900, far: share(0.5), shadowSide: "double", bias: -0.001, normalBias: share(0.0008) },
      {
        mapSize: 900,
        far: share(0.5),
        shadowSide: "double",
        bias: -0.001,
        normalBias: share(0.0008),
        renderer: "webgl",
      },
    ],
    "babylon": [
      {},
      { lambda: 0.8, bias: 0.003, filteringQuality: "medium", shadowMaxZ: share(0.6) },
      {
        numCascades: 3,
        mapSize: 1536,
        autoCalcDepthBounds: true,
        bias: 0.001,
        normalBias: share(0.0001),
        filteringQuality: "low",
        cascadeBlendPercentage: 0,
      },
      {
        numCascades: 2,
        stabilizeCascades: true,
        depthClamp: false,
        forceBackFacesOnly: true,
        shadowMaxZ: share(0.3),
        cascadeBlendPercentage: 0.4,
        frustumEdgeFalloff: 0.5,
      },
    ],
    "playcanvas": [
      {},
      {
        numCascades: 4,
        shadowResolution: 2048,
        shadowDistance: share(0.6),
        cascadeDistribution: 0.8,
        shadowBias: 0.25,
      },
      {
        numCascades: 3,
        shadowResolution: 3000,
        shadowDistance: share(0.4),
        cascadeBlend: 0.2,
        shadowType: "pcf1_16f",
        shadowBias: 0.15,
      },
      {
        numCascades: 2,
        shadowDistance: share(0.2),
        shadowType: "pcf5",
        shadowBias: 0.3,
        normalOffsetBias: Math.min(share(0.0005), 1),
      },
    ],
    "godot-compat": [
      {},
      {
        size: 2048,
        directional_shadow_max_distance: share(0.6),
        directional_shadow_split_1: 0.05,
        directional_shadow_split_2: 0.15,
        directional_shadow_split_3: 0.4,
        shadow_bias: 2,
        shadow_normal_bias: 1.2,
        soft_shadow_filter_quality: 1,
        directional_shadow_fade_start: 0.95,
      },
      {
        "directional_shadow_mode": 2,
        "directional_shadow_split_1": 0.25,
        "directional_shadow_blend_splits": true,
        "directional_shadow_pancake_size": share(0.3),
        "16_bits": false,
        "shadow_normal_bias": 5,
        "soft_shadow_filter_quality": 4,
        "shadow_blur": 3,
      },
      {
        directional_shadow_mode: 1,
        size: 2048,
        directional_shadow_max_distance: share(0.2),
        directional_shadow_pancake_size: 0,
        shadow_reverse_cull_face: true,
        light_angular_distance: 5,
        soft_shadow_filter_quality: 3,
      },
    ],
  };
}
