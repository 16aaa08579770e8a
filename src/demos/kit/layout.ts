import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import type { Motion, Scene, SceneMesh } from "../../scene/scene.ts";
import { type Placing, transformOf } from "./placing.ts";

/** Gathers instances. A mesh that is placed many times is stored once. */
export class Layout {
  readonly #meshes = new Map<Mesh, number>();
  readonly #instanceMeshes: number[] = [];
  readonly #transforms: number[] = [];
  readonly #moving = new Map<number, { placingAt(time: number): Placing; isShown?(time: number): boolean }>();

  place(mesh: Mesh, placing: Placing = {}): void {
    if (!this.#meshes.has(mesh)) this.#meshes.set(mesh, this.#meshes.size);
    this.#instanceMeshes.push(this.#meshes.get(mesh)!);
    this.#transforms.push(...transformOf(placing));
  }

  /** Places an instance whose placing depends on the time in seconds, and which may come and go. */
  animate(mesh: SceneMesh, placingAt: (time: number) => Placing, isShown?: (time: number) => boolean): void {
    this.#moving.set(this.#instanceMeshes.length, { placingAt, isShown });
    this.place(mesh, placingAt(0));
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
        movers.forEach(({ placingAt }, i) => transforms.set(transformOf(placingAt(time)), TRANSFORM_LENGTH * i));
        return transforms;
      },
    };
    if (movers.some(({ isShown }) => isShown)) {
      motion.shownAt = (time) => new Uint8Array(movers.map(({ isShown }) => Number(isShown?.(time) ?? true)));
    }
    return { ...geometry, motion };
  }
}
