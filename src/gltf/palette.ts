// From a glTF material and its textures to a scene's material, by the rules for alpha and glass.
import { type Material, type Mesh, type Texture, WHITE_TEXTURE } from "../geometry/mesh.ts";
import type { Gltf } from "./schema.ts";
import { BLEND_CUTOFF, type Surface, surfaceOf } from "./surface.ts";

type Range = readonly [least: number, most: number];

/** The textures that a material has, of those that it names. */
export type Maps = Partial<Record<keyof Surface["textures"], Texture>>;

function alphaRange(rgba: ArrayLike<number>, opaque: number): Range {
  let [least, most] = [opaque, 0];
  for (let i = 3; i < rgba.length; i += 4) {
    if (rgba[i] < least) least = rgba[i];
    if (rgba[i] > most) most = rgba[i];
  }
  return [least / opaque, most / opaque];
}

/** `color` with holes where the red of `panes`, times `transmission`, lets most of the light through. */
function withPanes(color: Texture, keepsAlpha: boolean, panes: Texture, transmission: number): Texture {
  const larger = color.rgba.length > panes.rgba.length ? color : panes;
  const { width, height } = larger;
  const texelIn = (image: Texture, x: number, y: number): number =>
    4 * (Math.floor((y + 0.5) * image.height / height) * image.width + Math.floor((x + 0.5) * image.width / width));
  const rgba = new Uint8Array(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const from = texelIn(color, x, y);
      const isClear = 1 - transmission * panes.rgba[texelIn(panes, x, y)] / 255 < BLEND_CUTOFF;
      for (let k = 0; k < 3; k++) rgba[at + k] = color.rgba[from + k];
      rgba[at + 3] = isClear ? 0 : keepsAlpha ? color.rgba[from + 3] : 255;
    }
  }
  return { ...larger, rgba };
}

/** Hands out shared materials. One glTF material may give several, as meshes differ in UVs and vertex alpha. */
export class Palette {
  readonly #materials = new Map<string, Material>();
  readonly #ranges = new Map<Uint8Array, Range>();
  readonly #glazed = new Map<number, Texture>();

  constructor(private readonly gltf: Gltf) {}

  /** A mesh is `clear` if alpha or transmission removes all of it. Its material is then opaque, in case it is kept. */
  materialFor({ colors }: Mesh, index: number, maps: Maps): { material: Material; clear: boolean } {
    const { name, alphaMode, alphaCutoff, doubleSided } = this.gltf.materials[index];
    const surface = surfaceOf(this.gltf.materials[index]);
    const blends = alphaMode !== "OPAQUE";
    const panes = maps.transmission;
    if (panes && !this.#glazed.has(index)) {
      this.#glazed.set(index, withPanes(maps.color ?? WHITE_TEXTURE, blends, panes, surface.transmission));
    }
    const texture = panes ? this.#glazed.get(index) : maps.color;
    const [r, g, b] = surface.color;
    const alpha = blends ? surface.color[3] : 1;
    const cutoff = { OPAQUE: 0, MASK: alphaCutoff, BLEND: BLEND_CUTOFF }[alphaMode] || (panes ? BLEND_CUTOFF : 0);
    const ranges = cutoff > 0 ? [texture && this.#rangeOf(texture), colors && alphaRange(colors, 1)] : [];
    const [least, most] = [0, 1].map((end) => ranges.reduce((product, range) => product * (range?.[end] ?? 1), alpha));
    const clear = most < cutoff || !surface.textures.transmission && 1 - surface.transmission < BLEND_CUTOFF;
    const cut = !clear && least < cutoff;
    // Without its texture, the factor alone would light up the whole surface.
    const emissive = surface.textures.emissive && !maps.emissive ? undefined : surface.emissive;

    const key = `${index} ${cut} ${Object.keys(maps)}`;
    if (!this.#materials.has(key)) {
      this.#materials.set(key, {
        ...name && { name },
        color: [r, g, b, cut ? alpha : 1],
        roughness: surface.roughness,
        doubleSided,
        ...texture && { texture },
        ...cut && { alphaCutoff: cutoff },
        ...surface.unlit && { unlit: true },
        ...emissive && { emissive },
        ...maps.emissive && { emissiveTexture: maps.emissive },
      });
    }
    return { material: this.#materials.get(key)!, clear };
  }

  #rangeOf({ rgba }: Texture): Range {
    if (!this.#ranges.has(rgba)) this.#ranges.set(rgba, alphaRange(rgba, 255));
    return this.#ranges.get(rgba)!;
  }
}
