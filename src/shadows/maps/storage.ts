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

const DEPTHS = { module: "shadows/maps/depth_storage", binding: "depthLayers" } as const;

export const STORAGES: Readonly<Record<Settings["storage"], Storage>> = {
  "depth32": { ...DEPTHS, format: "depth32float", texelBytes: 4, quantum: FLOAT_QUANTUM },
  "depth16": { ...DEPTHS, format: "depth16unorm", texelBytes: 2, quantum: 1 / 65535 },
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
const MAX_MAP_GIB = 8;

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
  const [size, count, storage] = ["mapSize", "cascades", "storage"].map(option);
  if (isPacked(settings) && cascades > 4) {
    throw new CapacityError(
      `${storage} packed-rgba8 has four channels, too few for ${cascades} cascades. Use ${count} 4 or ${storage} depth16.`,
    );
  }
  if (mapSize > limit) {
    throw new CapacityError(`${size} ${mapSize} is over this adapter's limit. Give ${limit} or less.`);
  }
  const gib = mapBytes(settings) / 2 ** 30;
  if (gib <= MAX_MAP_GIB) return;
  throw new CapacityError(
    `${cascades} maps of ${size} ${mapSize} need ${gib.toFixed(1)} GiB, and the limit is ${MAX_MAP_GIB} GiB. ` +
      `Lower ${size} or ${count}.`,
  );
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
