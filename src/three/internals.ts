// All that the shadow node uses of three.js beyond its documented interface. A new release of three.js is likeliest
// to break this file.
// @ts-types="@types/three/webgpu"
import {
  type BatchedMesh,
  type Camera,
  type Light,
  type LightShadow,
  type Node,
  type NodeBuilder,
  type NodeFrame,
  type NodeMaterial,
  type Object3D,
  type Renderer,
  RenderObjectRefreshType,
  ShadowNode,
  type Texture,
} from "three/webgpu";
import type { AnyMaterial } from "./rules.ts";

interface Backend {
  device?: GPUDevice;
  get(texture: Texture): { texture: GPUTexture };
}

const backendOf = (renderer: Renderer): Backend => renderer.backend as unknown as Backend;

/** There is none on the WebGL 2 back end. */
export const deviceOf = (renderer: Renderer): GPUDevice | undefined => backendOf(renderer).device;

/** The texture of a render target that has been initialised. */
export const gpuTextureOf = (renderer: Renderer, texture: Texture): GPUTexture =>
  backendOf(renderer).get(texture).texture;

/** Lets compute shaders bind a render target's texture as storage. */
export function allowStorage(texture: Texture): void {
  Object.assign(texture, { isStorageTexture: true, mipmapsAutoUpdate: false });
}

/** Whether `compileAsync` is at work, in which nothing may be drawn. */
export const isCompiling = (renderer: Renderer): boolean =>
  !!(renderer as { _precompilationState?: unknown })._precompilationState;

/** How many renders are under way, one within another. */
export const nestingOf = (renderer: Renderer): number => (renderer as unknown as { _callDepth: number })._callDepth;

/** Has three.js build every material's shaders again at its next use. */
export function rebuildShaders(renderer: Renderer): void {
  renderer.contextNode.needsUpdate = true;
}

/** Has three.js forget the shadow node that it has read from a light, and read `shadow.shadowNode` again. */
export function forgetShadowNode(light: Light): void {
  light.dispatchEvent({ type: "dispose" });
}

/** The node that a light has been given. */
export const shadowNodeOf = (light: Light): unknown => (light as { shadow?: { shadowNode?: Node } }).shadow?.shadowNode;

/** A shader that is being built. */
export interface Build {
  renderer: Renderer;
  camera: Camera;
  material: AnyMaterial;
  /** `shadowPositionWorld` is set where the shadow is asked for at other points than the fragment's own. */
  context: { shadowPositionWorld?: Node };
  shaderStage: string;
  isFlatShading(): boolean;
  observer: { needsRefresh(object: object, frame: NodeFrame): RenderObjectRefreshType };
}

export const buildOf = (builder: NodeBuilder): Build => builder as unknown as Build;

/**
 * three.js does not bind new textures for an object that has not changed. This makes it do so, for the objects that
 * use the shader, whenever `keyOf` gives another value than it did when the object was last drawn.
 */
export function rebindOnChange({ observer }: Build, keyOf: (frame: NodeFrame) => string): void {
  const { needsRefresh } = observer;
  const keys = new WeakMap<object, string>();
  observer.needsRefresh = (object, frame) => {
    const usual = needsRefresh.call(observer, object, frame);
    const key = keyOf(frame);
    if (keys.get(object) === key) return usual;
    keys.set(object, key);
    return RenderObjectRefreshType.FULL;
  };
}

/**
 * Builds a material with a fragment node that it does not keep. three.js updates all of an object's uniforms in every
 * frame if its material holds a node.
 */
export function buildWith(material: NodeMaterial, builder: NodeBuilder, fragment: Node, build: () => void): void {
  material.fragmentNode = fragment;
  build();
  material.fragmentNode = null;
  Object.assign(builder, { observer: material.setupObserver(builder) });
}

/** A camera that is another in all but identity. A nested render with the same one would overwrite the outer's list. */
export const aliasOf = (camera: Camera): Camera =>
  Object.assign(Object.create(camera), { matrixWorldAutoUpdate: false });

/** A batch's instances by number, including those that have been deleted. */
export const instancesIn = (batch: BatchedMesh): { active: boolean; visible: boolean; geometryIndex: number }[] =>
  (batch as unknown as { _instanceInfo: [] })._instanceInfo;

/** three.js's own shadow map, of those casters that `holds` picks. */
export class StockMap extends ShadowNode {
  declare shadowMap: unknown;
  declare updateShadow: (frame: NodeFrame) => void;

  constructor(light: Light & { shadow: LightShadow }, holds: (object: Object3D) => boolean) {
    super(light, light.shadow);
    const { getShadowRenderObjectFunction } = this;
    this.getShadowRenderObjectFunction = (...given) => {
      const draw = getShadowRenderObjectFunction.apply(this, given);
      return (object, ...rest) => holds(object) && draw(object, ...rest);
    };
    light.shadow.autoUpdate = false;
  }

  /** Draws the map now. If no shader has used it yet there is no map, and the first that does will draw it. */
  redraw(frame: NodeFrame, shadow: LightShadow): void {
    if (this.shadowMap) this.updateShadow(frame);
    shadow.needsUpdate = !this.shadowMap;
  }
}
