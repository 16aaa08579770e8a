// What the lighting pass can write. Each is a WGSL function `outputOf(surface, visibility)`.
import { SHADERS } from "./shaders.ts";

export type Output = "lit" | "mask" | "cascades" | "texels" | "capped";

const TEXEL_OCTAVES = SHADERS.constant("render/outputs/mask", "TEXEL_OCTAVES");

/** The pixels along a texel's side, from a mask's `texelScale` or a mean of several. */
export const pixelsPerTexelOf = (texelScale: number): number => 2 ** (TEXEL_OCTAVES * (texelScale / 255 - 0.5));

/** Sun visibility at each pixel, and what the error metrics need to know about the pixel. */
export interface Mask {
  /** 255 is lit or sky; 0 is shadowed or facing away. */
  visibility: Uint8Array;
  /** 1 where a surface faces the sun by a cosine of 0.05 or more, else 0. */
  scored: Uint8Array;
  cascade: Uint8Array;
  /** The size of a texel on screen, for `pixelsPerTexelOf`. */
  texelScale: Uint8Array;
}

/** Separates the channels that `outputs/mask.wesl` writes. */
export function splitMask(rgba: Uint8Array): Mask {
  const [visibility, scored, cascade, texelScale] = [0, 1, 2, 3].map(() => new Uint8Array(rgba.length / 4));
  for (let i = 0; i < visibility.length; i++) {
    visibility[i] = rgba[4 * i];
    scored[i] = rgba[4 * i + 1] >> 7;
    cascade[i] = rgba[4 * i + 2];
    texelScale[i] = rgba[4 * i + 3];
  }
  return { visibility, scored, cascade, texelScale };
}
