import type { Slice } from "../../cascades/fit.ts";
import { lightBoxAround, toLight } from "../../cascades/light.ts";
import { type Box, boxAround, cornersOf, perAxis, type Vec3 } from "../../cascades/vector.ts";
import type { Fit, Outlook } from "../engine.ts";
import { lookingAlong, meanSphere, practicalEnds, squareAbout } from "../model/slices.ts";
import type { Babylon } from "./parameters.ts";
import { halfFloat, roundedSlices } from "./rounding.ts";

/** A stabilised cascade's radius is rounded up to this. */
const RADIUS_STEP = 1 / 16;

function rangeOf({ shadowMaxZ }: Babylon, { frustum, seen }: Outlook): Slice {
  const { near, far } = frustum;
  const end = shadowMaxZ === "auto" || shadowMaxZ < near ? far : Math.min(shadowMaxZ, far);
  if (!seen) return { near, far: end };
  const [first, last] = [seen.near, seen.far].map((depth) =>
    near + (far - near) * halfFloat((depth - near) / (far - near))
  );
  return first < Math.min(last, end) ? { near: first, far: Math.min(last, end) } : { near, far: end };
}

function sphereBox(corners: readonly Vec3[]): Box {
  const { centre, radius } = meanSphere(corners);
  const half = Math.ceil(radius / RADIUS_STEP) * RADIUS_STEP;
  return squareAbout(centre, half, centre[2] - half, centre[2] + half);
}

/** Cuts a slice's depths to those of the casters' box. Without clamping, they reach all of it toward the sun. */
function depthsOf(slice: Box, casters: Box, clamps: boolean): [number, number] {
  if (casters.min[2] > slice.max[2]) return [slice.min[2], slice.max[2]];
  const near = (clamps ? Math.max : Math.min)(slice.min[2], casters.min[2]);
  const far = Math.min(slice.max[2], casters.max[2]);
  return [near, clamps ? Math.max(near + 1, far) : far];
}

export function fit(values: Babylon, outlook: Outlook): Fit {
  const { mapSize, depthClamp: clamps } = values;
  const basis = lookingAlong(outlook.sun);
  const casters = lightBoxAround(basis, cornersOf(outlook.casters.tlas.bounds));
  const cornersBetween = roundedSlices(outlook.frustum);
  const range = rangeOf(values, outlook);
  const ends = practicalEnds(values.numCascades, values.lambda, range.near, range.far);
  const layers = ends.map((end, i) => {
    const start = ends[i - 1] ?? range.near;
    const corners = cornersBetween(start, end).map((corner) => toLight(basis, corner));
    const slice = values.stabilizeCascades ? sphereBox(corners) : boxAround(corners);
    const [near, far] = depthsOf(slice, casters, clamps);
    // The box moves until the world's origin lies on a corner of a texel.
    const shifts = [0, 1].map((axis) => {
      const texel = (slice.max[axis] - slice.min[axis]) / mapSize;
      const centre = (slice.min[axis] + slice.max[axis]) / 2;
      return Math.round(centre / texel) * texel - centre;
    });
    const moved = (corner: Vec3, depth: number) => perAxis((axis) => axis < 2 ? corner[axis] + shifts[axis] : depth);
    return {
      end,
      blendStart: end - values.cascadeBlendPercentage * (end - start),
      box: { min: moved(slice.min, near), max: moved(slice.max, far) },
      clamps,
      // Half the bias is added to each vertex, and when the depth is clamped all of it again to each fragment.
      sunOffset: values.bias * (clamps ? 1.5 : 0.5) * (far - near),
      casterOffset: values.normalBias,
    };
  });
  return { basis, start: range.near, layers, edgeFade: values.frustumEdgeFalloff };
}
