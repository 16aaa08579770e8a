import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import type { Motion, Scene, SceneMesh } from "../../scene/scene.ts";
import { type Pose, transformOf } from "./pose.ts";

/** Gathers instances. A mesh that is placed many times is stored once. */
export class Layout {
  readonly #meshes = new Map<Mesh, number>();
  readonly #instanceMeshes: number[] = [];
  readonly #transforms: number[] = [];
  readonly #moving = new Map<number, { poseAt(time: number): Pose; isShown?(time: number): boolean }>();

  place(mesh: Mesh, pose: Pose = {}): void {
    if (!this.#meshes.has(mesh)) this.#meshes.set(mesh, this.#meshes.size);
    this.#instanceMeshes.push(this.#meshes.get(mesh)!);
    this.#transforms.push(...transformOf(pose));
  }

  /** Places an instance whose pose depends on the time in seconds, and which may come and go. */
  animate(mesh: SceneMesh, poseAt: (time: number) => Pose, isShown?: (time: number) => boolean): void {
    this.#moving.set(this.#instanceMeshes.length, { poseAt, isShown });
    this.place(mesh, poseAt(0));
  }

  finish(): Geometry & Pick<Scene, "motion"> {
    const geometry: Geometry = {
      meshes: [...this.#meshes.keys()],
      instanceMeshes: new Uint32Array(this.#instanceMeshes),
      transforms: new Float64Array(this.#transforms),
    };
    if (this.#moving.size === 0) return geometry;
    const movers = [...this.#moving.values()];
    const motion: Motion = {
      instances: new Uint32Array(this.#moving.keys()),
      transformsAt(time) {
        const transforms = new Float64Array(TRANSFORM_LENGTH * movers.length);
        movers.forEach(({ poseAt }, i) => transforms.set(transformOf(poseAt(time)), TRANSFORM_LENGTH * i));
        return transforms;
      },
    };
    if (movers.some(({ isShown }) => isShown)) {
      motion.shownAt = (time) => new Uint8Array(movers.map(({ isShown }) => Number(isShown?.(time) ?? true)));
    }
    return { ...geometry, motion };
  }
}
