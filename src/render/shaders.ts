// The modules in `wgsl/render/`, added to those that they may import.
import bins from "../../wgsl/render/bins/bins.wesl" with { type: "text" };
import fillBins from "../../wgsl/render/bins/fill.wesl" with { type: "text" };
import markBins from "../../wgsl/render/bins/mark.wesl" with { type: "text" };
import planBins from "../../wgsl/render/bins/plan.wesl" with { type: "text" };
import settle from "../../wgsl/render/bins/settle.wesl" with { type: "text" };
import shape from "../../wgsl/render/bins/shape.wesl" with { type: "text" };
import verdict from "../../wgsl/render/bins/verdict.wesl" with { type: "text" };
import geometry from "../../wgsl/render/geometry.wesl" with { type: "text" };
import lighting from "../../wgsl/render/lighting.wesl" with { type: "text" };
import engineLight from "../../wgsl/render/lights/engine.wesl" with { type: "text" };
import mapsLight from "../../wgsl/render/lights/maps.wesl" with { type: "text" };
import tracedLight from "../../wgsl/render/lights/traced.wesl" with { type: "text" };
import unshadowedLight from "../../wgsl/render/lights/unshadowed.wesl" with { type: "text" };
import mipmap from "../../wgsl/render/mipmap.wesl" with { type: "text" };
import occlusion from "../../wgsl/render/occlusion.wesl" with { type: "text" };
import cappedOutput from "../../wgsl/render/outputs/capped.wesl" with { type: "text" };
import cascadesOutput from "../../wgsl/render/outputs/cascades.wesl" with { type: "text" };
import litOutput from "../../wgsl/render/outputs/lit.wesl" with { type: "text" };
import maskOutput from "../../wgsl/render/outputs/mask.wesl" with { type: "text" };
import texelsOutput from "../../wgsl/render/outputs/texels.wesl" with { type: "text" };
import pixels from "../../wgsl/render/pixels.wesl" with { type: "text" };
import countUnsure from "../../wgsl/render/rays/count_unsure.wesl" with { type: "text" };
import listUnsure from "../../wgsl/render/rays/list_unsure.wesl" with { type: "text" };
import reference from "../../wgsl/render/rays/reference.wesl" with { type: "text" };
import rounds from "../../wgsl/render/rays/rounds.wesl" with { type: "text" };
import traceUnsure from "../../wgsl/render/rays/trace_unsure.wesl" with { type: "text" };
import unsure from "../../wgsl/render/rays/unsure.wesl" with { type: "text" };
import revisit from "../../wgsl/render/revisit.wesl" with { type: "text" };
import shade from "../../wgsl/render/shade.wesl" with { type: "text" };
import showMaps from "../../wgsl/render/show_maps.wesl" with { type: "text" };
import surface from "../../wgsl/render/surface.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../engines/shaders.ts";

export const SHADERS = BELOW.with({
  "render/bins/bins": bins,
  "render/bins/fill": fillBins,
  "render/bins/mark": markBins,
  "render/bins/plan": planBins,
  "render/bins/settle": settle,
  "render/bins/shape": shape,
  "render/bins/verdict": verdict,
  "render/geometry": geometry,
  "render/lighting": lighting,
  "render/lights/engine": engineLight,
  "render/lights/maps": mapsLight,
  "render/lights/traced": tracedLight,
  "render/lights/unshadowed": unshadowedLight,
  "render/mipmap": mipmap,
  "render/occlusion": occlusion,
  "render/outputs/capped": cappedOutput,
  "render/outputs/cascades": cascadesOutput,
  "render/outputs/lit": litOutput,
  "render/outputs/mask": maskOutput,
  "render/outputs/texels": texelsOutput,
  "render/pixels": pixels,
  "render/rays/count_unsure": countUnsure,
  "render/rays/list_unsure": listUnsure,
  "render/rays/reference": reference,
  "render/rays/rounds": rounds,
  "render/rays/trace_unsure": traceUnsure,
  "render/rays/unsure": unsure,
  "render/revisit": revisit,
  "render/shade": shade,
  "render/show_maps": showMaps,
  "render/surface": surface,
});
