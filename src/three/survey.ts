// Walks a three.js scene for what casts and receives.
// @ts-types="@types/three/webgpu"
import {
  Box3,
  type BundleGroup,
  type ClippingGroup,
  type InstancedMesh,
  type Layers,
  type Mesh,
  type Object3D,
} from "three/webgpu";

export interface Visitor {
  /** `clipped` says that clipping planes cut the object's shadow. */
  object(object: Mesh, casts: boolean, clipped: boolean): void;
  bundle?(bundle: BundleGroup): void;
}

/** Visits what is visible, has a geometry, and either casts on one of `layers` or receives. */
export function survey(object: Object3D, layers: Layers, visitor: Visitor, clipped = false): void {
  if (!object.visible) return;
  const casts = object.castShadow && object.layers.test(layers);
  if ((object as Mesh).geometry) {
    if (casts || object.receiveShadow) visitor.object(object as Mesh, casts, clipped);
  } else {
    const { enabled, clipShadows, clippingPlanes } = object as ClippingGroup;
    clipped ||= !!clipShadows && enabled && clippingPlanes.length > 0;
    if ((object as BundleGroup).isBundleGroup) visitor.bundle?.(object as BundleGroup);
  }
  for (const child of object.children) survey(child, layers, visitor, clipped);
}

const OWN = new Box3();

/** Grows `bounds` to hold an object, as far as three.js's own culling knows where that is. */
export function growBy(bounds: Box3, object: Mesh): void {
  const { geometry, matrixWorld: { elements: m } } = object;
  const whole = object as InstancedMesh;
  if (whole.boundingSphere === null) whole.computeBoundingSphere();
  if (!whole.boundingSphere && !geometry.boundingBox) geometry.computeBoundingBox();
  const { min, max } = whole.boundingSphere?.getBoundingBox(OWN) ?? geometry.boundingBox!;
  for (let row = 0; row < 3; row++) {
    const x = m[row], y = m[row + 4], z = m[row + 8];
    const middle = m[row + 12] + (x * (min.x + max.x) + y * (min.y + max.y) + z * (min.z + max.z)) / 2;
    const half = (Math.abs(x) * (max.x - min.x) + Math.abs(y) * (max.y - min.y) + Math.abs(z) * (max.z - min.z)) / 2;
    // The comparisons are false for a box that is empty or not a number.
    if (middle - half < bounds.min.getComponent(row)) bounds.min.setComponent(row, middle - half);
    if (middle + half > bounds.max.getComponent(row)) bounds.max.setComponent(row, middle + half);
  }
}
