// The modules in `wgsl/rays/`, added to those that they may import.
import alpha from "../../wgsl/rays/alpha.wesl" with { type: "text" };
import beam from "../../wgsl/rays/beam.wesl" with { type: "text" };
import bvh from "../../wgsl/rays/bvh.wesl" with { type: "text" };
import disc from "../../wgsl/rays/disc.wesl" with { type: "text" };
import light from "../../wgsl/rays/light.wesl" with { type: "text" };
import rounds from "../../wgsl/rays/rounds.wesl" with { type: "text" };
import traversal from "../../wgsl/rays/traversal.wesl" with { type: "text" };
import triangle from "../../wgsl/rays/triangle.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../gpu/shaders.ts";

export const SHADERS = BELOW.with({
  "rays": { alpha, beam, bvh, disc, light, rounds, traversal, triangle },
});
