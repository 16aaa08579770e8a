// The modules in `wgsl/three/`, added to those that they may import.
import darken from "../../wgsl/three/darken.wesl" with { type: "text" };
import nearest from "../../wgsl/three/nearest.wesl" with { type: "text" };
import receive from "../../wgsl/three/receive.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../shadows/shaders.ts";

export const SHADERS = BELOW.with({ three: { darken, nearest, receive } });
