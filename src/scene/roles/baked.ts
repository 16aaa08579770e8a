// Levels whose light is baked into their colours. As they stand, no shadow would show on them.
import type { Geometry, Material, Mesh } from "../../geometry/mesh.ts";
import { facetsOf } from "../facets.ts";

const FACETS = 4000;

/** Exporters that lack the unlit extension get the same look from a black surface that glows. */
const onlyGlows = ({ color: [r, g, b], emissive, alphaCutoff }: Material): boolean =>
  !!emissive && r + g + b === 0 && alphaCutoff === undefined;

const ignoresSun = ({ material }: Mesh): boolean => !!material && (!!material.unlit || onlyGlows(material));

/**
 * Whether most of `instances` ignores the sun. A triangle counts by the length of its edges, so that neither a huge
 * plain backdrop nor a small dense prop decides.
 */
export function isBaked(geometry: Geometry, instances: readonly number[]): boolean {
  const { meshes, instanceMeshes } = geometry;
  if (!meshes.some(ignoresSun)) return false;
  let balance = 0;
  for (const { instance, area } of facetsOf(geometry, instances, FACETS)) {
    balance += (ignoresSun(meshes[instanceMeshes[instance]]) ? 1 : -1) * Math.sqrt(area);
  }
  return balance > 0;
}

function sunlit({ unlit, ...material }: Material): Material {
  if (unlit) return { ...material, roughness: 1 };
  const { emissive, emissiveTexture, texture: _, ...rest } = material;
  const [r, g, b] = emissive!.map((share) => share / Math.max(...emissive!, 1));
  return { ...rest, color: [r, g, b, 1], roughness: 1, ...emissiveTexture && { texture: emissiveTexture } };
}

/** Gives a mesh whose baked colour is a matt surface's. Each is made once, and shares the mesh's arrays. */
export function shadedVariants(): (mesh: Mesh) => Mesh {
  const materials = new Map<Material, Material>();
  const made = new Map<Mesh, Mesh>();
  const shade = (mesh: Mesh): Mesh => {
    if (!materials.has(mesh.material!)) materials.set(mesh.material!, sunlit(mesh.material!));
    return { ...mesh, material: materials.get(mesh.material!) };
  };
  return (mesh) => {
    if (!made.has(mesh)) made.set(mesh, ignoresSun(mesh) ? shade(mesh) : mesh);
    return made.get(mesh)!;
  };
}
