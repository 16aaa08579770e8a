// three.js, under the renderer that the page's import map gives it.

import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { nextFrame, paste, pixelsOf } from "./frame.js";
import { Sun } from "./sun.js";
import { cameraOf } from "./three_camera.js";

export async function draw({ camera: view, sun, size }) {
  const renderer = new (THREE.WebGPURenderer ?? THREE.WebGLRenderer)();
  await renderer.init?.();
  if (renderer.backend?.isWebGLBackend) throw new Error("This browser has no WebGPU.");
  renderer.setSize(...size);
  const scene = new THREE.Scene();
  scene.background = new THREE.Color("white");
  const camera = cameraOf(view, size);
  const light = new Sun("white", 3);
  light.position.set(...sun).negate();
  scene.add(light, (await new GLTFLoader().loadAsync("/level.glb")).scene);

  await paste({ renderer, scene, camera, light });

  // Cascades are set up in the first frame, and are in place in the second.
  for (let frame = 0; frame < 2; frame++) {
    await nextFrame();
    renderer.render(scene, camera);
  }
  return pixelsOf(renderer.domElement);
}
