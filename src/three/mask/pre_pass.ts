// Has three.js draw one layer's receivers, with the camera of the render that is under way.
// @ts-types="@types/three/webgpu"
import {
  Box3,
  type Camera,
  DoubleSide,
  type InstancedMesh,
  type Material,
  type Mesh,
  type Renderer,
  RendererUtils,
  type RenderTarget,
  type Scene,
} from "three/webgpu";
import { aliasOf } from "../internals.ts";
import { type AnyMaterial, isLit, type Layer, layerOf } from "../rules.ts";
import { growBy } from "../survey.ts";
import { type ReceiverInputs, ReceiverMaterial } from "./receiver_material.ts";

/** The receivers that a render draws. */
export interface Census {
  opaque: number;
  blended: number;
  /** Those that have no layer, and read only plain maps. */
  unmasked: number;
  /** Whether one blended surface may lie behind another, and the bounds of them all. */
  stacked: boolean;
  blendedBounds: Box3;
}

/** The materials that stand in for one of the scene's, by side. three.js draws some materials a side at a time. */
interface StandIns {
  bySide: (ReceiverMaterial | undefined)[];
  layer?: Layer;
  lit: boolean;
  /** The last pass in which they were brought up to date. */
  pass: number;
  free(): void;
}

function mayHideItself(object: Mesh, { side }: Material): boolean {
  if ((object as InstancedMesh).count > 1 || "isBatchedMesh" in object) return true;
  const { geometry } = object;
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  const { min, max } = geometry.boundingBox!;
  const sides = max.clone().sub(min).toArray();
  return side === DoubleSide && Math.min(...sides) > 1e-6 * Math.max(...sides);
}

export class PrePass implements Disposable {
  readonly #standIns = new Map<Material, StandIns>();
  readonly #aliases = { opaque: new WeakMap<Camera, Camera>(), blended: new WeakMap<Camera, Camera>() };
  #pass = 0;

  constructor(readonly renderer: Renderer, readonly inputs: ReceiverInputs) {}

  #standInsFor(source: AnyMaterial): StandIns {
    let standIns = this.#standIns.get(source);
    if (!standIns) {
      const free = () => {
        source.removeEventListener("dispose", free);
        this.#standIns.delete(source);
        for (const material of standIns!.bySide) material?.dispose();
      };
      source.addEventListener("dispose", free);
      this.#standIns.set(source, standIns = { bySide: [], lit: false, pass: -1, free });
    }
    if (standIns.pass !== this.#pass) {
      Object.assign(standIns, { pass: this.#pass, layer: layerOf(source), lit: isLit(source) });
      for (const material of standIns.bySide) material?.follow(source);
    }
    return standIns;
  }

  #newStandIn(source: AnyMaterial): ReceiverMaterial {
    const material = Object.assign(new ReceiverMaterial(this.inputs), { side: source.side });
    material.follow(source);
    return material;
  }

  /** Draws the receivers of `layer` into `target`, and counts those of every layer. */
  draw(scene: Scene, camera: Camera, layer: Layer, target: RenderTarget): Census {
    const { renderer } = this;
    const census: Census = { opaque: 0, blended: 0, unmasked: 0, stacked: false, blendedBounds: new Box3() };
    const aliases = this.#aliases[layer];
    if (!aliases.has(camera)) aliases.set(camera, aliasOf(camera));
    const { background, backgroundNode, overrideMaterial, matrixWorldAutoUpdate } = scene;
    const { opaque, transparent } = renderer;
    const state = RendererUtils.resetRendererState(renderer, undefined!);
    this.#pass++;
    renderer.setRenderObjectFunction((object, scene, camera, geometry, source, ...rest) => {
      if (!object.receiveShadow) return;
      const standIns = this.#standInsFor(source);
      if (!standIns.lit) return;
      census[standIns.layer ?? "unmasked"]++;
      if (standIns.layer === "blended") {
        census.stacked ||= census.blended > 1 || mayHideItself(object as Mesh, source);
        growBy(census.blendedBounds, object as Mesh);
      }
      if (standIns.layer !== layer) return;
      const material = standIns.bySide[source.side] ??= this.#newStandIn(source);
      renderer.renderObject(object, scene, camera, geometry, material, ...rest);
    });
    renderer.setClearColor(0, 0);
    renderer.setRenderTarget(target);
    Object.assign(renderer, { opaque, transparent });
    // The render that is under way has updated the scene.
    Object.assign(scene, {
      background: null,
      backgroundNode: null,
      overrideMaterial: null,
      matrixWorldAutoUpdate: false,
    });
    try {
      renderer.render(scene, aliases.get(camera)!);
    } finally {
      Object.assign(scene, { background, backgroundNode, overrideMaterial, matrixWorldAutoUpdate });
      RendererUtils.restoreRendererState(renderer, state);
    }
    return census;
  }

  [Symbol.dispose](): void {
    for (const { free } of this.#standIns.values()) free();
  }
}
