// The modules in `wgsl/gpu/`.
import dispatch from "../../wgsl/gpu/dispatch.wesl" with { type: "text" };
import limits from "../../wgsl/gpu/limits.wesl" with { type: "text" };
import screen from "../../wgsl/gpu/screen.wesl" with { type: "text" };
import table from "../../wgsl/gpu/table.wesl" with { type: "text" };
import tiles from "../../wgsl/gpu/tiles.wesl" with { type: "text" };
import { ShaderLibrary } from "./shader_library.ts";

export const SHADERS = new ShaderLibrary({
  "gpu/dispatch": dispatch,
  "gpu/limits": limits,
  "gpu/screen": screen,
  "gpu/table": table,
  "gpu/tiles": tiles,
});
