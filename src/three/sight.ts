// What one call to three.js's `render` looks at, in the shadow pass's terms.
// @ts-types="@types/three/webgpu"
import {
  type Camera,
  type DirectionalLight,
  type Light,
  Matrix4,
  type OrthographicCamera,
  type Renderer,
  Vector3,
  Vector4,
} from "three/webgpu";
import type { CameraMatrices } from "../cascades/matrices.ts";
import type { Vec3 } from "../cascades/vector.ts";

/** The way the light travels. A `SunLight` has no target, and shines toward the origin. */
export function sunOf(light: Light): Vec3 {
  const way = new Vector3();
  const { target } = light as Partial<DirectionalLight>;
  if (target) way.setFromMatrixPosition(target.matrixWorld);
  way.sub(new Vector3().setFromMatrixPosition(light.matrixWorld));
  return way.lengthSq() > 0 ? way.normalize().toArray() : [0, -1, 0];
}

/** The part of the present render target that is drawn into, in its own pixels. */
export function viewportOf(renderer: Renderer): Vector4 {
  const target = renderer.getRenderTarget();
  const viewport = target?.viewport.clone() ??
    renderer.getViewport(new Vector4()).multiplyScalar(renderer.getPixelRatio());
  const level = renderer.getActiveMipmapLevel();
  const { x, y, z, w } = viewport.floor();
  return viewport.set(x, y, Math.max(z >> level, 1), Math.max(w >> level, 1));
}

export interface Lens extends CameraMatrices {
  /** How far behind three.js's camera the eye is. An orthographic camera may see what lies behind it, and ours not. */
  setback: number;
}

/** The camera, with ordinary depths in place of reversed, oblique or WebGL ones: no depth buffer is read. */
export function lensOf(camera: Camera): Lens {
  const { near = 0.1, far = Infinity } = camera as Partial<OrthographicCamera>;
  const projection = [...camera.projectionMatrix.elements];
  const isOrthographic = projection[11] === 0;
  const setback = isOrthographic ? Math.max(-near, 0) : 0;
  const scale = isOrthographic ? -1 / (far - near) : -1 / (1 - near / far);
  [projection[2], projection[6], projection[10], projection[14]] = [0, 0, scale, scale * (near + setback)];
  const view = new Matrix4().makeTranslation(0, 0, -setback).multiply(camera.matrixWorldInverse).elements;
  return { view, projection, setback };
}
