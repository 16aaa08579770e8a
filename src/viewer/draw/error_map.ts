import type { Truth } from "../../render/reference.ts";
import type { Picture } from "../../render/stage.ts";
import { FALSE_LIGHT, FALSE_SHADOW } from "../../report/draw/theme.ts";

/** The truth's greys are dulled to this share, so that they show the way and do not compete with the errors. */
const BACKDROP = 0.4;

const channelsOf = (colour: number): number[] => [colour >> 16, colour >> 8 & 255, colour & 255];

/** The true frame in grey, tinted by as much as `visibility` is wrong at each scored pixel. */
export function errorMap({ lit, mask }: Truth, visibility: Uint8Array): Picture {
  const [dark, light] = [FALSE_SHADOW, FALSE_LIGHT].map(channelsOf);
  const rgba = new Uint8Array(lit.rgba.length).fill(255);
  for (let i = 0; i < visibility.length; i++) {
    const grey = BACKDROP * lit.rgba[4 * i + 1];
    const excess = mask.scored[i] * (visibility[i] - mask.visibility[i]) / 255;
    const tint = excess > 0 ? light : dark;
    for (let channel = 0; channel < 3; channel++) {
      rgba[4 * i + channel] = grey + Math.abs(excess) * (tint[channel] - grey);
    }
  }
  return { ...lit, rgba };
}
