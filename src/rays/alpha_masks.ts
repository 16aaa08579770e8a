// The alpha of every cut-out material in one table, so that maps and rays cut the same holes. See `alpha.wesl`.
import { type Material, type Mesh, type Texture, WHITE_TEXTURE } from "../geometry/mesh.ts";
import type { Resources } from "../gpu/resources.ts";
import { Table, TableData } from "../gpu/table.ts";
import { SHADERS } from "./shaders.ts";

const MATERIAL_STRIDE = SHADERS.constant("rays/alpha", "MATERIAL_STRIDE");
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
function writeCorners({ width, height, rgba, wrap }: Texture, words: Uint32Array): void {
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
}

/** Where something lies in the table, and how many things use it. */
interface Shared {
  entry: number;
  users: number;
}

export class AlphaMasks {
  readonly table: Table;
  /** Whether there has ever been a cut-out. */
  any = false;
  readonly #materials = new Map<Material, Shared & { texture: Texture }>();
  readonly #textures = new Map<Texture, Shared>();

  constructor(resources: Resources) {
    this.table = new Table(resources, "alpha masks");
  }

  /** Holds a cut-out's material. Throws a `CapacityError`, and holds nothing more, if there is no room. */
  add(material: Material): void {
    if (!this.#materials.has(material)) {
      const { texture = WHITE_TEXTURE } = material;
      const entry = this.table.allocate(1, MATERIAL_STRIDE);
      const data = new TableData(1);
      const [u, v] = texture.wrap ?? ["repeat", "repeat"];
      const modes = WRAP_CODES[u] | WRAP_CODES[v] << 2 | Number(texture.nearest ?? false) << 4;
      try {
        data.words.set([4 * this.#addTexture(texture), texture.width | texture.height << 16, modes]);
      } catch (error) {
        this.table.free(entry);
        throw error;
      }
      data.floats[3] = cutoffOf(material);
      this.table.write(entry, data);
      this.#materials.set(material, { entry, users: 0, texture });
    }
    this.#materials.get(material)!.users++;
    this.any = true;
  }

  #addTexture(texture: Texture): number {
    if (!this.#textures.has(texture)) {
      const data = new TableData(Math.ceil((texture.width + 1) * (texture.height + 1) / 4));
      writeCorners(texture, data.words);
      this.#textures.set(texture, { entry: this.table.add(data), users: 0 });
    }
    const shared = this.#textures.get(texture)!;
    shared.users++;
    return shared.entry;
  }

  remove(material: Material): void {
    const { texture } = this.#materials.get(material)!;
    if (this.#release(this.#materials, material)) this.#release(this.#textures, texture);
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
