// Batches as three.js meshes.
// @ts-types="@types/three/webgpu"
import * as THREE from "three/webgpu";
// @ts-types="@types/three/tsl"
import { normalView, vec3 } from "three/tsl";
import type { Material, Mesh, Texture } from "../../../src/geometry/mesh.ts";
import type { Batch } from "../batches.ts";
import { ALBEDO } from "../peer.ts";

const WRAPS: Record<GPUAddressMode, THREE.Wrapping> = {
  "repeat": THREE.RepeatWrapping,
  "mirror-repeat": THREE.MirroredRepeatWrapping,
  "clamp-to-edge": THREE.ClampToEdgeWrapping,
};

/** Under a white light of intensity 1, gives the shadow term on surfaces that face the light. */
class Visibility extends THREE.PhongLightingModel {
  override indirect(): void {}

  override direct({ lightDirection, lightColor, reflectedLight }: THREE.LightingModelDirectInput): void {
    const lit = normalView.dot(lightDirection as THREE.Node<"vec3">).greaterThan(0).toFloat();
    (reflectedLight.directDiffuse as THREE.Node<"vec3">).addAssign(vec3(lightColor as THREE.Node<"vec3">).mul(lit));
  }
}

class MaskMaterial extends THREE.MeshLambertNodeMaterial {
  override setupLightingModel(): THREE.PhongLightingModel {
    return new Visibility();
  }
}

/** With no mipmaps, so that holes are cut at full resolution, as they are in the truth. */
function textureOf({ width, height, rgba, wrap = ["repeat", "repeat"], nearest }: Texture): THREE.Texture {
  const texture = new THREE.DataTexture(rgba, width, height);
  [texture.wrapS, texture.wrapT] = wrap.map((mode) => WRAPS[mode]);
  texture.minFilter = texture.magFilter = nearest ? THREE.NearestFilter : THREE.LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

function geometryOf({ positions, indices, normals, uvs }: Mesh): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(indices, 1));
  geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
  if (normals) geometry.setAttribute("normal", new THREE.BufferAttribute(normals, 3));
  if (uvs) geometry.setAttribute("uv", new THREE.BufferAttribute(uvs, 2));
  return geometry;
}

function place(
  geometry: THREE.BufferGeometry,
  material: THREE.Material,
  matrices: number[][],
  instancing: boolean,
): THREE.Mesh[] {
  if (instancing && matrices.length > 1) {
    const mesh = new THREE.InstancedMesh(geometry, material, matrices.length);
    matrices.forEach((matrix, i) => mesh.instanceMatrix.set(matrix, 16 * i));
    return [mesh];
  }
  return matrices.map((matrix) => {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.matrixWorld.fromArray(matrix);
    return mesh;
  });
}

/** Adds still meshes to `scene`, and returns their materials. Instancing saves draws, but loses culling by object. */
export function addMeshes(
  scene: THREE.Scene,
  batches: readonly Batch[],
  instancing: boolean,
  mask: boolean,
): THREE.Material[] {
  const materials = new Map<Material, THREE.Material>();
  const textures = new Map<Texture, THREE.Texture>();
  const materialOf = ({ doubleSided, texture, alphaCutoff = 0 }: Material) =>
    new (mask ? MaskMaterial : THREE.MeshLambertNodeMaterial)({
      color: new THREE.Color(ALBEDO, ALBEDO, ALBEDO),
      side: doubleSided ? THREE.DoubleSide : THREE.FrontSide,
      map: texture ? textures.getOrInsertComputed(texture, textureOf) : null,
      // three.js also cuts where alpha equals the cutoff.
      alphaTest: alphaCutoff * (1 - 1e-6),
    });
  for (const { mesh, matrices } of batches) {
    const material = materials.getOrInsertComputed(mesh.material!, materialOf);
    for (const object of place(geometryOf(mesh), material, matrices, instancing)) {
      object.castShadow = object.receiveShadow = true;
      object.matrixAutoUpdate = object.matrixWorldAutoUpdate = false;
      scene.add(object);
    }
  }
  return [...materials.values()];
}
