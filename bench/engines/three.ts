// three.js itself, on Deno's WebGPU.
// @ts-types="@types/three/webgpu"
import * as THREE from "three/webgpu";
// @ts-types="@types/three/addons/lights/SunLight.js"
import { SunLight } from "three/addons/lights/SunLight.js";
// @ts-types="@types/three/addons/lights/SunLightNode.js"
import { SunLightNode } from "three/addons/lights/SunLightNode.js";
import { Canvas } from "../peers/canvas.ts";
import { addMeshes } from "../peers/three/meshes.ts";
import { nextFrame, openRenderer } from "../peers/three/renderer.ts";
import { aim, cameraOf } from "../peers/three/rig.ts";
import { type RealEngine, runModule, type Subject } from "./real.ts";

/** The first frame sets the cascades up, and the second has them in place. */
const FRAMES = 2;

export function openThree(subject: Subject, kind: "csm" | "sun"): RealEngine {
  const { gpu, size, batches, sun, cameras: [view] } = subject;
  SunLight.registerNode(SunLightNode);
  return {
    // Most of what a snippet sets is read once, so each gets a renderer of its own.
    mask: ([{ code }]) =>
      gpu.checked(async () => {
        const canvas = new Canvas(gpu.device, size);
        const renderer = await openRenderer(canvas);
        renderer.setClearColor(0xffffff);
        const scene = new THREE.Scene();
        addMeshes(scene, batches, true, true);
        const light = kind === "sun" ? new SunLight() : new THREE.DirectionalLight();
        light.position.set(...sun).negate();
        scene.add(light);
        const camera = cameraOf(subject);
        aim(camera, view);
        await runModule(code, { renderer, scene, light });
        for (let frame = 0; frame < FRAMES; frame++) {
          nextFrame();
          renderer.render(scene, camera);
        }
        const mask = await canvas.readGrey();
        light.dispose();
        await renderer.dispose();
        canvas.getContext().unconfigure();
        return mask;
      }),
    [Symbol.asyncDispose]: () => Promise.resolve(),
  };
}
