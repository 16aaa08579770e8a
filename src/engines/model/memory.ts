// What a configuration's maps take, whether it is Sundial's own or an engine's.
import { CapacityError } from "../../errors.ts";
import { checkMapsFit, mapBytes, STORAGES } from "../../shadows/maps/storage.ts";
import { type Config, isEngine, layoutOf } from "../config.ts";
import { ENGINES } from "../engines.ts";

/** For an engine, the bytes of the depth texels that it allocates. */
export function mapBytesOf(config: Config): number {
  if (!isEngine(config)) return mapBytes(config);
  const { cascades, texels: [width, height], storage, allocated = cascades * width * height } = layoutOf(config);
  return allocated * STORAGES[storage].texelBytes;
}

/** Throws a `CapacityError` if the maps are more than a device can hold. */
export function checkFits(config: Config, limits: GPUSupportedLimits): void {
  if (!isEngine(config)) return checkMapsFit(config, limits);
  const [width] = layoutOf(config).texels;
  const limit = limits.maxTextureDimension2D;
  if (width <= limit) return;
  const { name } = ENGINES[config.engine].sweep.size;
  const given = `--set ${name}=${config.set[name]}`;
  throw new CapacityError(`${given} makes maps ${width} texels wide, and this adapter's limit is ${limit}. Give less.`);
}

/** The configurations whose maps a device can hold. If there are none, throws the reason for the last. */
export function thoseThatFit<C extends Config>(all: readonly C[], limits: GPUSupportedLimits): C[] {
  let refusal: unknown;
  const held = all.filter((config) => {
    try {
      checkFits(config, limits);
      return true;
    } catch (error) {
      refusal = error;
      return false;
    }
  });
  if (held.length === 0) throw refusal;
  return held;
}
