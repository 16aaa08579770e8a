// The modules in `wgsl/render/`, added to those that they may import.
import gbuffer from "../../wgsl/render/gbuffer.wesl" with { type: "text" };
import geometry from "../../wgsl/render/geometry.wesl" with { type: "text" };
import lighting from "../../wgsl/render/lighting.wesl" with { type: "text" };
import engine from "../../wgsl/render/lights/engine.wesl" with { type: "text" };
import maps from "../../wgsl/render/lights/maps.wesl" with { type: "text" };
import masked from "../../wgsl/render/lights/masked.wesl" with { type: "text" };
import traced from "../../wgsl/render/lights/traced.wesl" with { type: "text" };
import unshadowed from "../../wgsl/render/lights/unshadowed.wesl" with { type: "text" };
import mipmap from "../../wgsl/render/mipmap.wesl" with { type: "text" };
import occlusion from "../../wgsl/render/occlusion.wesl" with { type: "text" };
import capped from "../../wgsl/render/outputs/capped.wesl" with { type: "text" };
import cascades from "../../wgsl/render/outputs/cascades.wesl" with { type: "text" };
import lit from "../../wgsl/render/outputs/lit.wesl" with { type: "text" };
import mask from "../../wgsl/render/outputs/mask.wesl" with { type: "text" };
import texels from "../../wgsl/render/outputs/texels.wesl" with { type: "text" };
import pixels from "../../wgsl/render/pixels.wesl" with { type: "text" };
import reference from "../../wgsl/render/reference.wesl" with { type: "text" };
import reproject from "../../wgsl/render/reproject.wesl" with { type: "text" };
import shade from "../../wgsl/render/shade.wesl" with { type: "text" };
import showMaps from "../../wgsl/render/show_maps.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../engines/shaders.ts";

export const SHADERS = BELOW.with({
  "render": {
    gbuffer,
    geometry,
    lighting,
    mipmap,
    occlusion,
    pixels,
    reference,
    reproject,
    shade,
    show_maps: showMaps,
  },
  "render/lights": { engine, maps, masked, traced, unshadowed },
  "render/outputs": { capped, cascades, lit, mask, texels },
});
