// A camera that moves through keys.
import type { Camera } from "../cascades/frustum.ts";
import { addScaled, length, subtract, type Vec3 } from "../cascades/vector.ts";
import type { SceneCamera } from "../scene/scene.ts";

/** Where a camera is at `time`, in seconds. */
export interface Key {
  time: number;
  eye: Vec3;
  target: Vec3;
  fov: number;
}

/** An eye is on its target if it is within this share of its distance at the last key. */
const ON_TARGET = 1e-6;

const between = (a: Vec3, b: Vec3, share: number): Vec3 => addScaled(a, subtract(b, a), share);

/** Goes straight from each key to the next, at a steady speed. The first and last hold. The keys' times must rise. */
export function cameraThrough(name: string, keys: readonly Key[], planes: Pick<Camera, "near" | "far">): SceneCamera {
  return {
    name,
    duration: keys.length > 1 ? keys.at(-1)!.time : 0,
    at(time: number): Camera {
      const index = Math.max(keys.findLastIndex((key) => key.time <= time), 0);
      const [from, to = from] = keys.slice(index, index + 2);
      const share = to === from ? 0 : Math.max(time - from.time, 0) / (to.time - from.time);
      const eye = between(from.eye, to.eye, share);
      const target = between(from.target, to.target, share);
      const ahead = subtract(from.target, from.eye);
      const isOnTarget = length(subtract(target, eye)) < ON_TARGET * length(ahead);
      const fov = from.fov + share * (to.fov - from.fov);
      return { eye, target: isOnTarget ? addScaled(eye, ahead, 1) : target, fov, ...planes };
    },
  };
}
