// The modules in `wgsl/shadows/`, added to those that they may import.
import candidates from "../../wgsl/shadows/casters/candidates.wesl" with { type: "text" };
import edges from "../../wgsl/shadows/casters/edges.wesl" with { type: "text" };
import beams from "../../wgsl/shadows/exact/beams.wesl" with { type: "text" };
import beam from "../../wgsl/shadows/exact/bins/beam.wesl" with { type: "text" };
import bins from "../../wgsl/shadows/exact/bins/bins.wesl" with { type: "text" };
import binsFill from "../../wgsl/shadows/exact/bins/fill.wesl" with { type: "text" };
import links from "../../wgsl/shadows/exact/bins/links.wesl" with { type: "text" };
import mark from "../../wgsl/shadows/exact/bins/mark.wesl" with { type: "text" };
import plan from "../../wgsl/shadows/exact/bins/plan.wesl" with { type: "text" };
import reach from "../../wgsl/shadows/exact/bins/reach.wesl" with { type: "text" };
import settle from "../../wgsl/shadows/exact/bins/settle.wesl" with { type: "text" };
import shape from "../../wgsl/shadows/exact/bins/shape.wesl" with { type: "text" };
import verdict from "../../wgsl/shadows/exact/bins/verdict.wesl" with { type: "text" };
import classify from "../../wgsl/shadows/exact/classify.wesl" with { type: "text" };
import countRays from "../../wgsl/shadows/exact/count_rays.wesl" with { type: "text" };
import jobs from "../../wgsl/shadows/exact/jobs.wesl" with { type: "text" };
import listRays from "../../wgsl/shadows/exact/list_rays.wesl" with { type: "text" };
import measureBeams from "../../wgsl/shadows/exact/measure_beams.wesl" with { type: "text" };
import pyramid from "../../wgsl/shadows/exact/pyramid.wesl" with { type: "text" };
import ray from "../../wgsl/shadows/exact/ray.wesl" with { type: "text" };
import rayList from "../../wgsl/shadows/exact/ray_list.wesl" with { type: "text" };
import silhouetteGrid from "../../wgsl/shadows/exact/silhouette_grid.wesl" with { type: "text" };
import silhouettes from "../../wgsl/shadows/exact/silhouettes.wesl" with { type: "text" };
import smoothBeams from "../../wgsl/shadows/exact/smooth_beams.wesl" with { type: "text" };
import traceRays from "../../wgsl/shadows/exact/trace_rays.wesl" with { type: "text" };
import exactVisibility from "../../wgsl/shadows/exact/visibility.wesl" with { type: "text" };
import boxes from "../../wgsl/shadows/fit/boxes.wesl" with { type: "text" };
import cascades from "../../wgsl/shadows/fit/cascades.wesl" with { type: "text" };
import cull from "../../wgsl/shadows/fit/cull.wesl" with { type: "text" };
import depthBits from "../../wgsl/shadows/fit/depth_bits.wesl" with { type: "text" };
import depthFloat from "../../wgsl/shadows/fit/depth_float.wesl" with { type: "text" };
import findSpans from "../../wgsl/shadows/fit/find_spans.wesl" with { type: "text" };
import keep from "../../wgsl/shadows/fit/keep.wesl" with { type: "text" };
import spans from "../../wgsl/shadows/fit/spans.wesl" with { type: "text" };
import splits from "../../wgsl/shadows/fit/splits.wesl" with { type: "text" };
import work from "../../wgsl/shadows/fit/work.wesl" with { type: "text" };
import byGather from "../../wgsl/shadows/lookup/by_gather.wesl" with { type: "text" };
import bySampler from "../../wgsl/shadows/lookup/by_sampler.wesl" with { type: "text" };
import compare from "../../wgsl/shadows/lookup/compare.wesl" with { type: "text" };
import bilinear from "../../wgsl/shadows/lookup/filters/bilinear.wesl" with { type: "text" };
import cap from "../../wgsl/shadows/lookup/filters/cap.wesl" with { type: "text" };
import distant from "../../wgsl/shadows/lookup/filters/distant.wesl" with { type: "text" };
import evsm from "../../wgsl/shadows/lookup/filters/evsm.wesl" with { type: "text" };
import hard from "../../wgsl/shadows/lookup/filters/hard.wesl" with { type: "text" };
import noDistant from "../../wgsl/shadows/lookup/filters/no_distant.wesl" with { type: "text" };
import pcf from "../../wgsl/shadows/lookup/filters/pcf.wesl" with { type: "text" };
import pcss from "../../wgsl/shadows/lookup/filters/pcss.wesl" with { type: "text" };
import lookup from "../../wgsl/shadows/lookup/lookup.wesl" with { type: "text" };
import probe from "../../wgsl/shadows/lookup/probe.wesl" with { type: "text" };
import selection from "../../wgsl/shadows/lookup/selection.wesl" with { type: "text" };
import snap from "../../wgsl/shadows/lookup/snap.wesl" with { type: "text" };
import sunVisibility from "../../wgsl/shadows/lookup/sun_visibility.wesl" with { type: "text" };
import view from "../../wgsl/shadows/lookup/view.wesl" with { type: "text" };
import lookupVisibility from "../../wgsl/shadows/lookup/visibility.wesl" with { type: "text" };
import caster from "../../wgsl/shadows/maps/caster.wesl" with { type: "text" };
import depthStorage from "../../wgsl/shadows/maps/depth_storage.wesl" with { type: "text" };
import moments from "../../wgsl/shadows/maps/moments.wesl" with { type: "text" };
import packedStorage from "../../wgsl/shadows/maps/packed_storage.wesl" with { type: "text" };
import restore from "../../wgsl/shadows/maps/restore.wesl" with { type: "text" };
import warp from "../../wgsl/shadows/maps/warp.wesl" with { type: "text" };
import maskFill from "../../wgsl/shadows/mask/fill.wesl" with { type: "text" };
import footprint from "../../wgsl/shadows/mask/footprint.wesl" with { type: "text" };
import mask from "../../wgsl/shadows/mask/mask.wesl" with { type: "text" };
import pack from "../../wgsl/shadows/mask/pack.wesl" with { type: "text" };
import rasterised from "../../wgsl/shadows/mask/rasterised.wesl" with { type: "text" };
import receiver from "../../wgsl/shadows/mask/receiver.wesl" with { type: "text" };
import poses from "../../wgsl/shadows/posing/poses.wesl" with { type: "text" };
import refit from "../../wgsl/shadows/posing/refit.wesl" with { type: "text" };
import skin from "../../wgsl/shadows/posing/skin.wesl" with { type: "text" };
import tasks from "../../wgsl/shadows/posing/tasks.wesl" with { type: "text" };
import { CUT_REACH, DEEPEST, DEPTH_PADDING, FRONT_BAND, PENUMBRA_SHARE } from "../cascades/fit.ts";
import { LEAST_RANGE } from "../cascades/range.ts";
import { SHADERS as BELOW } from "../rays/shaders.ts";
import { MAX_CASCADES } from "../settings/settings.ts";

