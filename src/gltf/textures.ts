// Images with their samplers, and the coordinates that they are read at.
import type { Texture } from "../geometry/mesh.ts";
import { quoted } from "../scene/wording.ts";
import { Images, type ImageStore, SAVE_AGAIN } from "./images.ts";
import { labelOf } from "./problems.ts";
import { Unavailable } from "./resources.ts";
import type { Gltf, GltfTextureInfo } from "./schema.ts";

const NEAREST = 9728;
const WRAPS: Readonly<Record<number, GPUAddressMode>> = { 33071: "clamp-to-edge", 33648: "mirror-repeat" };

/** A texture's images, in the order that they are tried. The plain one is first, as it is usually the original. */
function sourcesOf({ source, extensions = {} }: Gltf["textures"][number]): number[] {
  const { EXT_texture_webp: webp, EXT_texture_avif: avif, KHR_texture_basisu: basis } = extensions;
  return [source, webp?.source, avif?.source, basis?.source].filter((image) => image !== undefined);
}

function withoutImage({ textures }: Gltf, index: number): Unavailable {
  const [format] = Object.keys(textures[index].extensions ?? {});
  const reason = format ? `needs ${quoted(format)}` : "has no image";
  return new Unavailable(`${labelOf("textures", index, textures[index].name)} ${reason}`, SAVE_AGAIN);
}

/** Each of `wanted`, or why it cannot be had. Those with the same image and sampling are one object. */
export async function loadTextures(
  store: ImageStore,
  wanted: Set<number>,
): Promise<Map<number, Texture | Unavailable>> {
  const { textures, samplers } = store.gltf;
  const images = new Images(store);
  // Every size is checked before anything is decoded.
  for (const index of wanted) {
    for (const source of sourcesOf(textures[index])) if (!(await images.open(source) instanceof Unavailable)) break;
  }

  const shared = new Map<string, Texture>();
  const load = async (index: number): Promise<Texture | Unavailable> => {
    const { wrapS = 0, wrapT = 0, magFilter } = samplers[textures[index].sampler ?? -1] ?? {};
    const wrap = [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"] as const;
    const nearest = magFilter === NEAREST;
    let failure: Unavailable | undefined;
    for (const source of sourcesOf(textures[index])) {
      const pixels = await images.decode(source);
      if (pixels instanceof Unavailable) {
        failure ??= pixels;
        continue;
      }
      const key = `${source} ${wrap} ${nearest}`;
      if (!shared.has(key)) shared.set(key, { ...pixels, wrap, nearest });
      return shared.get(key)!;
    }
    return failure ?? withoutImage(store.gltf, index);
  };
  const loaded = new Map<number, Texture | Unavailable>();
  for (const index of wanted) {
    await store.step?.(`Decoding texture ${loaded.size + 1} of ${wanted.size}`, loaded.size / wanted.size);
    loaded.set(index, await load(index));
  }
  return loaded;
}

/** The vertex attribute that a texture is read at. */
export const uvAttributeOf = ({ texCoord, extensions }: GltfTextureInfo): string =>
  `TEXCOORD_${extensions?.KHR_texture_transform?.texCoord ?? texCoord}`;

/** Whether two textures are read at the same coordinates. */
export function mapAlike(a: GltfTextureInfo, b: GltfTextureInfo): boolean {
  const probe = Float32Array.of(0, 0, 1, 0, 0, 1);
  return uvAttributeOf(a) === uvAttributeOf(b) && `${bakeUvs(probe, a)}` === `${bakeUvs(probe, b)}`;
}

/** Applies KHR_texture_transform: scale, then rotation, then offset. Coordinates that are not finite become 0. */
export function bakeUvs(uvs: Float32Array, { extensions }: GltfTextureInfo): Float32Array {
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = extensions?.KHR_texture_transform ?? {};
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  const baked = new Float32Array(uvs.length);
  for (let i = 0; i < uvs.length; i += 2) {
    const u = uvs[i] * scale[0];
    const v = uvs[i + 1] * scale[1];
    baked[i] = offset[0] + cos * u + sin * v;
    baked[i + 1] = offset[1] - sin * u + cos * v;
    if (!Number.isFinite(baked[i] + baked[i + 1])) baked[i] = baked[i + 1] = 0;
  }
  return baked;
}
