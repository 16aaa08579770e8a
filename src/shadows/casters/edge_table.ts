// The edges that can be part of a mesh's outline from some direction, in the layout of `outlines.wesl`.
import type { Resources } from "../../gpu/resources.ts";
import { Table, TableData } from "../../gpu/table.ts";
import { isCutOut } from "../../rays/alpha_masks.ts";
import type { Mesh } from "../../scene/scene.ts";
import { areaNormal, nextCorner, opposites, weld, type Welded } from "../../scene/topology.ts";
import { SHADERS } from "../shaders.ts";

const CUT_OUT_BIT = SHADERS.constant("shadows/exact/outlines", "CUT_OUT_BIT");

/** A triangle's unit normal times `sign`, in 10 signed bits an axis. */
function packedNormal(mesh: Welded, corner: number, sign: number): number {
  const [x, y, z] = areaNormal(mesh, Math.floor(corner / 3));
  const scale = sign * 511 / Math.sqrt(x * x + y * y + z * z);
  return Math.round(x * scale) & 1023 | (Math.round(y * scale) & 1023) << 10 | (Math.round(z * scale) & 1023) << 20;
}

/** An open edge is given opposite faces, so it is always on the outline. One between coplanar faces never is. */
function edgesOf(mesh: Mesh): TableData {
  const welded = weld(mesh);
  const twins = opposites(welded);
  const { positions, indices } = welded;
  const normalBeyond = (edge: number) =>
    twins[edge] < 0 ? packedNormal(welded, edge, -1) : packedNormal(welded, twins[edge], 1);
  const kept = new Uint32Array(twins.length);
  let count = 0;
  twins.forEach((twin, edge) => {
    if (twin < edge && packedNormal(welded, edge, 1) !== normalBeyond(edge)) kept[count++] = edge;
  });
  const data = new TableData(2 * count);
  kept.subarray(0, count).forEach((edge, i) => {
    for (let axis = 0; axis < 3; axis++) {
      data.floats[i * 8 + axis] = positions[indices[edge] * 3 + axis];
      data.floats[i * 8 + 4 + axis] = positions[indices[nextCorner(edge)] * 3 + axis];
    }
    data.words[i * 8 + 3] = packedNormal(welded, edge, 1) | (isCutOut(mesh) ? CUT_OUT_BIT : 0);
    data.words[i * 8 + 7] = normalBeyond(edge);
  });
  return data;
}

export class EdgeTable {
  readonly table: Table;
  /** For each mesh, its run of edges. */
  readonly runs: readonly { firstEdge: number; edgeCount: number }[];

  constructor(resources: Resources, meshes: readonly Mesh[]) {
    const parts = meshes.map(edgesOf);
    let edges = 0;
    this.runs = parts.map(({ entries }) => ({
      firstEdge: (edges += entries / 2) - entries / 2,
      edgeCount: entries / 2,
    }));
    this.table = new Table(resources, "table of edges", 2 * edges);
    parts.forEach((part, mesh) => this.table.write(2 * this.runs[mesh].firstEdge, part));
  }
}
