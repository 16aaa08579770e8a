// The two-level BVH on the GPU, in the layout that `bvh.wesl` describes.
import { perAxis, subtract, type Vec3 } from "../cascades/vector.ts";
import { buildMeshBvh, type Bvh, halfAreaOf, isLeaf } from "../geometry/bvh.ts";
import { type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import type { Resources } from "../gpu/resources.ts";
import { Table, TableData } from "../gpu/table.ts";
import { type AlphaMasks, isCutOut } from "./alpha_masks.ts";
import { SHADERS } from "./shaders.ts";
import type { Tlas } from "./tlas.ts";

/** Marks a leaf in a node's link, and a cut-out mesh in a level's end. */
const TOP_BIT = SHADERS.constant("rays/bvh", "TOP_BIT");
const LEAF_COUNT_UNIT = 2 ** SHADERS.constant("rays/bvh", "LEAF_COUNT_SHIFT");
const TRIANGLE_ENTRIES = SHADERS.constant("rays/bvh", "TRIANGLE_ENTRIES");
const CUT_OUT_ENTRIES = SHADERS.constant("rays/bvh", "CUT_OUT_ENTRIES");
const LEAF_TRIANGLES = 2;
const INSTANCE_ENTRIES = SHADERS.constant("rays/bvh", "INSTANCE_ENTRIES");
/** Entries before the top level's nodes: its grid and its extent. */
const HEADER_ENTRIES = SHADERS.constant("rays/bvh", "LEVEL_ENTRIES");

/** The same as in `jobs.wesl`. */
export const triangleAfter = (first: number, count: number): number =>
  first + count * (first >= TOP_BIT ? CUT_OUT_ENTRIES : TRIANGLE_ENTRIES);

/** Nodes are stored on a 16-bit grid: a point's grid coordinates are (point - origin) · scale. */
interface Grid {
  origin: number[];
  scale: number[];
}

/** A share of the longest side: it gives a flat mesh some thickness, and leaves room to round boxes outward. */
const GRID_PADDING = 1e-3;

function gridOver({ boxes, nodes }: Bvh): Grid {
  const box = nodes > 0 ? boxes : [0, 0, 0, 1, 1, 1];
  const axes = [0, 1, 2];
  const pad = GRID_PADDING * Math.max(...axes.map((axis) => box[axis + 3] - box[axis])) || 1;
  return {
    origin: axes.map((axis) => Math.fround(box[axis] - pad)),
    scale: axes.map((axis) => Math.fround(65535 / (box[axis + 3] - box[axis] + 2 * pad))),
  };
}

/** A node with this share of its parent's area is hit by most rays that hit the parent, so its box is not tested. */
const NEEDLESS_SHARE = 0.6;

/** Each node's place among those that are worth testing, and then their number. Leaves always are. */
function placesOf(bvh: Bvh): Uint32Array {
  const { nodes, boxes, skip } = bvh;
  const places = new Uint32Array(nodes + 1);
  const ends = [nodes], areas = [Infinity];
  for (let node = 0; node < nodes; node++) {
    while (ends.at(-1)! <= node) ends.pop(), areas.pop();
    const area = halfAreaOf(boxes, node * 6);
    const kept = isLeaf(bvh, node) || area < NEEDLESS_SHARE * areas.at(-1)!;
    places[node + 1] = places[node] + Number(kept);
    if (kept) ends.push(skip[node]), areas.push(area);
  }
  return places;
}

/** Where a level's parts lie: in `data` from entry `at`, which will lie at `base` in the table. */
interface LevelLayout {
  data: TableData;
  at: number;
  base: number;
  /** The entries between its first node and its first item, and those of each item. */
  nodeEntries: number;
  itemEntries: number;
}

function writeNodes(bvh: Bvh, places: Uint32Array, grid: Grid, layout: LevelLayout): void {
  const { nodes, boxes, skip, first } = bvh;
  const { data, at, base, nodeEntries, itemEntries } = layout;
  for (let node = 0; node < nodes; node++) {
    if (places[node + 1] === places[node]) continue;
    const word = (at + places[node]) * 4;
    for (let axis = 0; axis < 3; axis++) {
      const low = Math.floor((boxes[node * 6 + axis] - grid.origin[axis]) * grid.scale[axis]) - 1;
      const high = Math.ceil((boxes[node * 6 + axis + 3] - grid.origin[axis]) * grid.scale[axis]) + 1;
      data.words[word + axis] = Math.max(low, 0) | Math.min(high, 65535) << 16;
    }
    data.words[word + 3] = base + at +
      (isLeaf(bvh, node)
        ? nodeEntries + first[node] * itemEntries + TOP_BIT + (first[node + 1] - first[node]) * LEAF_COUNT_UNIT
        : places[skip[node]]);
  }
}

/** One mesh's nodes and triangles, to lie at `base` in the table. */
function packMesh(mesh: Mesh, base: number, masks: AlphaMasks, inSolid?: Uint8Array) {
  const bvh = buildMeshBvh(mesh, LEAF_TRIANGLES);
  const grid = gridOver(bvh);
  const { positions, indices } = mesh;
  const cutOut = isCutOut(mesh) ? masks.vertexData(mesh) : undefined;
  const entries = cutOut ? CUT_OUT_ENTRIES : TRIANGLE_ENTRIES;
  const places = placesOf(bvh);
  const nodes = places[bvh.nodes];
  const data = new TableData(nodes + bvh.order.length * entries);
  writeNodes(bvh, places, grid, { data, at: 0, base, nodeEntries: nodes, itemEntries: entries });
  bvh.order.forEach((triangle, slot) => {
    for (let corner = 0; corner < 3; corner++) {
      const vertex = indices[triangle * 3 + corner];
      const word = (nodes + slot * entries + corner) * 4;
      for (let axis = 0; axis < 3; axis++) data.floats[word + axis] = positions[vertex * 3 + axis];
      data.floats[word + 3] = inSolid?.[triangle] ?? 0;
      if (cutOut) data.floats.set(cutOut.subarray(vertex * 4, vertex * 4 + 4), word + 12);
    }
  });
  return { data, level: { ...grid, root: base, end: base + nodes + (cutOut ? TOP_BIT : 0) } };
}

/** An eye as `traversal.wesl` wants it: relative to the tree's origin, in two floats for each axis. */
export function anchorAt(eye: Vec3, tlas: Tlas): { anchor: Vec3; anchorRest: Vec3 } {
  const anchor = subtract(eye, tlas.origin);
  return { anchor, anchorRest: perAxis((axis) => anchor[axis] - Math.fround(anchor[axis])) };
}

/** A shared mesh is stored once. When instances move, only the top level is written again. */
export class RayScene {
  readonly table: Table;
  readonly #tlas: Tlas;
  readonly #top: TableData;
  readonly #levels: (Grid & { root: number; end: number })[];
  #version = -1;

  /** `inSolid` marks, for each mesh that has any, the triangles of its closed parts. */
  constructor(resources: Resources, tlas: Tlas, masks: AlphaMasks, inSolid: (Uint8Array | undefined)[]) {
    this.#tlas = tlas;
    const { nodes, order } = tlas.casting.bvh;
    this.#top = new TableData(HEADER_ENTRIES + nodes + order.length * INSTANCE_ENTRIES);
    let entries = this.#top.entries;
    const meshes = tlas.casterMeshes.map((mesh, i) => {
      const packed = packMesh(mesh, entries, masks, inSolid[i]);
      entries += packed.data.entries;
      return packed;
    });
    this.table = new Table(resources, "BVH", entries);
    for (const { data, level } of meshes) this.table.write(level.root, data);
    this.#levels = meshes.map(({ level }) => level);
    this.update();
  }

  /** The entry of a mesh's `index`th triangle in the order of its hierarchy, marked if the mesh is a cut-out. */
  triangleAt(mesh: number, index: number): number {
    return triangleAfter(this.#levels[mesh].end, index);
  }

  /** Follows the tree's instances to where they are now. */
  update(): void {
    const { casting: { bvh }, version, transforms, instanceMeshes, origin } = this.#tlas;
    const { words, floats } = this.#top;
    if (version === this.#version) return;
    this.#version = version;
    const writeLevel = (word: number, level: Grid & { root: number; end: number }) => {
      floats.set(level.origin, word);
      floats.set(level.scale, word + 4);
      words[word + 3] = level.root;
      words[word + 7] = level.end;
    };
    const grid = gridOver(bvh);
    const places = placesOf(bvh);
    writeLevel(0, { ...grid, root: HEADER_ENTRIES, end: HEADER_ENTRIES + places[bvh.nodes] });
    const layout = { at: HEADER_ENTRIES, base: 0, nodeEntries: bvh.nodes, itemEntries: INSTANCE_ENTRIES };
    writeNodes(bvh, places, grid, { ...layout, data: this.#top });
    bvh.order.forEach((instance, slot) => {
      const word = (HEADER_ENTRIES + bvh.nodes + slot * INSTANCE_ENTRIES) * 4;
      const from = instance * TRANSFORM_LENGTH;
      for (let i = 0; i < TRANSFORM_LENGTH; i++) floats[word + i] = transforms[from + i];
      for (let row = 0; row < 3; row++) {
        const translation = transforms[from + row * 4 + 3] - origin[row];
        floats[word + row * 4 + 3] = translation;
        floats[word + 12 + row] = translation - Math.fround(translation);
      }
      writeLevel(word + 16, this.#levels[instanceMeshes[instance]]);
    });
    this.table.write(0, this.#top);
  }
}
