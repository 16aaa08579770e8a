import { volumeOverBox } from "../../cascades/caster_volume.ts";
import { type LightBasis, lightBoxAround } from "../../cascades/light.ts";
import { type Box, cornersOf } from "../../cascades/vector.ts";
import type { Casters } from "../../shadows/casters/casters.ts";
import type { Fit, Outlook } from "../engine.ts";
import { cornersIn, lookingAlong, meanSphere, practicalEnds, snapped, squareAbout } from "../model/slices.ts";
import { type PlayCanvas, TYPES } from "./parameters.ts";

/** The polygon offset's constant and slope, for each unit of `shadowBias`. */
export const POLYGON_OFFSET = 10;
/** The engine looks for casters this far from a slice, either way. */
const CASTER_REACH = 1e6;
/** World units added to each end of a map's depth. */
const PADDING = 0.1;
/** The share of a map's depth by which every receiver moves toward the sun. */
const RECEIVER_BIAS = 1e-4;

/** The light-space box round the world-space box of the casters in `column`, or else `column` itself. */
function castersIn(column: Box, basis: LightBasis, casters: Casters): Box {
  const instances = casters.within(volumeOverBox(basis, column));
  if (instances.length === 0) return column;
  return lightBoxAround(basis, cornersOf(casters.tlas.boundsOf(instances)));
}

export function fit(values: PlayCanvas, { frustum, sun, casters }: Outlook): Fit {
  const basis = lookingAlong(sun);
  const { near } = frustum;
  const far = Math.min(frustum.far, values.shadowDistance);
  const ends = practicalEnds(values.numCascades, values.cascadeDistribution, near, far);
  // The step between stored depths, by which the polygon offset's constant is multiplied.
  const quantum = TYPES[values.shadowType].bits === 16 ? 2 ** -16 : 2 ** -24;
  const layers = ends.map((end, i) => {
    const { centre, radius } = meanSphere(cornersIn(basis, frustum, ends[i - 1] ?? near, end));
    const middle = snapped(centre, 4 * radius / values.shadowResolution, Math.ceil);
    const column = squareAbout(middle, radius, centre[2] - CASTER_REACH, centre[2] + CASTER_REACH);
    const { min, max } = castersIn(column, basis, casters);
    return {
      end,
      blendStart: (1 - values.cascadeBlend) * end,
      box: squareAbout(middle, radius, min[2] - PADDING, max[2] + PADDING),
      sunOffset: (RECEIVER_BIAS + POLYGON_OFFSET * values.shadowBias * quantum) * (max[2] - min[2] + 2 * PADDING),
      normalOffset: values.normalOffsetBias,
    };
  });
  return { basis, start: near, layers, fadeStart: layers.at(-1)!.blendStart };
}
