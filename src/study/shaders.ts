// The modules in `wgsl/study/`, added to those that they may import.
import calibration from "../../wgsl/study/timing/calibration.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../render/shaders.ts";

export const SHADERS = BELOW.with({
  "study/timing/calibration": calibration,
});
