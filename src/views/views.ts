// From a scene's own cameras and sun, and whatever the user overrides, to the views that are drawn.
import { type Camera, checkCamera, checkSun, frustumOf } from "../cascades/frustum.ts";
import {
  add,
  addScaled,
  type Box,
  centreOf,
  cornersOf,
  diagonalOf,
  dot,
  length,
  normalize,
  subtract,
  type Vec3,
} from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { focusOf } from "../scene/focus.ts";
import { subjectBounds, withoutAddedGround } from "../scene/ground.ts";
import type { Scene, SceneCamera } from "../scene/scene.ts";
import { suggest } from "../suggest.ts";
import { type Walk, walkabilityOf } from "./walk/walk.ts";

/** An image's width and height in pixels. */
export type Size = readonly [width: number, height: number];

/** What to look at. Whatever is left out comes from the scene. */
export interface ViewOptions extends Partial<Omit<Camera, "up">> {
  /** One of the scene's cameras, by name or index, or the made-up `walk` or `overview`. */
  camera?: string | number;
  /** The way the light travels. */
  sun?: Vec3;
  /**
   * How high a person's eyes are above the floor. By default it is 1.65 in a file that seems to be in metres, and is
   * otherwise judged from the level's proportions.
   */
  eyeHeight?: number;
  /** Seconds into the scene's animation. */
  time?: number;
  /** 1280×720 by default. */
  size?: Size;
}

/** Options whose overview, if they come to that, is `turns` of a circle further round. */
export type TurnedOptions = ViewOptions & { turns?: number };

/** Everything that one frame is drawn from, besides the scene and the settings. */
export interface View {
  camera: Camera;
  sun: Vec3;
  time: number;
}

export const DEFAULT_SIZE: Size = [1280, 720];
const MADE_UP = ["walk", "overview"];
const MAX_PIXELS = 2 ** 25;
const DEFAULT_SUN: Vec3 = [0.55, -0.7, -0.45];
const DEFAULT_FOV = 50;
/** A made-up view is this much wider than its subject. */
const MARGIN = 1.12;

export function checkSize(size: Size): void {
  if (
    size.length !== 2 || !size.every((side) => Number.isInteger(side) && side > 0) || size[0] * size[1] > MAX_PIXELS
  ) {
    throw new InputError(
      `--size ${size.join("x")} is out of range. Give whole numbers above 0, and no more pixels than 8192x4096.`,
    );
  }
}

/** The scene's own camera that `camera` names. Undefined for the name of a made-up one. */
function ownCamera({ name, cameras = [] }: Scene, camera: string | number): SceneCamera | undefined {
  const found = cameras.find(({ name }) => name === camera) ??
    (/^\d+$/.test(`${camera}`) ? cameras[Number(camera)] : undefined);
  if (found || MADE_UP.includes(`${camera}`)) return found;
  const names = [...new Set([...cameras.map(({ name }) => name), ...MADE_UP])];
  const other = cameras.length === 0 ? "use --eye and --target" : `give an index from 0 to ${cameras.length - 1}`;
  throw new InputError(`--camera ${camera} is not in ${name}. ${suggest(`${camera}`, names)} Or ${other}.`);
}

/** The walk, if `options` ask for it, or leave the view to a level that has no camera. */
function chosenWalk(scene: Scene, { camera, eye, target, ortho, eyeHeight }: ViewOptions): Walk | undefined {
  if (camera === undefined) {
    // A target or an orthographic view is of the scene from outside.
    const isFree = !scene.cameras?.length && !eye && !target && ortho === undefined;
    const isLevel = isFree && walkabilityOf(withoutAddedGround(scene), eyeHeight).isLevel;
    return isLevel ? walkabilityOf(scene, eyeHeight).walk() : undefined;
  }
  if (camera !== "walk" || ownCamera(scene, camera)) return undefined;
  const walk = walkabilityOf(scene, eyeHeight).walk();
  if (walk) return walk;
  throw new InputError(
    `--camera walk finds no floor to stand on in ${scene.name}. Add one with --ground, give --up z if it lies on its ` +
      "side, or use --camera overview.",
  );
}

