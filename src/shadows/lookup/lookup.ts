// The shading side of the shadow pass: its WGSL, its bindings and its uniform.
import { isRadial } from "../../cascades/cascades.ts";
import { PENUMBRA_SHARE } from "../../cascades/fit.ts";
import { sunSpread, toLight } from "../../cascades/light.ts";
import { perAxis, subtract } from "../../cascades/vector.ts";
import { bind, type Bound } from "../../gpu/bindings.ts";
import { cached } from "../../gpu/pipelines.ts";
import type { Constants } from "../../gpu/shader_library.ts";
import { SAMPLED, STORED, type TableAccess } from "../../gpu/table.ts";
import { anchorAt } from "../../rays/ray_scene.ts";
import type { Settings } from "../../settings/settings.ts";
import type { PassContext } from "../context.ts";
import { beamConstants } from "../exact/beams.ts";
import { cellTexelsOf, steepSlopeOf } from "../exact/silhouette_grid.ts";
import type { FramePlan } from "../frame.ts";
import { hasDistantMap } from "../maps/distant_map.ts";
import type { Maps } from "../maps/maps.ts";
import type { Moments } from "../maps/moments.ts";
import type { OptionalMaps } from "../maps/optional_maps.ts";
import { isPacked, STORAGES } from "../maps/storage.ts";
import { packPixelView } from "../mask/pixel_view.ts";
import { SHADERS } from "../shaders.ts";
import { biasOf, FILTERS } from "./filters.ts";
import { measureSnap } from "./snap.ts";

const SHADOW_VIEW = SHADERS.struct("shadows/lookup/view", "ShadowView");
const SNAP_WORD = SHADOW_VIEW.wordOf("snap");
/** Stands in for a fade of 0, as a share of the shadow distance, since the shader multiplies by its reciprocal. */
const LEAST_FADE = 1e-5;
/** The share of a map, on each side, that the widest margin for a penumbra takes. */
const PENUMBRA_EDGE = PENUMBRA_SHARE / (1 + 2 * PENUMBRA_SHARE);

const COMPARER: GPUSamplerDescriptor = {
  label: "shadow comparison",
  compare: "less-equal",
  magFilter: "linear",
  minFilter: "linear",
};

export const comparerOf = (device: GPUDevice): GPUSampler =>
  cached(device, "comparer", () => device.createSampler(COMPARER));

/** A sampler compares four texels with one depth, which is not enough for auto bias, and only in a depth texture. */
const comparesBySampler = (settings: Settings): boolean => settings.biasMode === "manual" && !isPacked(settings);

type Module = keyof typeof SHADERS.sources;

export interface LookupVariant {
  constants: Constants;
  chosen: Record<"storage" | "comparison" | "kernel" | "distant" | "visibility" | "table" | "image", Module>;
}

/** What a shader that imports the lookup is linked with. Its bindings are in group 1. */
export function lookupVariant(
  settings: Settings,
  cutOuts: boolean,
  tables: TableAccess,
  onPlane = true,
): LookupVariant {
  const { storage, filter, biasMode, select, blend } = settings;
  return {
    constants: {
      CUT_OUTS: cutOuts,
      FILTER_RADIUS: FILTERS[filter].radius,
      AUTO_BIAS: biasMode === "auto",
      SELECT_RADIAL: select === "radial",
      SELECT_MAP: select === "map",
      BLEND: blend > 0,
      ON_PLANE: onPlane,
      ...beamConstants(settings),
    },
    chosen: {
      storage: STORAGES[storage].module,
      comparison: comparesBySampler(settings) ? "shadows/lookup/by_sampler" : "shadows/lookup/by_gather",
      kernel: FILTERS[filter].module,
      distant: `shadows/lookup/filters/${hasDistantMap(settings) ? "distant" : "no_distant"}`,
      visibility: filter === "exact" ? "shadows/exact/visibility" : "shadows/lookup/visibility",
      table: tables.module,
      // A shader may have only four storage textures, so the receivers are one only where the tables are not.
      image: (tables === STORED ? SAMPLED : STORED).module,
    },
  };
}

