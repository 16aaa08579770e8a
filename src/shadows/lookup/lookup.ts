// The shading side of the shadow pass: its WGSL, its bindings and its uniform.
import alpha from "../../../wgsl/alpha.wgsl" with { type: "text" };
import cascades from "../../../wgsl/cascades.wgsl" with { type: "text" };
import compare from "../../../wgsl/filters/compare.wgsl" with { type: "text" };
import lookup from "../../../wgsl/lookup.wgsl" with { type: "text" };
import table from "../../../wgsl/table.wgsl" with { type: "text" };
import trace from "../../../wgsl/trace.wgsl" with { type: "text" };
import fromMaps from "../../../wgsl/visibility_maps.wgsl" with { type: "text" };
import fromRays from "../../../wgsl/visibility_rays.wgsl" with { type: "text" };
import { isRadial } from "../../cascades/cascades.ts";
import { scale } from "../../cascades/vector.ts";
import { bindGroup, type BindingKind, groupLayout, type Resource } from "../../gpu/bindings.ts";
import { assemble, cached } from "../../gpu/pipelines.ts";
import { Struct } from "../../gpu/struct.ts";
import { anchorAt } from "../../rays/ray_scene.ts";
import { biasOf, FILTERS } from "./filters.ts";
import type { FitterParts } from "../fit/fitter.ts";
import { type FramePlan, sunSpread } from "../frame.ts";
import { type Layers, STORAGES } from "../maps/storage.ts";

const SHADOW_VIEW = new Struct(lookup, "ShadowView");

/** The tracing code, for a shader that declares `bvhTable` and `alphaTable`. */
export const traceCode = (cutOuts: boolean): string => assemble({ CUT_OUTS: cutOuts }, table, alpha, trace);

export class Lookup {
  readonly layout: GPUBindGroupLayout;
  readonly group: GPUBindGroup;
  readonly #view: GPUBuffer;

  constructor(readonly parts: FitterParts, maps: Layers, moments?: Layers) {
    const { resources, casters, settings, grid } = parts, { device } = resources;
    this.#view = resources.buffer("shadow view", SHADOW_VIEW.bytes, GPUBufferUsage.UNIFORM);
    const bindings: ([BindingKind, Resource] | undefined)[] = [
      ["uniform", this.#view],
      ["uniform", parts.cascades],
      [STORAGES[settings.storage].binding, maps.whole],
      ["nearest", cached(device, "map sampler", () => device.createSampler({ label: "shadow maps" }))],
      grid && ["read", grid.buffer],
      grid && ["uints", casters.rays.table.view],
      grid && ["uints", casters.masks.table.view],
      moments && ["floatLayers", moments.whole],
    ];
    this.layout = groupLayout(device, bindings.map((binding) => binding?.[0]));
    this.group = bindGroup(device, "shadows", this.layout, bindings.map((binding) => binding?.[1]));
  }

  /** Declares `sunVisibility` and its parts, with their bindings in `group`. */
  code(group: number): string {
    const { settings: { storage, filter, biasMode, select, blend }, casters } = this.parts;
    const constants = {
      SHADOW_GROUP: group,
      AUTO_BIAS: biasMode === "auto",
      SELECT_RADIAL: select === "radial",
      SELECT_MAP: select === "map",
      BLEND: blend > 0,
    };
    const visibility = filter === "exact" ? traceCode(casters.masks.any) + fromRays : fromMaps;
    return assemble(constants, cascades, lookup, STORAGES[storage].code, compare, FILTERS[filter].code, visibility);
  }

  write({ frustum, basis, range, filterTexels, penumbra }: FramePlan, height: number): void {
    const { settings, casters: { tree, device }, grid } = this.parts;
    const fadeLength = Math.max(settings.fade, 1e-5) * range.far;
    const view = SHADOW_VIEW.pack({
      lightFromWorld: [0, 1, 2].flatMap((column) => basis.map((row) => row[column])),
      forward: frustum.forward,
      toSun: scale(basis[2], -1),
      ...anchorAt(frustum.eye, tree),
      mapSize: settings.mapSize,
      slack: 3e-7 * tree.largest,
      sunSpread: sunSpread(settings.sunAngle),
      bleedReduction: settings.bleedReduction,
      bias: biasOf(settings),
      quantum: STORAGES[settings.storage].quantum,
      pixelSize: [2 * frustum.half[1] / height, 2 * frustum.spread[1] / height],
      fade: range.cutShort ? [range.far - fadeLength, 1 / fadeLength] : [0, 0],
      // A penumbra's margin is at most a quarter of the slice on each side: a sixth of the map.
      edgeShare: filterTexels / settings.mapSize + (penumbra > 0 ? 1 / 6 : 0),
      blend: settings.blend,
      radial: Number(isRadial(settings, frustum)),
      doubtSize: grid?.size ?? 0,
    });
    device.queue.writeBuffer(this.#view, 0, view);
  }
}
