// three.js's two kinds of cascaded sun.
// @ts-types="@types/three/webgpu"
import * as THREE from "three/webgpu";
// @ts-types="@types/three/addons/csm/CSMShadowNode.js"
import { CSMShadowNode } from "three/addons/csm/CSMShadowNode.js";
// @ts-types="@types/three/addons/lights/SunLight.js"
import { SunLight } from "three/addons/lights/SunLight.js";
// @ts-types="@types/three/addons/lights/SunLightNode.js"
import { SunLightNode } from "three/addons/lights/SunLightNode.js";
import { frustumOf, sliceCorners } from "../../../src/cascades/frustum.ts";
import { boxAround, diagonalOf } from "../../../src/cascades/vector.ts";
import { type Settings, SundialShadowNode } from "../../../src/three/mod.ts";
import type { Setup } from "../peer.ts";

export type ThreeChoice = {
  /** Only for CSMShadowNode: SunLight's is always 0.5. */
  lambda?: number;
  shadowDistance: number;
  casterFaces: "back" | "front" | "both";
  /** Added to the receiver's depth, which runs from 0 to 1. */
  bias: number;
  /** In world units. */
  normalBias: number;
  filter: "pcf" | "basic";
  /** Of the PCF taps, in texels. */
  radius: number;
  instancing: boolean;
};

export interface Sun {
  light: THREE.Light & { shadow: THREE.LightShadow };
  adjust(choice: ThreeChoice): void;
}

/** The node leaves the depth range of its maps alone, so it is made to hold the margin and any slice. */
export function csmDepthOf({ extent, size, cameras: [camera] }: Setup): number {
  return extent + diagonalOf(boxAround(sliceCorners(frustumOf(camera, size[0] / size[1]), camera.near, camera.far)));
}

export const sunNearOf = ({ extent }: Setup): number => 1e-3 * extent;

export function csmSun(setup: Setup): Sun {
  const { cascades, extent } = setup;
  const light = new THREE.DirectionalLight();
  let lambda = 0;
  const node = light.shadow.shadowNode = new CSMShadowNode(light, {
    cascades,
    lightMargin: extent,
    // The built-in blend of uniform and logarithmic splits has a fixed λ.
    mode: "custom",
    customSplitsCallback(count: number, near: number, far: number, breaks: number[]): void {
      for (let i = 1; i <= count; i++) {
        const share = i / count;
        breaks.push(((1 - lambda) * (near + (far - near) * share) + lambda * near * (far / near) ** share) / far);
      }
    },
  });
  Object.assign(light.shadow.camera, { near: 0, far: csmDepthOf(setup) });
  return {
    light,
    adjust({ bias, normalBias, radius, shadowDistance, ...choice }) {
      [lambda, node.maxFar] = [choice.lambda!, shadowDistance];
      // The first frame copies the light's shadow for each cascade, with a bias that grows from one to the next.
      Object.assign(light.shadow, { bias, normalBias, radius });
      node.lights.forEach(({ shadow }, i) => Object.assign(shadow!, { bias: bias * (i + 1), normalBias, radius }));
      if (node.camera) node.updateFrustums();
    },
  };
}

/** Sundial's own node, which has nothing to adjust. Like the peers, it draws every map in every frame. */
export function sundialSun(settings: Partial<Settings>): Sun & { ready(): Promise<void> } {
  const light = new THREE.DirectionalLight();
  const node = light.shadow.shadowNode = new SundialShadowNode(light, { ...settings, cache: "off" });
  return { light, adjust() {}, ready: () => node.ready };
}

export function sunLight(setup: Setup): Sun {
  SunLight.registerNode(SunLightNode);
  const light = new SunLight();
  light.shadow.camera.near = sunNearOf(setup);
  return {
    light,
    adjust({ bias, normalBias, radius, shadowDistance }) {
      Object.assign(light.shadow, { bias, normalBias, radius });
      light.shadow.camera.far = shadowDistance;
    },
  };
}