export const SHADERS = BELOW.with({
  "shadows/casters": { candidates, edges },
  "shadows/exact/bins": { beam, bins, fill: binsFill, links, mark, plan, reach, settle, shape, verdict },
  "shadows/exact": {
    beams,
    classify,
    count_rays: countRays,
    jobs,
    list_rays: listRays,
    measure_beams: measureBeams,
    pyramid,
    ray,
    ray_list: rayList,
    silhouette_grid: silhouetteGrid,
    silhouettes,
    smooth_beams: smoothBeams,
    trace_rays: traceRays,
    visibility: exactVisibility,
  },
  "shadows/fit": {
    boxes,
    cascades,
    cull,
    depth_bits: depthBits,
    depth_float: depthFloat,
    find_spans: findSpans,
    keep,
    spans,
    splits,
    work,
  },
  "shadows/lookup": {
    by_gather: byGather,
    by_sampler: bySampler,
    compare,
    lookup,
    probe,
    selection,
    snap,
    sun_visibility: sunVisibility,
    view,
    visibility: lookupVisibility,
  },
  "shadows/lookup/filters": { bilinear, cap, distant, evsm, hard, no_distant: noDistant, pcf, pcss },
  "shadows/maps": { caster, depth_storage: depthStorage, moments, packed_storage: packedStorage, restore, warp },
  "shadows/mask": { fill: maskFill, footprint, mask, pack, rasterised, receiver },
  "shadows/posing": { poses, refit, skin, tasks },
}, { CUT_REACH, DEEPEST, DEPTH_PADDING, FRONT_BAND, LEAST_RANGE, MAX_CASCADES, PENUMBRA_SHARE });
