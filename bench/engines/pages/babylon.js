// Babylon.js under WebGL, in its usual left-handed scene.

import * as B from "@babylonjs/core";
import { nextFrame, paste, pixelsOf } from "./frame.js";

/** The loader mirrors a level in x. */
const vector = ([x, y, z]) => new B.Vector3(-x, y, z);

/** The depth bounds reach the CPU this many frames after they are drawn, or fewer. */
const FRAMES = 5;

export async function draw({ camera: { eye, target, up, fov, ortho, near, far }, sun, size: [width, height] }) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const scene = new B.Scene(new B.Engine(canvas, false));
  scene.clearColor = new B.Color4(1, 1, 1, 1);
  const camera = new B.FreeCamera("camera", vector(eye), scene);
  Object.assign(camera, { fov: fov * Math.PI / 180, minZ: near, maxZ: far, upVector: vector(up) });
  camera.setTarget(vector(target));
  if (ortho) {
    const [x, y] = [ortho / 2 * width / height, ortho / 2];
    Object.assign(camera, {
      mode: B.Camera.ORTHOGRAPHIC_CAMERA,
      orthoLeft: -x,
      orthoRight: x,
      orthoTop: y,
      orthoBottom: -y,
    });
  }
  const light = new B.DirectionalLight("sun", vector(sun), scene);
  light.intensity = 3;
  await B.AppendSceneAsync("/level.glb", scene);
  // The other engines do not filter anisotropically by default, and it can take a software adapter minutes.
  for (const texture of scene.textures) texture.anisotropicFilteringLevel = 1;

  await paste({ scene, light });

  await scene.whenReadyAsync(true);
  for (let frame = 0; frame < FRAMES; frame++) {
    await nextFrame();
    scene.getEngine().beginFrame();
    scene.render();
    scene.getEngine().endFrame();
  }
  return pixelsOf(canvas);
}
