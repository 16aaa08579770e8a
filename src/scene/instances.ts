// Choosing among a scene's instances.
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import type { Motion, Scene } from "./scene.ts";

/** Whether a mesh is only there to be seen, as a sky is. */
export const isBackdrop = ({ casts, receives }: Mesh): boolean => casts === false && receives === false;

/** The instances that pass a test. */
export function instancesWhere(geometry: Geometry, test: (mesh: Mesh, instance: number) => boolean): number[] {
  const found: number[] = [];
  geometry.instanceMeshes.forEach((mesh, instance) => test(geometry.meshes[mesh], instance) && found.push(instance));
  return found;
}

/** The transforms of some instances. */
export function pick(transforms: Float64Array, instances: readonly number[]): Float64Array {
  const picked = new Float64Array(TRANSFORM_LENGTH * instances.length);
  instances.forEach((instance, i) => {
    picked.set(
      transforms.subarray(TRANSFORM_LENGTH * instance, TRANSFORM_LENGTH * (instance + 1)),
      TRANSFORM_LENGTH * i,
    );
  });
  return picked;
}

function motionAmong(motion: Motion, kept: readonly number[], total: number): Motion | undefined {
  const places = new Int32Array(total).fill(-1);
  kept.forEach((instance, place) => places[instance] = place);
  const movers = [...motion.instances.keys()].filter((i) => places[motion.instances[i]] >= 0);
  if (movers.length === 0) return undefined;
  const pickShown = (shown: Uint8Array) => Uint8Array.from(movers, (i) => shown[i]);
  return {
    instances: Uint32Array.from(movers, (i) => places[motion.instances[i]]),
    transformsAt: (time) => pick(motion.transformsAt(time), movers),
    ...motion.shownAt && { shownAt: (time: number) => pickShown(motion.shownAt!(time)) },
  };
}

/** The scene with only the instances in `kept`, each showing the mesh that `meshOf` gives it. */
export function withInstances(scene: Scene, kept: readonly number[], meshOf: (instance: number) => Mesh): Scene {
  const { motion: all, ...rest } = scene;
  const indices = new Map<Mesh, number>();
  const instanceMeshes = Uint32Array.from(kept, (instance) => {
    const mesh = meshOf(instance);
    if (!indices.has(mesh)) indices.set(mesh, indices.size);
    return indices.get(mesh)!;
  });
  const motion = all && motionAmong(all, kept, scene.instanceMeshes.length);
  const transforms = pick(scene.transforms, kept);
  return { ...rest, meshes: [...indices.keys()], instanceMeshes, transforms, ...motion && { motion } };
}

/** The scene in which `instance` shows `first`, and a new last instance in the same place shows `second`. */
export function withParted(scene: Scene, instance: number, first: Mesh, second: Mesh): Scene {
  const parted = withAdded(scene, second, [[...pick(scene.transforms, [instance])]]);
  parted.instanceMeshes[instance] = parted.meshes.length;
  return { ...parted, meshes: [...parted.meshes, first] };
}

/** The scene with one more mesh, which stands at each of `placings`. */
export function withAdded(scene: Scene, mesh: Mesh, placings: readonly (readonly number[])[]): Scene {
  const count = scene.instanceMeshes.length;
  const instanceMeshes = new Uint32Array(count + placings.length).fill(scene.meshes.length);
  instanceMeshes.set(scene.instanceMeshes);
  const transforms = new Float64Array(TRANSFORM_LENGTH * instanceMeshes.length);
  transforms.set(scene.transforms);
  transforms.set(placings.flat(), TRANSFORM_LENGTH * count);
  return { ...scene, meshes: [...scene.meshes, mesh], instanceMeshes, transforms };
}
