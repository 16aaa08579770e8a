// The scene that every renderer draws: still, and grey, with only what decides where shadows fall.
import { DEFAULT_MATERIAL, type Material, type Mesh, type Texture, WHITE_TEXTURE } from "../../src/geometry/mesh.ts";
import { frozenAt } from "../../src/scene/animation.ts";
import { instancesWhere, isBackdrop, withInstances } from "../../src/scene/instances.ts";
import type { Scene } from "../../src/scene/scene.ts";

/** Gives the plain form of a material. Materials that come to the same thing share one. */
function materialStripper(): (material?: Material) => Material {
  const masks = new Map<Texture, { id: number; texture: Texture }>();
  const plain = new Map<string, Material>();
  const maskOf = (texture: Texture) =>
    masks.getOrInsertComputed(texture, () => ({
      id: masks.size,
      texture: { ...texture, rgba: texture.rgba.map((byte, i) => i % 4 === 3 ? byte : 255) },
    }));
  return ({ color, texture = WHITE_TEXTURE, doubleSided = false, alphaCutoff } = DEFAULT_MATERIAL) => {
    const opaque = { ...DEFAULT_MATERIAL, doubleSided };
    if (!alphaCutoff) return plain.getOrInsert(`${doubleSided}`, opaque);
    // The colour's alpha moves into the cutoff, which leaves the texture's as the only one. Above 1, nothing is left.
    const mask = maskOf(texture);
    const cutoff = Math.min(alphaCutoff / color[3], 2);
    const cutOut = { ...opaque, texture: mask.texture, alphaCutoff: cutoff };
    return plain.getOrInsert(`${doubleSided} ${mask.id} ${cutoff}`, cutOut);
  };
}

const cutsByVertex = ({ material, colors }: Mesh): boolean =>
  Boolean(material?.alphaCutoff && colors?.some((value, i) => i % 4 === 3 && value < 1));

/** `scene` as it stands at `time`, without colours, skies or outlines. Sidedness and the cut-outs of textures stay. */
export function plainScene(given: Scene, time: number, warn: (message: string) => void): Scene {
  const scene = frozenAt(given, time);
  if (scene.meshes.some(cutsByVertex)) {
    warn(`${scene.name} cuts holes by vertex alpha, which the peers' shadow maps ignore. No renderer is given it.`);
  }
  const drawn = instancesWhere(scene, (mesh) => !isBackdrop(mesh));
  const shown = withInstances(scene, drawn, (instance) => scene.meshes[scene.instanceMeshes[instance]]);
  if (shown.meshes.some(({ casts, receives }) => casts === false || receives === false)) {
    warn(
      `The peers are not told what casts or receives, so all that is drawn of ${scene.name} does both.`,
    );
  }
  const strip = materialStripper();
  const meshes = shown.meshes.map(({ name, positions, indices, normals, uvs, material: own }): Mesh => {
    const material = strip(own);
    const kept = material.texture && (uvs ?? new Float32Array(positions.length / 3 * 2));
    return { name, positions, indices, normals, uvs: kept, material };
  });
  return { name: scene.name, meshes, instanceMeshes: shown.instanceMeshes, transforms: shown.transforms };
}
