// From a view and settings to cascades: the distances that each serves, its box, and where its casters can be.
import { volumeOverBox, volumeOverSlice } from "./caster_volume.ts";
import { type FitContext, fitStable, fitTight, type MapBox, margin, type Slice, slid } from "./fit.ts";
import { type Frustum, isOrthographic, type Plane, sliceCorners, slicePlanes, widthsAbout } from "./frustum.ts";
import { splitDistances, type SplitOptions } from "./splits.ts";

/** The settings that shape cascades. */
export interface CascadeOptions extends SplitOptions {
  fit: "tight" | "stable" | "samples";
  select: "depth" | "radial" | "map";
  blend: number;
}

/** A light-space box, and the world-space planes that hold everything which must be drawn into its map. */
export interface Coverage {
  box: MapBox;
  casterVolume: Plane[];
}

/** One cascade. It serves the distances from `near` to `far`, and fades into the next from `blendStart` on. */
export interface Cascade extends Slice {
  blendStart: number;
  /** Missing when no point can select this cascade. */
  coverage?: Coverage;
}

/** Whether distance is measured from the eye. An orthographic camera has no eye point, and uses depth. */
export const isRadial = ({ select }: CascadeOptions, frustum: Frustum): boolean =>
  select === "radial" && !isOrthographic(frustum);

/** Covers one slice. */
export function coverSlice(slice: Slice, options: CascadeOptions, context: FitContext): Coverage {
  const { frustum, basis, slide, mapSize } = context;
  const fitted = (options.fit === "stable" ? fitStable : fitTight)(slice, context);
  const box = slide ? slid(fitted, slide, [mapSize, mapSize]) : fitted;
  // A stable map outlives the slice it was drawn for, and `map` selection reads a box outside its slice.
  if (options.fit === "stable" || options.select === "map") return { box, casterVolume: volumeOverBox(basis, box) };
  const reach = Math.hypot(...[0, 1].map((axis) => margin(box.max[axis] - box.min[axis], context)));
  const corners = sliceCorners(frustum, slice.near, slice.far);
  const faces = slicePlanes(frustum, slice.near, slice.far);
  return { box, casterVolume: volumeOverSlice(basis, corners, faces, reach) };
}

/** Splits `range` and fits each cascade. */
export function fitCascades(range: Slice, options: CascadeOptions, context: FitContext): Cascade[] {
  const { frustum } = context;
  const distances = splitDistances(options, range.near, range.far, isOrthographic(frustum));
  // At the corners of the view, a point at a given distance from the eye has less depth than that.
  const depthPerDistance = isRadial(options, frustum)
    ? 1 / Math.hypot(1, ...widthsAbout(frustum).map((width, i) => width * frustum.spread[i]))
    : 1;
  let start = range.near;
  return distances.slice(1).map((far, i) => {
    const near = distances[i];
    const slice = { near: Math.max(range.near, start * depthPerDistance), far };
    const coverage = start < far ? coverSlice(slice, options, context) : undefined;
    start = far < range.far ? far - options.blend * (far - near) : far;
    return { near, far, blendStart: start, coverage };
  });
}
