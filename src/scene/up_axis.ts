import type { Vec3 } from "../cascades/vector.ts";
import { TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import type { Scene, SceneCamera } from "./scene.ts";

const turned = ([x, y, z]: Vec3): Vec3 => [x, z, 0 - y];

function turnedRows(transforms: Float64Array): Float64Array {
  return transforms.map((value, i) => {
    const row = i % TRANSFORM_LENGTH >> 2;
    return row === 0 ? value : row === 1 ? transforms[i + 4] : 0 - transforms[i - 4];
  });
}

const turnedCamera = (camera: SceneCamera): SceneCamera => ({
  ...camera,
  at(time) {
    const { eye, target, up, ...lens } = camera.at(time);
    return { ...lens, eye: turned(eye), target: turned(target), up: turned(up ?? [0, 1, 0]) };
  },
});

/** A scene that has +Z up, turned a quarter about X with its cameras, sun and motion, so that +Y is. */
export function withZUpright(scene: Scene): Scene {
  const { transforms, cameras, sunAt, motion } = scene;
  return {
    ...scene,
    transforms: turnedRows(transforms),
    ...cameras && { cameras: cameras.map(turnedCamera) },
    ...sunAt && { sunAt: (time: number) => turned(sunAt(time)) },
    ...motion && { motion: { ...motion, transformsAt: (time: number) => turnedRows(motion.transformsAt(time)) } },
  };
}
