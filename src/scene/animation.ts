// A scene at one moment.

import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import { baked } from "../geometry/pose.ts";
import { instancesWhere, withInstances } from "./instances.ts";
import type { Scene, SceneMesh } from "./scene.ts";

export const isAnimated = ({ motion, meshes }: Scene): boolean => !!motion || meshes.some(({ animation }) => animation);

/** A mesh as the shadow pass poses it. */
export const restOf = (mesh: SceneMesh): Mesh => mesh.animation ? { ...mesh, ...mesh.animation.rest } : mesh;

/** Where every instance stands at `time`. */
export function transformsAt({ transforms, motion }: Scene, time: number): Float64Array {
  if (!motion) return transforms;
  const all = transforms.slice();
  const moved = motion.transformsAt(time);
  motion.instances.forEach((instance, i) => {
    all.set(moved.subarray(i * TRANSFORM_LENGTH, (i + 1) * TRANSFORM_LENGTH), instance * TRANSFORM_LENGTH);
  });
  return all;
}

/** The instances that are there at `time`. */
export function shownAt(scene: Scene, time: number): number[] {
  const { motion } = scene;
  const shown = motion?.shownAt?.(time);
  const absent = new Set(shown && motion!.instances.filter((_, i) => !shown[i]));
  return instancesWhere(scene, (_, instance) => !absent.has(instance));
}

/** The scene's meshes and instances as they are at `time`, with every pose baked in. Absent instances are still in it. */
export function geometryAt(scene: Scene, time: number): Geometry {
  const meshes = scene.meshes.map((mesh) => {
    const { animation, ...still } = mesh;
    return animation ? baked({ ...still, ...animation.rest }, animation.poseAt(time)) : mesh;
  });
  return { meshes, instanceMeshes: scene.instanceMeshes, transforms: transformsAt(scene, time) };
}

/** A scene in which nothing moves, and which has only what is there at `time`. */
export function frozenAt(scene: Scene, time: number): Scene {
  if (!isAnimated(scene)) return scene;
  const still = { ...scene, ...geometryAt(scene, time), motion: undefined };
  return withInstances(still, shownAt(scene, time), (instance) => still.meshes[still.instanceMeshes[instance]]);
}
