// The textures that hold the maps, and how shaders read them.
import { CapacityError, option } from "../../errors.ts";
import type { BindingKind } from "../../gpu/bindings.ts";
import type { Resources } from "../../gpu/resources.ts";
import type { Settings } from "../../settings/settings.ts";
import type { SHADERS } from "../shaders.ts";

interface Storage {
  format: GPUTextureFormat;
  texelBytes: number;
  /** How far rounding can move a stored depth toward the sun. */
  quantum: number;
  /** Declares `mapTexel` and `mapQuad`, at bindings 2 and 3. */
  module: keyof typeof SHADERS.sources;
  binding: BindingKind;
}

/** The rasteriser and the lookup each reach a depth below 1 through a few roundings of 2⁻²⁴. */
const FLOAT_QUANTUM = 4e-7;
/** Direct3D lets a colour be rounded to within 0.6 of a step. */
const BYTE_QUANTUM = 0.6 / 255;

export const STORAGES: Readonly<Record<Settings["storage"], Storage>> = {
  "depth32": {
    format: "depth32float",
    texelBytes: 4,
    quantum: FLOAT_QUANTUM,
    module: "shadows/maps/depth_storage",
    binding: "depthLayers",
  },
  "depth16": {
    format: "depth16unorm",
    texelBytes: 2,
    quantum: 1 / 65535,
    module: "shadows/maps/depth_storage",
    binding: "depthLayers",
  },
  "packed-rgba8": {
    format: "rgba8unorm",
    texelBytes: 4,
    quantum: BYTE_QUANTUM,
    module: "shadows/maps/packed_storage",
    binding: "floats",
  },
};

export const MOMENTS_FORMAT: GPUTextureFormat = "rgba32float";

/** WebGPU reports no memory size, and a software adapter would take the machine down rather than refuse. */
const MAX_MAP_BYTES = 8 * 2 ** 30;

/** The shape of a set of maps. */
export type LayerSpec = Pick<Settings, "mapSize" | "cascades" | "storage">;

export const isPacked = ({ storage }: LayerSpec): boolean => storage === "packed-rgba8";

/** The bytes of the maps and their moments. */
export function mapBytes(settings: Settings): number {
  const { mapSize, cascades, storage, filter } = settings;
  const depths = STORAGES[storage].texelBytes * (isPacked(settings) ? 1 : cascades);
  return mapSize ** 2 * (depths + (filter === "evsm" ? 16 * cascades : 0));
}

/** Throws a `CapacityError` if the maps are more than a device can hold. */
export function checkMapsFit(settings: Settings, limits: GPUSupportedLimits): void {
  const { mapSize, cascades } = settings;
  const limit = limits.maxTextureDimension2D;
  if (isPacked(settings) && cascades > 4) {
    throw new CapacityError(
      `${option("storage")} packed-rgba8 has four channels, too few for ${cascades} cascades. Use ${
        option("cascades")
      } 4 or ${option("storage")} depth16.`,
    );
  }
  if (mapSize > limit) {
    throw new CapacityError(`${option("mapSize")} ${mapSize} is over this adapter's limit. Give ${limit} or less.`);
  }
  if (mapBytes(settings) > MAX_MAP_BYTES) {
    const gib = (mapBytes(settings) / 2 ** 30).toFixed(1);
    throw new CapacityError(
      `${cascades} maps of ${option("mapSize")} ${mapSize} need ${gib} GiB, and the limit is ${
        MAX_MAP_BYTES / 2 ** 30
      } GiB. ` +
        `Lower ${option("mapSize")} or ${option("cascades")}.`,
    );
  }
}

/** A texture with a view to read all its maps through, and one to draw each into. */
export interface Layers {
  whole: GPUTextureView;
  targets: GPUTextureView[];
}

export function createMapTexture(
  resources: Resources,
  label: string,
  format: GPUTextureFormat,
  { mapSize, cascades }: LayerSpec,
): GPUTexture {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const layers = format === STORAGES["packed-rgba8"].format ? 1 : cascades;
  return resources.texture({ label, size: [mapSize, mapSize, layers], format, usage });
}

/** The first `cascades` maps of `texture`. */
export function layersOf(texture: GPUTexture, cascades: number): Layers {
  const { label } = texture;
  const packed = texture.format === STORAGES["packed-rgba8"].format;
  return {
    whole: texture.createView(packed ? { label } : { label, dimension: "2d-array", arrayLayerCount: cascades }),
    targets: Array.from(
      { length: cascades },
      (_, layer) =>
        texture.createView({ label, dimension: "2d", baseArrayLayer: packed ? 0 : layer, arrayLayerCount: 1 }),
    ),
  };
}
