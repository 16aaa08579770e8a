import type { Settings } from "../../settings/settings.ts";
import type { LayerSpec } from "./storage.ts";

/** A shader that moves the casters' vertices. It has the entry points of `caster.wesl`, and may read a normal. */
export interface VertexOffset {
  code: string;
  /** Its own bindings, at group 1: their layout, and a group for each map. */
  layout: GPUBindGroupLayout;
  groups: readonly GPUBindGroup[];
  /** Whether the draws are of `CasterMeshes.withNormals`. If not, the normal is the position again. */
  normals: boolean;
}

/** A set of maps, one for each cascade, and what is drawn into it. */
export interface MapSpec extends LayerSpec {
  label: string;
  /**
   * Every caster. Or only those that are still being built; or of the rest only the opaque ones, or only the cut-outs,
   * with their holes filled in.
   */
  holds: "all" | "unbuilt" | "opaque" | "cutOuts";
  /** Whether different meshes may share a draw, or only the clusters of one. */
  instancing?: Settings["instancing"];
  /** A texture to draw into, in place of a new one. */
  lent?: GPUTexture;
  bias?: Pick<GPUDepthStencilState, "depthBias" | "depthBiasSlopeScale">;
  offset?: VertexOffset;
  /** False draws casters just where they are, with no allowance for rounding. */
  pushed?: boolean;
}
