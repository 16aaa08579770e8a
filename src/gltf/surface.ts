// What a glTF material says of its look, whichever extensions it says it with.
import { MAX_MAGNITUDE } from "../scene/limits.ts";
import type { GltfMaterial, GltfTextureInfo } from "./schema.ts";

/** A shadow map holds no partial cover, so a blended surface is solid from this alpha up, and absent below it. */
export const BLEND_CUTOFF = 0.5;

/** The shares of red, green and blue in luminance, from Rec. 709. */
const LUMINANCE = [0.2126, 0.7152, 0.0722];

export const clampToUnit = (value: number): number => value > 0 ? Math.min(value, 1) : 0;

export interface Surface {
  color: number[];
  roughness: number;
  unlit: boolean;
  /** Undefined if it gives off no light. */
  emissive?: [number, number, number];
  /** The share of light that passes through it, where any texture for that is white. */
  transmission: number;
  /** Only those that change the picture. */
  textures: { color?: GltfTextureInfo; emissive?: GltfTextureInfo; transmission?: GltfTextureInfo };
}

/** Metal passes no light, and glass passes what its tint does not absorb. A texture may make any part not metal. */
function transmissionOf({ pbrMetallicRoughness: pbr, extensions }: GltfMaterial): number {
  const tint = LUMINANCE.reduce((sum, share, i) => sum + share * clampToUnit(pbr.baseColorFactor[i]), 0);
  const metal = pbr.metallicRoughnessTexture ? 0 : clampToUnit(pbr.metallicFactor);
  return clampToUnit(extensions?.KHR_materials_transmission?.transmissionFactor ?? 0) * tint * (1 - metal);
}

export function surfaceOf(material: GltfMaterial): Surface {
  const { pbrMetallicRoughness: pbr, emissiveFactor, emissiveTexture, extensions = {} } = material;
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  const unlit = extensions.KHR_materials_unlit !== undefined;
  const strength = unlit ? 0 : extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1;
  const [r, g, b] = emissiveFactor.map((share) => Math.min(Math.max(share * strength, 0), MAX_MAGNITUDE));
  const glows = r + g + b > 0;
  const transmission = unlit ? 0 : transmissionOf(material);
  const isGlass = 1 - transmission < BLEND_CUTOFF;
  return {
    color: (glossy?.diffuseFactor ?? pbr.baseColorFactor).map(clampToUnit),
    roughness: clampToUnit(glossy ? 1 - glossy.glossinessFactor : pbr.roughnessFactor),
    unlit,
    emissive: glows ? [r, g, b] : undefined,
    transmission,
    textures: {
      color: glossy ? glossy.diffuseTexture : pbr.baseColorTexture,
      emissive: glows ? emissiveTexture : undefined,
      transmission: isGlass ? extensions.KHR_materials_transmission?.transmissionTexture : undefined,
    },
  };
}

/**
 * The texture whose coordinates a mesh keeps, as it has one set. That is the colour's, unless the colour shows nothing.
 */
export function mappingOf(material: GltfMaterial): GltfTextureInfo | undefined {
  const { color: [r, g, b], textures: { color, emissive, transmission } } = surfaceOf(material);
  const isBlank = r + g + b === 0 && material.alphaMode === "OPAQUE";
  return isBlank ? emissive ?? color : color ?? transmission ?? emissive;
}
