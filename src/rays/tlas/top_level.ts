// The casters' tree on the GPU, in the layout that `bvh.wesl` describes. Only the nodes that change are written again.

import { TRANSFORM_LENGTH } from "../../geometry/mesh.ts";
import { atLeast } from "../../gpu/heap.ts";
import type { Stamper } from "../../gpu/pass_timer.ts";
import { Scatter } from "../../gpu/scatter.ts";
import type { Table, TableData } from "../../gpu/table.ts";
import { type Grid, gridOver, type Level, TOP_BIT } from "../mesh_level.ts";
import { SHADERS } from "../shaders.ts";
import { isLeafNode, NO_NODE } from "./instance_bvh.ts";
import { CASTS, type MeshFrame } from "./placed_mesh.ts";
import type { Tlas } from "./tlas.ts";

const NODE_ENTRIES = SHADERS.constant("rays/bvh", "TOP_NODE_ENTRIES");
const LEAF_ENTRIES = NODE_ENTRIES + SHADERS.constant("rays/bvh", "INSTANCE_ENTRIES");
/** Room is allocated for this many instances at a time: first as many inner nodes, and then their leaves. */
const BLOCK = 32;
const BLOCK_ENTRIES = BLOCK * (NODE_ENTRIES + LEAF_ENTRIES);
/** A box is widened by this share of its coordinates and of its instances' size, which is a few roundings. */
const ROUNDING = 5e-7;
/** The level of a mesh that rays cannot hit yet. */
const NO_LEVEL: Level = { root: 0, end: 0 };

export class TopLevel {
  /** Where each block starts. */
  readonly #blocks: number[] = [];
  /** The nodes that have changed, and a mark on each of them. */
  readonly #changed: number[] = [];
  #marks: Uint8Array = new Uint8Array();
  #root?: number;
  #scatter?: Scatter;
  #grid?: { frame: MeshFrame; grid: Grid };

  /** It takes the first entry of `table`, which must be empty. */
  constructor(readonly table: Table, readonly tlas: Tlas, readonly levels: readonly (Level | undefined)[]) {
    const blocks = Math.ceil(tlas.instanceIds.count / BLOCK);
    table.allocate(1 + blocks * BLOCK_ENTRIES);
    for (let i = 0; i < blocks; i++) this.#blocks.push(1 + i * BLOCK_ENTRIES);
  }

  /** Makes room for an instance. Throws a `CapacityError` if there is none. */
  reserve(instance: number): void {
    if (instance >= BLOCK * this.#blocks.length) this.#blocks.push(this.table.allocate(BLOCK_ENTRIES));
  }

  /** Makes the next update write every node. */
  invalidate(): void {
    this.#root = undefined;
  }

  /** Follows the instances to where they are now. */
  update(encoder: GPUCommandEncoder, stamp?: Stamper): void {
    const { bvh } = this.tlas;
    const scatter = this.#scatter ??= new Scatter(this.table.resources, this.table);
    const write = (node: number) =>
      this.#write(
        node,
        scatter.data,
        scatter.place(this.#entryOf(node), isLeafNode(node) ? LEAF_ENTRIES : NODE_ENTRIES),
      );
    bvh.settle();
    if (this.#root === undefined) {
      bvh.visit(CASTS, (node) => (write(node), true));
      bvh.onChange = (node) => {
        const marks = this.#marks = atLeast(this.#marks, node + 1);
        if (!marks[node]) this.#changed.push(node);
        marks[node] = 1;
      };
    }
    for (const node of this.#changed) {
      this.#marks[node] = 0;
      if (!isLeafNode(node) || this.tlas.isShown(node >> 1)) write(node);
    }
    this.#changed.length = 0;
    const root = this.#entryOf(bvh.roots[CASTS]);
    if (root !== this.#root) scatter.data.words[scatter.place(0, 1)] = this.#root = root;
    scatter.encode(encoder, stamp);
  }

  #entryOf(node: number): number {
    if (node === NO_NODE) return 0;
    const block = this.#blocks[Math.floor((node >> 1) / BLOCK)], index = (node >> 1) % BLOCK;
    return block + (isLeafNode(node) ? BLOCK * NODE_ENTRIES + index * LEAF_ENTRIES : index * NODE_ENTRIES);
  }

  #write(node: number, data: TableData, word: number): void {
    const { bvh, origin } = this.tlas;
    const { words, floats } = data;
    const size = bvh.largestIn(node);
    for (let axis = 0; axis < 3; axis++) {
      const low = bvh.boxes[6 * node + axis] - origin[axis], high = bvh.boxes[6 * node + axis + 3] - origin[axis];
      floats[word + axis] = low - ROUNDING * (Math.abs(low) + size);
      floats[word + 4 + axis] = high + ROUNDING * (Math.abs(high) + size);
    }
    words[word + 3] = isLeafNode(node) ? TOP_BIT : this.#entryOf(bvh.firsts[node]);
    words[word + 7] = this.#entryOf(bvh.nexts[node]);
    if (isLeafNode(node)) this.#writeInstance(node >> 1, data, word + 4 * NODE_ENTRIES);
  }

  #writeInstance(instance: number, { words, floats }: TableData, word: number): void {
    const { transforms, instanceMeshes, meshes, origin } = this.tlas;
    const from = instance * TRANSFORM_LENGTH;
    const { frame } = meshes[instanceMeshes[instance]]!;
    const { grid } = this.#grid = this.#grid?.frame === frame ? this.#grid : { frame, grid: gridOver(frame.box) };
    const level = this.levels[instanceMeshes[instance]] ?? NO_LEVEL;
    for (let row = 0; row < 3; row++) {
      for (let i = 4 * row; i < 4 * row + 3; i++) floats[word + i] = transforms[from + i];
      const translation = transforms[from + row * 4 + 3] - origin[row];
      floats[word + row * 4 + 3] = translation;
      floats[word + 12 + row] = translation - Math.fround(translation);
      floats[word + 16 + row] = grid.origin[row];
      floats[word + 20 + row] = grid.scale[row];
    }
    words[word + 15] = 0;
    words[word + 19] = level.root;
    words[word + 23] = level.end;
  }
}
