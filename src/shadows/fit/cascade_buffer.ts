// Cascades to and from the GPU, in the layout of `cascades.wesl`.
import type { Cascade } from "../../cascades/cascades.ts";
import { FRONT_BAND } from "../../cascades/fit.ts";
import { perAxis, subtract, type Vec3 } from "../../cascades/vector.ts";
import { MAX_CASCADES } from "../../settings/settings.ts";
import { SHADERS } from "../shaders.ts";

const CASCADE = SHADERS.struct("shadows/fit/cascades", "Cascade");
export const CASCADES = SHADERS.struct("shadows/fit/cascades", "Cascades");
const OUT_OF_REACH = SHADERS.constant("shadows/fit/cascades", "OUT_OF_REACH");

/** `eye` is in light space. `redraw` has a bit for each map that this frame draws. */
export function packCascades(cascades: readonly Cascade[], eye: Vec3, redraw: number): Float32Array<ArrayBuffer> {
  const range = [cascades[0].near, cascades.at(-1)!.far];
  const ends: number[] = [];
  const list = Array.from({ length: MAX_CASCADES }, (_, i) => {
    const { far, blendStart, coverage }: Partial<Cascade> = cascades[i] ?? {};
    const box = coverage?.box;
    const last = far === undefined || far >= range[1];
    ends.push(last ? OUT_OF_REACH : far);
    return [...CASCADE.pack({
      low: box ? subtract(box.min, eye) : perAxis(() => OUT_OF_REACH),
      scale: perAxis((axis) => box ? 1 / (box.max[axis] - box.min[axis]) : 1),
      blendStart: last ? OUT_OF_REACH : blendStart!,
      end: ends[i],
      front: box?.cut ? FRONT_BAND : 0,
    })];
  });
  return CASCADES.pack({ list: list.flat(), ends, range, redraw });
}

/** The distances that each cascade serves, and whether its map was drawn. */
export function unpackCascades(data: Float32Array, count: number): { near: number; far: number; redrawn: boolean }[] {
  const [near, far] = CASCADES.read(data, "range");
  const ends = CASCADES.read(data, "ends");
  const redraw = new Uint32Array(data.buffer)[CASCADES.wordOf("redraw")];
  return Array.from({ length: count }, (_, i) => ({
    near: Math.min(i > 0 ? ends[i - 1] : near, far),
    far: Math.min(ends[i], far),
    redrawn: (redraw >> i & 1) === 1,
  }));
}
