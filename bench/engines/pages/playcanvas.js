// PlayCanvas under WebGL.

import * as pc from "playcanvas";
import { paste, pixelsOf } from "./frame.js";

export async function draw({ camera: view, sun, size: [width, height] }) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false } });
  const [camera, light] = [new pc.Entity(), new pc.Entity()];
  camera.addComponent("camera", {
    clearColor: pc.Color.WHITE,
    nearClip: view.near,
    farClip: view.far,
    ...view.ortho ? { projection: pc.PROJECTION_ORTHOGRAPHIC, orthoHeight: view.ortho / 2 } : { fov: view.fov },
  });
  camera.setPosition(...view.eye);
  camera.lookAt(new pc.Vec3(view.target), new pc.Vec3(view.up));
  light.addComponent("light", { type: "directional" });
  // A light shines down its own y axis.
  light.lookAt(...sun);
  light.rotateLocal(90, 0, 0);
  const level = await new Promise((resolve, reject) =>
    app.assets.loadFromUrl("/level.glb", "container", (error, asset) => error ? reject(error) : resolve(asset.resource))
  );
  for (const entity of [camera, light, level.instantiateRenderEntity()]) app.root.addChild(entity);

  await paste({ light: light.light });

  app.render();
  return pixelsOf(canvas);
}