/** The lookup's bind group, and what a shader that uses it is linked with. */
export interface LookupBinding extends Bound {
  variant: LookupVariant;
}

type Textures = { maps: Maps; moments?: Moments; cutOuts?: OptionalMaps; unbuilt?: OptionalMaps; distant?: Maps };

export class Lookup {
  readonly #view: GPUBuffer;

  constructor(readonly context: PassContext, readonly textures: Textures) {
    this.#view = context.resources.buffer("shadow view", SHADOW_VIEW.bytes, GPUBufferUsage.UNIFORM);
    measureSnap(context.resources.device, this.#view, 4 * SNAP_WORD);
  }

  /** `onPlane` says that the points which are looked up lie on their triangles' planes, whatever the rasteriser did. */
  bind(tables: TableAccess, onPlane: boolean, withCutOuts: boolean = this.context.casters.masks.any): LookupBinding {
    const { resources: { device }, casters, settings, grid, cascades } = this.context;
    const { maps, moments, cutOuts, unbuilt, distant } = this.textures;
    const bound = bind(device, "shadows", [
      ["uniform", this.#view],
      ["uniform", cascades],
      [STORAGES[settings.storage].binding, maps.layers.whole],
      ["nearest", cached(device, "map sampler", () => device.createSampler({ label: "shadow maps" }))],
      grid && ["read", grid.buffer],
      grid && [tables.binding, casters.traced.rays.table],
      grid && [tables.binding, casters.masks.table],
      moments && ["floatLayers", moments.layers.whole],
      comparesBySampler(settings) ? ["comparison", comparerOf(device)] : undefined,
      cutOuts && ["depthLayers", cutOuts],
      distant && ["depthLayers", distant.layers.whole],
      unbuilt && ["depthLayers", unbuilt],
    ]);
    return Object.assign(bound, { variant: lookupVariant(settings, withCutOuts, tables, onPlane) });
  }

  write({ frustum, basis, range, filterTexels, penumbra, fade, distant }: FramePlan, size: readonly number[]): void {
    const { settings, casters: { tlas, device }, grid } = this.context;
    const fadeLength = Math.max(fade ?? 0, LEAST_FADE) * range.far;
    const view = SHADOW_VIEW.pack({
      lightFromWorld: toLight(basis, [1, 0, 0]).concat(toLight(basis, [0, 1, 0]), toLight(basis, [0, 0, 1])),
      view: packPixelView(frustum, basis[2], size),
      ...anchorAt(frustum.eye, tlas),
      mapSize: settings.mapSize,
      sunSpread: sunSpread(settings.sunAngle),
      bleedReduction: settings.bleedReduction,
      bias: biasOf(settings),
      quantum: STORAGES[settings.storage].quantum,
      fade: fade !== undefined ? [range.far - fadeLength, 1 / fadeLength] : [0, 0],
      edgeShare: filterTexels / settings.mapSize + (penumbra > 0 ? PENUMBRA_EDGE : 0),
      blend: settings.blend,
      radial: Number(isRadial(settings, frustum)),
      gridSize: grid?.size ?? 0,
      cellTexels: cellTexelsOf(settings),
      steepSlope: steepSlopeOf(settings),
      distantLow: distant ? subtract(distant.min, toLight(basis, frustum.eye)) : [0, 0, 0],
      distantScale: perAxis((axis) => distant ? 1 / (distant.max[axis] - distant.min[axis]) : 0),
      longest: tlas.largest,
      anyCutOuts: Number(!!this.textures.cutOuts?.maps),
      anyUnbuilt: Number(!!this.textures.unbuilt?.maps),
      snap: 0,
    });
    device.queue.writeBuffer(this.#view, 0, view, 0, SNAP_WORD);
  }
}
