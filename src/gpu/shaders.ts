// The modules in `wgsl/gpu/`.
import dispatch from "../../wgsl/gpu/dispatch.wesl" with { type: "text" };
import limits from "../../wgsl/gpu/limits.wesl" with { type: "text" };
import merge from "../../wgsl/gpu/merge.wesl" with { type: "text" };
import scatter from "../../wgsl/gpu/scatter.wesl" with { type: "text" };
import screen from "../../wgsl/gpu/screen.wesl" with { type: "text" };
import slots from "../../wgsl/gpu/slots.wesl" with { type: "text" };
import table from "../../wgsl/gpu/table.wesl" with { type: "text" };
import sampled from "../../wgsl/gpu/tables/sampled.wesl" with { type: "text" };
import stored from "../../wgsl/gpu/tables/stored.wesl" with { type: "text" };
import tiles from "../../wgsl/gpu/tiles.wesl" with { type: "text" };
import { ShaderLibrary } from "./shader_library.ts";

export const SHADERS = new ShaderLibrary<never>({}).with({
  "gpu": { dispatch, limits, merge, scatter, screen, slots, table, tiles },
  "gpu/tables": { sampled, stored },
});
