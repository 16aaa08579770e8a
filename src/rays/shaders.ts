// The modules in `wgsl/rays/`, added to those that they may import.
import alpha from "../../wgsl/rays/alpha.wesl" with { type: "text" };
import beam from "../../wgsl/rays/beam.wesl" with { type: "text" };
import bvh from "../../wgsl/rays/bvh.wesl" with { type: "text" };
import cutOut from "../../wgsl/rays/cut_out.wesl" with { type: "text" };
import disc from "../../wgsl/rays/disc.wesl" with { type: "text" };
import light from "../../wgsl/rays/light.wesl" with { type: "text" };
import rayMask from "../../wgsl/rays/ray_mask.wesl" with { type: "text" };
import rounds from "../../wgsl/rays/rounds.wesl" with { type: "text" };
import traversal from "../../wgsl/rays/traversal.wesl" with { type: "text" };
import triangle from "../../wgsl/rays/triangle.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../gpu/shaders.ts";

export const SHADERS = BELOW.with({
  "rays": { alpha, beam, bvh, cut_out: cutOut, disc, light, ray_mask: rayMask, rounds, traversal, triangle },
});
