// Keeps the casters in step with a three.js scene, by walking it and comparing.
// @ts-types="@types/three/webgpu"
import {
  type BatchedMesh,
  Box3,
  type BundleGroup,
  type Layers,
  type Mesh,
  type Object3D,
  type Renderer,
  type SkinnedMesh,
} from "three/webgpu";
import { CapacityError, InputError } from "../../errors.ts";
import { placeMeshes } from "../../geometry/place.ts";
import { Casters } from "../../shadows/casters/casters.ts";
import { instancesIn } from "../internals.ts";
import { type AnyMaterial, problemWithMaterial, problemWithObject } from "../rules.ts";
import { growBy, survey } from "../survey.ts";
import { Copies } from "./copies.ts";
import { type CutOut, CutOuts, WAITING } from "./cut_outs.ts";
import { type Shape, Shapes } from "./shapes.ts";

/** A mesh that spans the unit cube and casts nothing. It stands for all that is not traced, so that the fit knows of it. */
const EXTENT = {
  positions: Float32Array.of(0, 0, 0, 1, 1, 1, 1, 0, 0),
  indices: Uint32Array.of(0, 1, 2),
  casts: false,
};

/** Indices or vertices from `start` up to `end`, with the same holes. */
interface Run {
  start: number;
  end: number;
  cutOut?: CutOut;
}

export interface Listener {
  /** An object that casts through a plain map, and why. */
  untraced(object: Object3D, reason: string): void;
  /** A texture's alpha has arrived. */
  read(): void;
}

function isWithin(object: Object3D | null, scene: Object3D): boolean {
  while (object && object !== scene) object = object.parent;
  return !!object;
}

export class SceneCasters implements Disposable {
  readonly casters: Casters;
  readonly cutOuts: CutOuts;
  /** The casters that only three.js can draw. */
  readonly untraced = new Set<Object3D>();
  /** Their bounds, unless one of them may be anywhere. */
  untracedBounds?: Box3;
  bundles: BundleGroup[] = [];
  readonly #shapes: Shapes;
  readonly #copies = new Map<Object3D, Copies>();
  /** What each material comes to in this walk. */
  readonly #holes = new Map<AnyMaterial, CutOut | string | undefined>();
  readonly #extent: number;
  #walk = 0;

  constructor(renderer: Renderer, device: GPUDevice, readonly listener: Listener) {
    const casters = this.casters = new Casters(device, placeMeshes([]), { spreads: true });
    this.cutOuts = new CutOuts(renderer, listener.read);
    this.#shapes = new Shapes(casters);
    this.#extent = casters.addInstance(casters.addMesh(EXTENT), new Float64Array(12));
  }

  /** Brings the casters up to date with those of the scene's objects that are on `layers`. */
  follow(scene: Object3D, layers: Layers): void {
    const walk = ++this.#walk;
    const [others, untraced] = [new Box3(), new Box3()];
    let bounded = true, seen = 0;
    this.untraced.clear();
    this.bundles = [];
    survey(scene, layers, {
      bundle: (bundle) => this.bundles.push(bundle),
      object: (object, casts, clipped) => {
        if (!casts) return growBy(others, object);
        const problem = clipped ? "clipping planes cut its shadow" : problemWithObject(object) ?? this.#place(object);
        if (problem === undefined) return void seen++;
        if (problem !== WAITING) this.listener.untraced(object, problem);
        this.untraced.add(object);
        growBy(untraced, object);
        bounded &&= object.frustumCulled;
      },
    });
    if (seen < this.#copies.size) {
      for (const [object, copies] of this.#copies) {
        if (copies.seenAt === walk) continue;
        if (!this.untraced.has(object) && isWithin(object, scene)) copies.hide();
        else if (this.#copies.delete(object)) copies.clear();
      }
    }
    this.#holes.clear();
    this.#shapes.sweep();
    this.untracedBounds = bounded ? untraced : undefined;
    this.#span(others.union(untraced));
    // What is there at first is built at once, so that the first frame is right.
    if (walk === 1) this.casters.builder.finish();
  }

  #span(box: Box3): void {
    const { min, max } = box;
    const { tlas } = this.casters;
    tlas.show(this.#extent, !box.isEmpty());
    if (box.isEmpty()) return;
    tlas.move(this.#extent, [max.x - min.x, 0, 0, min.x, 0, max.y - min.y, 0, min.y, 0, 0, max.z - min.z, min.z]);
  }

  /** Gives the reason if the object cannot be traced. */
  #place(object: Mesh): string | undefined {
    const shapes = this.#shapesOf(object);
    if (typeof shapes === "string") return shapes;
    const unsound = shapes.find((shape) => shape?.problem);
    if (unsound) return unsound.problem;
    if (!this.#copies.has(object)) this.#copies.set(object, new Copies(this.casters, object));
    const copies = this.#copies.get(object)!;
    try {
      copies.place(shapes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const problem = `it cannot be traced (${error.message})`;
      // What there was no room for is not tried again in every frame.
      if (error instanceof CapacityError) shapes.forEach((shape) => shape.problem = problem);
      return problem;
    }
    copies.seenAt = this.#walk;
  }

  #holesIn(material: AnyMaterial): CutOut | string | undefined {
    if (!this.#holes.has(material)) {
      this.#holes.set(material, problemWithMaterial(material) ?? this.cutOuts.of(material));
    }
    return this.#holes.get(material);
  }

  /** The runs that three.js draws. Neighbours are joined, so that a solid with several materials stays closed. */
  #runsOf({ geometry: { groups }, material }: Mesh): Run[] | string {
    const runs: Run[] = [];
    for (const group of Array.isArray(material) ? groups : [{ start: 0, count: Infinity, materialIndex: 0 }]) {
      const own = Array.isArray(material) ? material[group.materialIndex!] : material;
      if (!own?.visible) continue;
      const cutOut = this.#holesIn(own);
      if (typeof cutOut === "string") return cutOut;
      const last = runs.at(-1);
      if (last?.end === group.start && last.cutOut === cutOut) last.end += group.count;
      else runs.push({ start: group.start, end: group.start + group.count, cutOut });
    }
    return runs;
  }

  #shapesOf(object: Mesh): Shape[] | string {
    const runs = this.#runsOf(object);
    if (typeof runs === "string") return runs;
    const { geometry } = object;
    const { index, attributes: { position, skinIndex }, drawRange } = geometry;
    const skinned = !!(object as SkinnedMesh).skeleton && !!skinIndex;
    const shapes: Shape[] = [];
    if ((object as BatchedMesh).isBatchedMesh) {
      for (const { active, geometryIndex: id } of runs.length > 0 ? instancesIn(object as BatchedMesh) : []) {
        if (!active || shapes[id]) continue;
        const { start, count } = (object as BatchedMesh).getGeometryRangeAt(id)!;
        shapes[id] = this.#shapes.of({ geometry, start, count, skinned, cutOut: runs[0].cutOut });
      }
      return shapes;
    }
    const last = Math.min(drawRange.start + drawRange.count, position ? (index ?? position).count : 0);
    for (const { start: first, end, cutOut } of runs) {
      const start = Math.max(first, drawRange.start);
      const count = 3 * Math.floor((Math.min(end, last) - start) / 3);
      if (count > 0) shapes.push(this.#shapes.of({ geometry, start, count, skinned, cutOut }));
    }
    return shapes;
  }

  [Symbol.dispose](): void {
    this.casters[Symbol.dispose]();
  }
}