/** The camera that `options` ask for: none for the overview, or for an eye of the user's own unless one is named. */
export function chosenCamera(scene: Scene, options: ViewOptions): SceneCamera | undefined {
  const { camera, eye } = options;
  const own = camera === undefined ? eye ? undefined : scene.cameras?.[0] : ownCamera(scene, camera);
  return own ?? chosenWalk(scene, options)?.camera;
}

const sunOf = (scene: Scene, options: ViewOptions, time: number): Vec3 =>
  options.sun ?? scene.sunAt?.(time) ?? chosenWalk(scene, options)?.sun ?? DEFAULT_SUN;

/** A view from above that just takes in `box`, from its front right or `turns` of a circle further round. */
function overview(box: Box, options: ViewOptions, turns = 0): { eye: Vec3; target: Vec3 } {
  const [width, height] = options.size ?? DEFAULT_SIZE;
  const bearing = 0.55 + 2 * Math.PI * turns;
  const fov = options.fov && options.fov > 0 && options.fov < 180 ? options.fov : DEFAULT_FOV;
  const away = normalize([Math.sin(bearing), 0.45, Math.cos(bearing)]);
  const centre = options.target ?? centreOf(box);
  const { right, up, spread } = frustumOf({ eye: away, target: [0, 0, 0], fov, near: 1, far: 2 }, width / height);
  const corners = cornersOf(box).map((corner) => subtract(corner, centre));
  // Along each axis of the image, the two sides of the view are pushed in until they touch the box.
  const [across, down] = [right, up].map((axis, i) => {
    const slope = spread[i] / MARGIN;
    const [a, b] = [1, -1].map((side) => Math.max(...corners.map((c) => side * dot(c, axis) + slope * dot(c, away))));
    return options.target || options.ortho
      ? { shift: 0, distance: Math.max(a, b) / slope }
      : { shift: (a - b) / 2, distance: (a + b) / 2 / slope };
  });
  const target = addScaled(addScaled(centre, right, across.shift), up, down.shift);
  return { eye: addScaled(target, away, Math.max(across.distance, down.distance)), target };
}

function madeUpCamera(scene: Scene, options: TurnedOptions): Camera {
  const { fov = DEFAULT_FOV } = options;
  // Bounds take a pass over every vertex, which a camera in flight cannot afford in each frame.
  if (options.eye && options.target && options.near !== undefined) {
    return { eye: options.eye, target: options.target, fov, near: options.near, far: Infinity };
  }
  const box = options.eye ? subjectBounds(scene) : focusOf(scene);
  const { eye, target } = options.eye
    ? { eye: options.eye, target: options.target ?? centreOf(box) }
    : overview(box, options, options.turns);
  const near = Math.min(diagonalOf(box) / 1000, length(subtract(target, eye)) / 10, (options.far ?? Infinity) / 10);
  return { eye, target, fov, near: near > 0 ? near : 0.1, far: Infinity };
}

/** Gives the view at any time. Throws an `InputError` if the options do not make one. */
export function viewsOver(scene: Scene, options: TurnedOptions): (time: number) => View {
  const { eye, target, fov, ortho, near, far } = options;
  const given = Object.fromEntries(
    Object.entries({ eye, target, fov, ortho, near, far }).filter(([, v]) => v !== undefined),
  );
  const own = chosenCamera(scene, options);
  const still = own ? undefined : madeUpCamera(scene, options);
  return (time) => {
    const base = still ?? own!.at(time);
    const camera: Camera = { ...base, ...given };
    if (target) camera.up = undefined;
    else if (eye && own) camera.target = add(eye, subtract(base.target, base.eye));
    if (fov !== undefined && ortho === undefined) camera.ortho = undefined;
    const sun = sunOf(scene, options, time);
    checkCamera(camera);
    checkSun(sun);
    return { camera, sun, time };
  };
}

/** The one view that `options` describe. */
export const viewOf = (scene: Scene, options: ViewOptions = {}): View => viewsOver(scene, options)(options.time ?? 0);
