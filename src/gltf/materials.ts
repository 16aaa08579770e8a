// Gives meshes their materials, and says which textures were lost on the way.
import type { Mesh } from "../geometry/mesh.ts";
import { counted, someOf, type Warn } from "../scene/wording.ts";
import type { ImageStore } from "./images.ts";
import { examples } from "./notes.ts";
import { type Maps, Palette } from "./palette.ts";
import { labelOf } from "./problems.ts";
import { Unavailable } from "./resources.ts";
import type { Gltf } from "./schema.ts";
import { BLEND_CUTOFF, mappingOf, surfaceOf } from "./surface.ts";
import { loadTextures, mapAlike } from "./textures.ts";

const materialLabel = (gltf: Gltf, index: number): string => labelOf("materials", index, gltf.materials[index].name);

/** For each use that a mesh's material has for a texture: its index, or why the mesh cannot be given it. */
function texturesFor(gltf: Gltf, { uvs }: Mesh, index: number): [keyof Maps, number | Unavailable][] {
  const material = gltf.materials[index];
  return Object.entries(surfaceOf(material).textures).flatMap(([key, info]): [keyof Maps, number | Unavailable][] => {
    const use = key as keyof Maps;
    if (!info) return [];
    if (uvs && mapAlike(info, mappingOf(material)!)) return [[use, info.index]];
    const problem = uvs
      ? `reads its ${use} texture at other coordinates than the rest`
      : "has a texture, but a mesh lacks the coordinates for it";
    const fix = "Export each mesh with one UV map for all its textures.";
    return [[use, new Unavailable(`${materialLabel(gltf, index)} ${problem}`, fix)]];
  });
}

function noteLosses(lost: ReadonlyMap<string, string>, cutOuts: ReadonlySet<string>, warn: Warn): void {
  if (lost.size === 0) return;
  const [fix] = lost.values();
  const shadows = cutOuts.size > 0
    ? ` The shadow of ${counted(cutOuts.size, "cut-out")} changes, as its holes are lost: ${someOf([...cutOuts])}.`
    : "";
  const what = `${counted(lost.size, "texture")} cannot be used, so the material's colour is drawn instead`;
  warn(`${what}: ${examples([...lost.keys()])}. ${fix}${shadows}`);
}

/** Gives each mesh the material that it maps to, and returns the meshes that alpha or transmission would remove. */
export async function applyMaterials(
  store: ImageStore,
  materialOf: ReadonlyMap<Mesh, number>,
  warn: Warn,
): Promise<Set<Mesh>> {
  const { gltf } = store;
  const uses = [...materialOf].map(([mesh, index]) => ({ mesh, index, wanted: texturesFor(gltf, mesh, index) }));
  const indices = uses.flatMap(({ wanted }) => wanted.map(([, texture]) => texture));
  const textures = await loadTextures(store, new Set(indices.filter((texture) => typeof texture === "number")));

  const palette = new Palette(gltf);
  const clearMeshes = new Set<Mesh>();
  const lost = new Map<string, string>();
  const cutOuts = new Set<string>();
  let blended = false;
  for (const { mesh, index, wanted } of uses) {
    const { alphaMode } = gltf.materials[index];
    const maps: Maps = {};
    for (const [use, source] of wanted) {
      const texture = typeof source === "number" ? textures.get(source)! : source;
      if (!(texture instanceof Unavailable)) maps[use] = texture;
      else {
        lost.set(texture.problem, texture.fix);
        if (use === "transmission" || use === "color" && alphaMode !== "OPAQUE") {
          cutOuts.add(materialLabel(gltf, index));
        }
      }
    }
    const { material, clear } = palette.materialFor(mesh, index, maps);
    mesh.material = material;
    if (clear) clearMeshes.add(mesh);
    else blended ||= alphaMode === "BLEND" || maps.transmission !== undefined;
    if (!material.texture && !material.emissiveTexture) delete mesh.uvs;
  }
  noteLosses(lost, cutOuts, warn);
  if (blended) {
    warn(
      `what is partly see-through is drawn as a cut-out at alpha ${BLEND_CUTOFF}, for the camera and the sun alike.`,
    );
  }
  return clearMeshes;
}
