import { InputError, option } from "../errors.ts";
import { addScaled, cross, dot, length, normalize, scale, subtract, type Vec3 } from "./vector.ts";

/** A perspective or orthographic camera, in world units. */
export interface Camera {
  eye: Vec3;
  target: Vec3;
  /** Defaults to +Y, or to -Z when the camera looks straight up or down. */
  up?: Vec3;
  /** Vertical field of view in degrees. Ignored when `ortho` is set. */
  fov: number;
  /** The height of an orthographic view. */
  ortho?: number;
  near: number;
  /** May be `Infinity`. */
  far: number;
}

/** A camera's view volume. At view depth z it spans (shift ± 1) · (half + z · spread) along `right` and `up`. */
export interface Frustum {
  eye: Vec3;
  right: Vec3;
  up: Vec3;
  forward: Vec3;
  near: number;
  far: number;
  /** Zero in perspective. */
  half: readonly [number, number];
  /** Zero when orthographic. */
  spread: readonly [number, number];
  /** Only for a projection that may be off centre or jittered. */
  shift?: readonly [number, number];
}

/** The half-space of the points p with `normal` · p + `offset` ≥ 0. */
export interface Plane {
  normal: Vec3;
  offset: number;
}

/** Throws an `InputError` unless the camera can be drawn from. */
export function checkCamera({ eye, target, up, fov, ortho, near, far }: Camera): void {
  const fail = (message: string): never => {
    throw new InputError(message);
  };
  if (!Number.isFinite(length(eye) + length(target) + (up ? length(up) : 0))) {
    fail(`${option("eye")} ${eye} and ${option("target")} ${target} must be three finite numbers each.`);
  }
  if (length(subtract(target, eye)) === 0) {
    fail(`${option("eye")} and ${option("target")} are both ${eye}, so there is no direction to look in. Move one.`);
  }
  if (ortho === undefined) {
    if (!(fov > 0 && fov < 180)) fail(`${option("fov")} ${fov} is out of range. Give degrees above 0 and below 180.`);
    if (!(near > 0)) fail(`${option("near")} ${near} must be above 0 for a perspective camera. Try 0.1.`);
  } else {
    if (!(ortho > 0 && ortho < Infinity)) fail(`${option("ortho")} ${ortho} must be above 0. Give the view's height.`);
    if (!(near >= 0)) fail(`${option("near")} ${near} must be 0 or more. Move the eye back instead.`);
  }
  const [from, to] = ["near", "far"].map(option);
  if (!(near < far)) fail(`${from} ${near} must be less than ${to} ${far}. Lower ${from} or raise ${to}.`);
}

/** Throws an `InputError` unless `sun` is a direction. */
export function checkSun(sun: Vec3): void {
  if (!(length(sun) > 0 && length(sun) < Infinity)) {
    throw new InputError(
      `${option("sun")} ${sun} is not a direction. Give the way the light travels, such as -1,-2,-1.`,
    );
  }
}

/** Nearer than this to the line of sight, an up vector's cross product with it is mostly rounding error. */
const LEAST_SINE = 1e-9;

/** The view volume of `camera` for an image that is `aspect` times as wide as it is high. */
export function frustumOf(camera: Camera, aspect: number): Frustum {
  const forward = normalize(subtract(camera.target, camera.eye));
  const hints: Vec3[] = [camera.up ?? [0, 1, 0], [0, 1, 0], [0, 0, -1]];
  const right = normalize(hints.map((hint) => cross(forward, hint)).find((side) => length(side) > LEAST_SINE)!);
  const half = (camera.ortho ?? 0) / 2;
  const spread = camera.ortho === undefined ? Math.tan(camera.fov * Math.PI / 360) : 0;
  const { near, far } = camera;
  // A copy, since the caller may change its own array, and a frustum is compared with the last frame's.
  const eye: Vec3 = [camera.eye[0], camera.eye[1], camera.eye[2]];
  const up = cross(right, forward);
  return { eye, right, up, forward, near, far, half: [half * aspect, half], spread: [spread * aspect, spread] };
}

export const isOrthographic = (frustum: Frustum): boolean => frustum.spread[1] === 0;

/** A shift is rounded up to a multiple of this, so that jitter does not change the size of what bounds a slice. */
const SHIFT_STEP = 1 / 32;

/** How many times as wide and as high a centred frustum must be to hold this one. */
export const widthsAbout = ({ shift }: Frustum): number[] =>
  shift ? shift.map((part) => 1 + SHIFT_STEP * (Math.floor(Math.abs(part) / SHIFT_STEP) + 1)) : [1, 1];

/** The eight corners of the part of a frustum between two view depths, in world space. */
export function sliceCorners(frustum: Frustum, near: number, far: number): Vec3[] {
  const { eye, right, up, forward, half, spread, shift = [0, 0] } = frustum;
  const corners: Vec3[] = [];
  for (let i = 0; i < 8; i++) {
    const depth = i & 4 ? far : near;
    const x = (shift[0] + (i & 1 ? 1 : -1)) * (half[0] + depth * spread[0]);
    const y = (shift[1] + (i & 2 ? 1 : -1)) * (half[1] + depth * spread[1]);
    corners.push(addScaled(addScaled(addScaled(eye, forward, depth), right, x), up, y));
  }
  return corners;
}

/** The six planes that bound the part of a frustum between two view depths. */
export function slicePlanes(frustum: Frustum, near: number, far: number): Plane[] {
  const { eye, right, up, forward, half, spread, shift = [0, 0] } = frustum;
  const plane = (normal: Vec3, atEye: number): Plane => ({ normal, offset: atEye - dot(normal, eye) });
  const side = (axis: Vec3, sign: number, i: number) => {
    const reach = 1 - sign * shift[i];
    return plane(addScaled(scale(axis, sign), forward, reach * spread[i]), reach * half[i]);
  };
  return [
    side(right, -1, 0),
    side(right, 1, 0),
    side(up, -1, 1),
    side(up, 1, 1),
    plane(forward, -near),
    plane(scale(forward, -1), far),
  ];
}
