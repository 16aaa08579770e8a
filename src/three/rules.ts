// Which of three.js's materials and objects can have exact shadows, and which need its plain maps.
// @ts-types="@types/three/webgpu"
import {
  AlwaysStencilFunc,
  type BufferGeometry,
  type InstancedMesh,
  type Material,
  type Mesh,
  type MeshPhysicalNodeMaterial,
  NodeMaterial,
  type Object3D,
} from "three/webgpu";

/** Any material, as one that may have any of the usual properties. */
export type AnyMaterial = Material & Partial<Omit<MeshPhysicalNodeMaterial, keyof Material>>;

/** Each layer has its own mask, of the surfaces in it that are nearest to the camera. */
export type Layer = "opaque" | "blended";

const VERTEX_STEPS = ["setupVertex", "setupPosition", "setupPositionView", "setupModelViewProjection"] as const;

/** The layer whose mask a material reads. It has none if a pre-pass cannot tell where its fragments will lie. */
export function layerOf(material: AnyMaterial): Layer | undefined {
  if (
    material.receivedShadowPositionNode || material.depthNode ||
    material.stencilWrite && material.stencilFunc !== AlwaysStencilFunc ||
    material.isNodeMaterial && VERTEX_STEPS.some((step) => material[step] !== NodeMaterial.prototype[step])
  ) return undefined;
  const refracts = material.transmission! > 0 || material.transmissionNode || material.backdropNode;
  // A cut-out that writes its depth hides what is behind it, even if its edges are blended.
  return refracts || material.transparent && !(material.alphaTest > 0 && material.depthWrite) ? "blended" : "opaque";
}

/** Whether direct light, and so a shadow, can show on a material. */
export const isLit = (material: AnyMaterial): boolean =>
  material.colorWrite && material.lights !== false && !("isMeshBasicMaterial" in material) &&
  !("isMeshBasicNodeMaterial" in material);

const SHAPING = [
  "castShadowPositionNode",
  "positionNode",
  "displacementMap",
  "maskShadowNode",
  "maskNode",
  "castShadowNode",
  "depthNode",
] as const;

/** Why only three.js can draw a material's shadow, if that is so. */
export function problemWithMaterial(material: AnyMaterial): string | undefined {
  for (const name of SHAPING) if (material[name]) return `its material has a ${name}`;
  if (material.wireframe) return "its material is a wireframe";
  if (material.colorNode && material.alphaTest > 0) return "a colorNode cuts its holes";
}

const isOnGpu = (attribute?: object | null): boolean =>
  !!attribute && ("isStorageBufferAttribute" in attribute || "isStorageInstancedBufferAttribute" in attribute);

/** Why only three.js can draw an object's shadow, whatever its materials are. */
export function problemWithObject(object: Object3D): string | undefined {
  if (!(object as Mesh).isMesh) return "it is not made of triangles";
  const { geometry, instanceMatrix, count } = object as InstancedMesh<BufferGeometry>;
  if (isOnGpu(geometry.attributes.position) || isOnGpu(instanceMatrix) || geometry.indirect) {
    return "a compute shader may change it";
  }
  if ("isInstancedBufferGeometry" in geometry || count > 1 && !instanceMatrix) return "its shader places its copies";
}
