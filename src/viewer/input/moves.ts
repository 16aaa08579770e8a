// The ways that a free camera moves. It never rolls. Angles are in radians.
import { type Camera, frustumOf } from "../../cascades/frustum.ts";
import { add, addScaled, length, normalize, perAxis, scale, subtract, type Vec3 } from "../../cascades/vector.ts";

/** Straight up or down, a camera with no roll has no heading. */
const STEEPEST = 0.499 * Math.PI;
/** Coordinates are rounded to within this share of the distance to the target, which turns the view by no pixel. */
const ROUNDING = 1e-5;

/** The angle round from +Z toward +X, and the angle above the horizon. */
export type Angles = readonly [bearing: number, height: number];

export const anglesOf = ([x, y, z]: Vec3): Angles => [Math.atan2(x, z), Math.atan2(y, Math.hypot(x, z))];

export const directionOf = ([bearing, height]: Angles): Vec3 => [
  Math.sin(bearing) * Math.cos(height),
  Math.sin(height),
  Math.cos(bearing) * Math.cos(height),
];

export const distanceOf = ({ eye, target }: Camera): number => length(subtract(target, eye));
export const forwardOf = ({ eye, target }: Camera): Vec3 => normalize(subtract(target, eye));

/** From the eye to the target, after a turn to the right and one downward. */
function turned(camera: Camera, right: number, down: number): Vec3 {
  const [bearing, height] = anglesOf(forwardOf(camera));
  const direction = directionOf([bearing - right, Math.min(Math.max(height - down, -STEEPEST), STEEPEST)]);
  return scale(direction, distanceOf(camera));
}

/** Turns about the target. */
export const orbit = (camera: Camera, right: number, down: number): Camera => (
  { ...camera, eye: subtract(camera.target, turned(camera, right, down)) }
);

/** Turns about the eye. */
export const look = (camera: Camera, right: number, down: number): Camera => (
  { ...camera, target: add(camera.eye, turned(camera, right, down)) }
);

const shifted = (camera: Camera, by: Vec3): Camera => (
  { ...camera, eye: add(camera.eye, by), target: add(camera.target, by) }
);

/** Moves so that what is at the target follows a pointer, which has gone by these shares of the image's height. */
export function pan(camera: Camera, right: number, down: number): Camera {
  const frustum = frustumOf(camera, 1);
  const height = 2 * (frustum.half[1] + frustum.spread[1] * distanceOf(camera));
  return shifted(camera, addScaled(scale(frustum.right, -right * height), frustum.up, down * height));
}

/** Makes what is at the target look `factor` times as far away. The eye stops short of it by two near planes. */
export function zoom(camera: Camera, factor: number): Camera {
  if (camera.ortho !== undefined) return { ...camera, ortho: Number((camera.ortho * factor).toPrecision(5)) };
  const distance = Math.max(distanceOf(camera) * factor, Math.min(2 * camera.near, distanceOf(camera)));
  return { ...camera, eye: addScaled(camera.target, forwardOf(camera), -distance) };
}

/** Moves to the right, straight up, and along the line of sight, in world units. */
export function fly(camera: Camera, [right, up, ahead]: Vec3): Camera {
  const frustum = frustumOf(camera, 1);
  return shifted(camera, add(addScaled(scale(frustum.right, right), frustum.forward, ahead), [0, up, 0]));
}

/** The same view, with its target `distance` ahead. */
export const aimed = (camera: Camera, distance: number): Camera => (
  { ...camera, target: addScaled(camera.eye, forwardOf(camera), distance) }
);

/** With numbers short enough to read in a command. */
export function rounded(camera: Camera): Camera {
  const decimals = Math.min(Math.max(Math.ceil(-Math.log10(ROUNDING * distanceOf(camera))), 0), 100);
  const round = (point: Vec3) => perAxis((axis) => Number(point[axis].toFixed(decimals)) + 0);
  const near = Number(camera.near.toPrecision(4));
  const fov = Number(camera.fov.toPrecision(6));
  return { ...camera, eye: round(camera.eye), target: round(camera.target), near, fov };
}

/** The way that light travels from a sun at `angles`. */
export function sunFrom(angles: Angles): Vec3 {
  const toSun = directionOf(angles);
  return perAxis((axis) => 0 - Number(toSun[axis].toFixed(4)));
}

export const sunAngles = (sun: Vec3): Angles => anglesOf(scale(sun, -1));
