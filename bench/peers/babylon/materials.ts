// Plain materials as Babylon.js's.
import * as B from "@babylonjs/core";
import type { Vec3 } from "../../../src/cascades/vector.ts";
import type { Material, Mesh, Texture } from "../../../src/geometry/mesh.ts";
import { ALBEDO } from "../peer.ts";

const WRAPS: Record<GPUAddressMode, number> = {
  "repeat": B.Texture.WRAP_ADDRESSMODE,
  "mirror-repeat": B.Texture.MIRROR_ADDRESSMODE,
  "clamp-to-edge": B.Texture.CLAMP_ADDRESSMODE,
};

/** Replaces a material's colour with the shadow term on surfaces that face the sun. */
class Visibility extends B.MaterialPluginBase {
  sun: Vec3 = [0, -1, 0];

  constructor(material: B.Material) {
    super(material, "Visibility", 200, {}, true, true);
  }

  override isCompatible(): boolean {
    return true;
  }

  override getCustomCode(stage: string): Record<string, string> | null {
    const code = `color = vec4f(vec3f(shadow * f32(dot(normalW, vec3f(${this.sun})) < 0.0)), 1.0);`;
    return stage === "fragment" ? { CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR: code } : null;
  }
}

/** With no mipmaps, so that holes are cut at full resolution, as they are in the truth. */
function textureOf(scene: B.Scene, { width, height, rgba, wrap = ["repeat", "repeat"], nearest }: Texture): B.Texture {
  const sampling = nearest ? B.Texture.NEAREST_SAMPLINGMODE : B.Texture.BILINEAR_SAMPLINGMODE;
  const texture = B.RawTexture.CreateRGBATexture(rgba, width, height, scene, false, false, sampling);
  [texture.wrapU, texture.wrapV] = wrap.map((mode) => WRAPS[mode]);
  texture.hasAlpha = true;
  // No other renderer filters anisotropically, and without mipmaps it can take a software adapter minutes.
  texture.anisotropicFilteringLevel = 1;
  return texture;
}

/** Gives each mesh's material in `scene`. With `maskSun`, they draw that sun's visibility. */
export function materialsOf(scene: B.Scene, maskSun?: Vec3): (mesh: Mesh) => B.Material {
  const smooth = new Map<Material, B.Material>();
  const flat = new Map<Material, B.Material>();
  const textures = new Map<Texture, B.Texture>();
  function create({ doubleSided = false, texture, alphaCutoff }: Material, hasNormals: boolean): B.Material {
    const material = new B.StandardMaterial("plain", scene);
    material.diffuseColor = material.ambientColor = new B.Color3(ALBEDO, ALBEDO, ALBEDO);
    material.specularColor = B.Color3.Black();
    material.backFaceCulling = !doubleSided;
    // A normal that the shader derives already faces the camera, and must not be turned round.
    material.twoSidedLighting = doubleSided && hasNormals;
    if (texture) {
      material.diffuseTexture = textures.getOrInsertComputed(texture, () => textureOf(scene, texture));
      material.alphaCutOff = alphaCutoff!;
    }
    if (maskSun) new Visibility(material).sun = maskSun;
    return material;
  }
  return ({ material, normals }) =>
    (normals ? smooth : flat).getOrInsertComputed(material!, (plain) => create(plain, Boolean(normals)));
}
