// A three.js scene under either sun.
// @ts-types="@types/three/webgpu"
import * as THREE from "three/webgpu";
import type { Camera } from "../../../src/cascades/frustum.ts";
import { Canvas } from "../canvas.ts";
import { AMBIENT, type Rig, type Setup, SKY } from "../peer.ts";
import type { Sun, ThreeChoice } from "./lights.ts";
import { addMeshes } from "./meshes.ts";
import { nextFrame, openRenderer } from "./renderer.ts";

const SIDES = { back: THREE.BackSide, front: THREE.FrontSide, both: THREE.DoubleSide };

function cameraOf(
  { cameras: [{ fov, ortho, near, far }], size: [width, height] }: Pick<Setup, "cameras" | "size">,
): THREE.Camera {
  if (ortho === undefined) return new THREE.PerspectiveCamera(fov, width / height, near, far);
  const y = ortho / 2, x = y * width / height;
  return new THREE.OrthographicCamera(-x, x, y, -y, near, far);
}

function aim(camera: THREE.Camera, { eye, target, up }: Camera): void {
  camera.position.set(...eye);
  camera.up.set(...up!);
  camera.lookAt(...target);
}

export async function openRig(setup: Setup, sun: Sun, first: ThreeChoice, mask: boolean): Promise<Rig<ThreeChoice>> {
  const canvas = new Canvas(setup.gpu.device, setup.size);
  const renderer = await openRenderer(canvas);
  renderer.shadowMap.type = first.filter === "pcf" ? THREE.PCFShadowMap : THREE.BasicShadowMap;
  renderer.setClearColor(mask ? 0xffffff : new THREE.Color(...SKY));

  const scene = new THREE.Scene();
  const camera = cameraOf(setup);
  const { light } = sun;
  scene.matrixAutoUpdate = false;
  const materials = addMeshes(scene, setup.batches, first.instancing, mask);
  // Lambert's term is divided by π.
  light.intensity = mask ? 1 : Math.PI;
  light.position.set(...setup.sun).negate();
  light.castShadow = true;
  light.shadow.mapSize.setScalar(setup.mapSize);
  scene.add(light);
  if (!mask) scene.add(new THREE.AmbientLight(0xffffff, AMBIENT * Math.PI));

  let cascades = 0;
  scene.onAfterRender = (_renderer, _scene, from) => cascades += Number(from !== camera);

  function adjust(choice: ThreeChoice): void {
    sun.adjust(choice);
    for (const material of materials) {
      material.shadowSide = material.side === THREE.DoubleSide ? THREE.DoubleSide : SIDES[choice.casterFaces];
    }
  }
  adjust(first);

  return {
    canvas,
    settleFrames: 1,
    adjust,
    draw(view) {
      aim(camera, view);
      cascades = 0;
      nextFrame();
      renderer.render(scene, camera);
      return cascades;
    },
    async [Symbol.asyncDispose]() {
      light.dispose();
      await renderer.dispose();
      canvas.getContext().unconfigure();
    },
  };
}
