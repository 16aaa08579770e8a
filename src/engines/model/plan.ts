// One frame's cascades under an engine.
import { DEPTH_PADDING, type Slice, slid } from "../../cascades/fit.ts";
import { checkCamera, checkSun, frustumOf } from "../../cascades/frustum.ts";
import { nearestDepth } from "../../cascades/light.ts";
import { shadowRange } from "../../cascades/range.ts";
import type { Box } from "../../cascades/vector.ts";
import type { Casters } from "../../shadows/casters/casters.ts";
import type { OwnFrame } from "../../shadows/frame.ts";
import type { EngineSettings } from "../config.ts";
import type { Fit, Layer } from "../engine.ts";
import { ENGINES } from "../engines.ts";

export interface Plan extends Fit {
  /** `drawn` is the box that a layer's map holds. */
  layers: (Layer & { drawn: Box; read: Box })[];
}

export function planEngineFrame(
  { camera, sun, size, slide = 0 }: OwnFrame,
  { engine, set }: EngineSettings,
  casters: Casters,
  seen?: Slice,
): Plan {
  checkCamera(camera);
  checkSun(sun);
  const { bounds } = casters.tlas;
  const frustum = frustumOf(camera, size[0] / size[1]);
  // An engine's camera has a far plane. One that has none is given the end of the scene, which moves only in steps.
  if (frustum.far === Infinity) frustum.far = shadowRange(frustum, bounds, "auto", true).far;
  const fit = ENGINES[engine].fit(set, { frustum, sun, casters, seen });
  const { texels } = ENGINES[engine].layout(set);
  const layers = fit.layers.map((layer) => {
    const { min, max } = layer.box;
    // WebGPU clamps depth only as an optional feature. A map of floats that starts before every caster is the same.
    const front = layer.clamps ? Math.min(min[2], nearestDepth(fit.basis, layer.box, bounds)) : min[2];
    const padding = layer.clamps ? DEPTH_PADDING * (max[2] - front) : 0;
    const drawn: Box = { min: [min[0], min[1], front - padding], max };
    return { ...layer, drawn: slid(drawn, slide, texels), read: slid(layer.read ?? drawn, slide, texels) };
  });
  return { ...fit, layers };
}
