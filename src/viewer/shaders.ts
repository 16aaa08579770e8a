// The modules in `wgsl/viewer/`, added to those that they may import.
import frozen from "../../wgsl/viewer/frozen.wesl" with { type: "text" };
import lines from "../../wgsl/viewer/lines.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../study/shaders.ts";

export const SHADERS = BELOW.with({
  "viewer": { frozen, lines },
});

/** Each cascade's sRGB colour, from 0 to 1, as the view of the cascades has it. */
export const TINTS: readonly number[][] = [
  ...SHADERS.sources["render/outputs/cascades"].matchAll(/vec3f\(([\d., ]+)\)/g),
].map(([, channels]) => channels.split(",").map(Number));
