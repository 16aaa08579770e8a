import { type Frustum, isOrthographic } from "../../cascades/frustum.ts";
import { addScaled, scale, type Vec3 } from "../../cascades/vector.ts";
import { SHADERS } from "../shaders.ts";

const PIXEL_VIEW = SHADERS.struct("shadows/mask/receiver", "PixelView");

/** The struct of that name in `receiver.wesl`. */
type PixelView = Record<"worldFromPixel" | "forward" | "toSun" | "pixelSize", readonly number[]>;

/** `sun` is a unit vector, the way the light travels. */
export function pixelViewOf(frustum: Frustum, sun: Vec3, size: readonly number[]): PixelView {
  const { right, up, forward, half, spread, shift = [0, 0] } = frustum;
  const [x, y] = isOrthographic(frustum) ? half : spread;
  const axis = scale(forward, isOrthographic(frustum) ? 0 : 1);
  const corner = addScaled(addScaled(axis, right, x * (shift[0] - 1)), up, y * (shift[1] + 1));
  return {
    worldFromPixel: scale(right, 2 * x / size[0]).concat(scale(up, -2 * y / size[1]), corner),
    forward,
    toSun: scale(sun, -1),
    pixelSize: [2 * half[1] / size[1], 2 * spread[1] / size[1]],
  };
}

export const packPixelView = (frustum: Frustum, sun: Vec3, size: readonly number[]): Float32Array =>
  PIXEL_VIEW.pack(pixelViewOf(frustum, sun, size));
