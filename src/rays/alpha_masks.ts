// The alpha of every cut-out material in one table, so that maps and rays cut the same holes. See `alpha.wesl`.
import { type Material, type Mesh, type Texture, WHITE_TEXTURE } from "../geometry/mesh.ts";
import type { Resources } from "../gpu/resources.ts";
import { Table, TableData } from "../gpu/table.ts";
import { SHADERS } from "./shaders.ts";

const WRAP_CODES: Record<GPUAddressMode, number> = {
  "repeat": SHADERS.constant("rays/alpha", "WRAP_REPEAT"),
  "mirror-repeat": SHADERS.constant("rays/alpha", "WRAP_MIRROR"),
  "clamp-to-edge": SHADERS.constant("rays/alpha", "WRAP_CLAMP"),
};

export const isCutOut = (mesh: Mesh): boolean => mesh.material?.alphaCutoff !== undefined;

/** One word for each corner between texels, holding the four alphas round it: a bilinear read is then one load. */
function writeCorners({ width, height, rgba, wrap }: Texture, words: Uint32Array, at: number): void {
  const wrapped = (i: number, size: number, axis: number) =>
    (wrap?.[axis] ?? "repeat") === "repeat" ? (i + size) % size : Math.min(Math.max(i, 0), size - 1);
  for (let y = 0; y <= height; y++) {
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

export class AlphaMasks {
  readonly table: Table;
  /** Each cut-out material's entry in the table. */
  readonly #entries: Map<Material, number>;

  constructor(resources: Resources, meshes: readonly Mesh[]) {
    const materials = [...new Set(meshes.filter(isCutOut).map((mesh) => mesh.material!))];
    this.#entries = new Map(materials.map((material, i) => [material, i]));
    const starts = new Map<Texture, number>();
    let words = materials.length * 4;
    for (const texture of new Set(materials.map(({ texture }) => texture ?? WHITE_TEXTURE))) {
      starts.set(texture, words);
      words += (texture.width + 1) * (texture.height + 1);
    }
    this.table = new Table(resources, "table of alpha masks", Math.ceil(words / 4));
    const data = new TableData(Math.ceil(words / 4));
    for (const [texture, start] of starts) writeCorners(texture, data.words, start);
    materials.forEach(({ texture = WHITE_TEXTURE, alphaCutoff }, i) => {
      const [u, v] = texture.wrap ?? ["repeat", "repeat"];
      const modes = WRAP_CODES[u] | WRAP_CODES[v] << 2 | Number(texture.nearest ?? false) << 4;
      data.words.set([starts.get(texture)!, texture.width | texture.height << 16, modes], i * 4);
      data.floats[i * 4 + 3] = alphaCutoff!;
    });
    this.table.write(0, data);
  }

  get any(): boolean {
    return this.#entries.size > 0;
  }

  /** For each vertex of a cut-out mesh: u, v, the alpha that multiplies the texture's, and the material's entry. */
  vertexData({ positions, uvs, colors, material }: Mesh): Float32Array {
    const data = new Float32Array(positions.length / 3 * 4);
    const entry = this.#entries.get(material!)!;
    for (let v = 0; v < positions.length / 3; v++) {
      data[v * 4] = uvs?.[v * 2] ?? 0;
      data[v * 4 + 1] = uvs?.[v * 2 + 1] ?? 0;
      data[v * 4 + 2] = material!.color[3] * (colors?.[v * 4 + 3] ?? 1);
      data[v * 4 + 3] = entry;
    }
    return data;
  }
}
