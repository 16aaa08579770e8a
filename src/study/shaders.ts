// The modules in `wgsl/study/`, added to those that they may import.
import flip from "../../wgsl/study/accuracy/flip.wesl" with { type: "text" };
import flipColor from "../../wgsl/study/accuracy/flip_color.wesl" with { type: "text" };
import flipColumns from "../../wgsl/study/accuracy/flip_columns.wesl" with { type: "text" };
import flipRows from "../../wgsl/study/accuracy/flip_rows.wesl" with { type: "text" };
import shown from "../../wgsl/study/accuracy/shown.wesl" with { type: "text" };
import ballast from "../../wgsl/study/timing/ballast.wesl" with { type: "text" };
import calibration from "../../wgsl/study/timing/calibration.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../render/shaders.ts";

export const SHADERS = BELOW.with({
  "study/accuracy": { flip, flip_color: flipColor, flip_columns: flipColumns, flip_rows: flipRows, shown },
  "study/timing": { ballast, calibration },
});
