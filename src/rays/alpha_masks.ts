// The alpha of every cut-out material in one table, so that maps and rays cut the same holes. See `alpha.wesl`.
import { type Material, type Mesh, type Texture, WHITE_TEXTURE } from "../geometry/mesh.ts";
import type { Resources } from "../gpu/resources.ts";
import { ENTRY_BYTES, Table, TableData } from "../gpu/table.ts";
import { alphaDistances } from "./alpha_distances.ts";
import { SHADERS } from "./shaders.ts";

const MATERIAL_STRIDE = SHADERS.constant("rays/alpha", "MATERIAL_STRIDE");
const DISTANCES_SHIFT = SHADERS.constant("rays/alpha", "DISTANCES_SHIFT");
const WRAP_CODES: Record<GPUAddressMode, number> = {
  "repeat": SHADERS.constant("rays/alpha", "WRAP_REPEAT"),
  "mirror-repeat": SHADERS.constant("rays/alpha", "WRAP_MIRROR"),
  "clamp-to-edge": SHADERS.constant("rays/alpha", "WRAP_CLAMP"),
};

/** Interpolation can leave an alpha this share under the value that all its corners have. It is far less than 1/255. */
const ALPHA_ROUNDING = 1e-5;

/** The alpha that shaders compare with, so that a surface whose alpha equals the cutoff is whole. */
export const cutoffOf = ({ alphaCutoff = 0 }: Material): number => alphaCutoff * (1 - ALPHA_ROUNDING);

/**
 * What to take from a triangle's u and v to bring them near zero, where floats are finest. A texture that repeats looks
 * the same after any even number.
 */
export const wholeRepeats = ({ texture }: Material, axis: number, coordinate: number): number =>
  texture?.wrap?.[axis] === "clamp-to-edge" ? 0 : 2 * Math.trunc(coordinate / 2);

/** One word for each corner between texels, holding the four alphas round it: a bilinear read is then one load. */
function cornersOf({ width, height, rgba, wrap }: Texture): Uint32Array {
  const words = new Uint32Array((width + 1) * (height + 1));
  const wrapped = (i: number, size: number, axis: number) =>
    (wrap?.[axis] ?? "repeat") === "repeat" ? (i + size) % size : Math.min(Math.max(i, 0), size - 1);
  for (let y = 0, at = 0; y <= height; y++) {
    const above = wrapped(y - 1, height, 1) * width;
    const below = wrapped(y, height, 1) * width;
    for (let x = 0; x <= width; x++) {
      const left = wrapped(x - 1, width, 0);
      const right = wrapped(x, width, 0);
      words[at++] = rgba[(above + left) * 4 + 3] | rgba[(above + right) * 4 + 3] << 8 |
        rgba[(below + left) * 4 + 3] << 16 | rgba[(below + right) * 4 + 3] << 24;
    }
  }
  return words;
}

/** Where something lies in the table, and how many things use it. */
interface Shared {
  entry: number;
  users: number;
}

/** A material's entry, and the keys of the ranges that it points to. */
interface HeldMaterial extends Shared {
  data: TableData;
  texture: Texture;
  distances?: string;
}

export class AlphaMasks {
  readonly table: Table;
  /** Whether there has ever been a cut-out. */
  any = false;
  readonly #materials = new Map<Material, HeldMaterial>();
  /** The textures' corners, and the distance fields, of which a texture has one for each cutoff. */
  readonly #ranges = new Map<Texture | string, Shared>();
  #keepsDistances = false;

  constructor(resources: Resources) {
    this.table = new Table(resources, "alpha masks");
  }

  /** Holds a cut-out's material. Throws a `CapacityError`, and holds nothing more, if there is no room. */
  add(material: Material): void {
    if (!this.#materials.has(material)) {
      const { texture = WHITE_TEXTURE } = material;
      const data = new TableData(1);
      const held = { entry: this.table.allocate(1, MATERIAL_STRIDE), users: 1, data, texture };
      this.#materials.set(material, held);
      const [u, v] = texture.wrap ?? ["repeat", "repeat"];
      const modes = WRAP_CODES[u] | WRAP_CODES[v] << 2 | Number(texture.nearest ?? false) << 4;
      data.floats[3] = cutoffOf(material);
      try {
        const corners = this.#share(texture, () => cornersOf(texture));
        data.words.set([4 * corners, texture.width | texture.height << 16, modes]);
        this.#write(held);
      } catch (error) {
        this.remove(material);
        throw error;
      }
    } else this.#materials.get(material)!.users++;
    this.any = true;
  }

  /** Gives every material a distance field from now on. Only beams read them. */
  keepDistances(): void {
    if (this.#keepsDistances) return;
    for (const held of this.#materials.values()) this.#write(held, true);
    this.#keepsDistances = true;
  }

  #write(held: HeldMaterial, withDistances = this.#keepsDistances): void {
    const { entry, data, texture } = held;
    if (withDistances && !held.distances) {
      const [cutoff, key] = [data.floats[3], `${data.words[0]} ${data.floats[3]}`];
      const repeats = (texture.wrap ?? ["repeat", "repeat"]).map((mode) => mode === "repeat");
      const first = this.#share(key, () => alphaDistances(cornersOf(texture), texture.width + 1, cutoff, repeats));
      data.words[2] |= first << DISTANCES_SHIFT;
      held.distances = key;
    }
    this.table.write(entry, data);
  }

  /** The first entry of a range, which is made for its first user. */
  #share(key: Texture | string, make: () => Uint8Array | Uint32Array): number {
    if (!this.#ranges.has(key)) {
      const { buffer } = make();
      const data = new TableData(Math.ceil(buffer.byteLength / ENTRY_BYTES));
      new Uint8Array(data.words.buffer).set(new Uint8Array(buffer));
      this.#ranges.set(key, { entry: this.table.add(data), users: 0 });
    }
    const shared = this.#ranges.get(key)!;
    shared.users++;
    return shared.entry;
  }

  remove(material: Material): void {
    const { texture, distances } = this.#materials.get(material)!;
    if (!this.#release(this.#materials, material)) return;
    for (const key of [texture, distances]) if (key && this.#ranges.has(key)) this.#release(this.#ranges, key);
  }

  /** Whether that was the last user. */
  #release<Key>(all: Map<Key, Shared>, key: Key): boolean {
    const shared = all.get(key)!;
    if (--shared.users > 0) return false;
    this.table.free(shared.entry);
    return all.delete(key);
  }

  /** For each vertex of a cut-out mesh: u, v, the alpha that multiplies the texture's, and the material's number. */
  vertexData({ positions, uvs, colors, material }: Mesh): Float32Array {
    const data = new Float32Array(positions.length / 3 * 4);
    const entry = this.#materials.get(material!)!.entry / MATERIAL_STRIDE;
    for (let v = 0; v < positions.length / 3; v++) {
      data[v * 4] = uvs?.[v * 2] ?? 0;
      data[v * 4 + 1] = uvs?.[v * 2 + 1] ?? 0;
      data[v * 4 + 2] = material!.color[3] * (colors?.[v * 4 + 3] ?? 1);
      data[v * 4 + 3] = entry;
    }
    return data;
  }
}
