// react-three-fiber, with the snippet's `<Sun />`.

import * as React from "react";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { nextFrame, paste, pixelsOf } from "./frame.js";
import { cameraOf } from "./three_camera.js";

const { Canvas, createElement: element, createRoot, Suspense, useEffect, useLoader, useThree } = React;

function Level({ onLoad }) {
  const state = useThree();
  useEffect(() => onLoad(state), []);
  return element("primitive", { object: useLoader(GLTFLoader, "/level.glb").scene });
}

export async function draw({ camera, sun, size: [width, height] }) {
  const { Sun, shadows } = await paste({ React });
  const light = Sun
    ? element(Sun, { intensity: 3 })
    : element("directionalLight", { intensity: 3, position: sun.map((part) => -part) });
  const { gl, advance } = await new Promise((onLoad, onUncaughtError) => {
    const options = { flat: true, frameloop: "never", gl: { antialias: false }, style: { width, height } };
    const canvas = element(
      Canvas,
      { ...options, shadows, camera: cameraOf(camera, [width, height]) },
      element("color", { attach: "background", args: ["white"] }),
      element(Suspense, null, element(Level, { onLoad }), light),
    );
    createRoot(document.body, { onUncaughtError }).render(canvas);
  });
  advance(await nextFrame());
  return pixelsOf(gl.domElement);
}
