import type { Geometry, Mesh } from "../../geometry/mesh.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Pose, transformOf } from "./pose.ts";

/** Gathers instances. A mesh that is placed many times is stored once. */
export class Layout {
  readonly #meshes = new Map<Mesh, number>();
  readonly #instanceMeshes: number[] = [];
  readonly #transforms: number[] = [];
  readonly #moving = new Map<number, (time: number) => Pose>();

  place(mesh: Mesh, pose: Pose = {}): void {
    if (!this.#meshes.has(mesh)) this.#meshes.set(mesh, this.#meshes.size);
    this.#instanceMeshes.push(this.#meshes.get(mesh)!);
    this.#transforms.push(...transformOf(pose));
  }

  /** Places an instance whose pose depends on the time in seconds. */
  animate(mesh: Mesh, poseAt: (time: number) => Pose): void {
    this.#moving.set(this.#instanceMeshes.length, poseAt);
    this.place(mesh, poseAt(0));
  }

  finish(): Geometry & Pick<Scene, "motion"> {
    const geometry: Geometry = {
      meshes: [...this.#meshes.keys()],
      instanceMeshes: new Uint32Array(this.#instanceMeshes),
      transforms: new Float64Array(this.#transforms),
    };
    if (this.#moving.size === 0) return geometry;
    const poses = [...this.#moving.values()];
    const transformsAt = (time: number) => new Float64Array(poses.flatMap((poseAt) => transformOf(poseAt(time))));
    return { ...geometry, motion: { instances: new Uint32Array(this.#moving.keys()), transformsAt } };
  }
}
