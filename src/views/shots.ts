// The views that a study covers, each with the slow camera movement that timing and flicker need.
import { type Camera, frustumOf } from "../cascades/frustum.ts";
import { add, addScaled, diagonalOf, length, scale, subtract } from "../cascades/vector.ts";
import { focusOf } from "../scene/focus.ts";
import { subjectBounds } from "../scene/ground.ts";
import type { Scene } from "../scene/scene.ts";
import { chosenCamera, type TurnedOptions, type View, type ViewOptions, viewsOver } from "./views.ts";

/** A view, `frame` sixtieths of a second on. Objects and the sun stay where they were unless `live` is set. */
export type Shot = (frame: number, live?: boolean) => View;

const FRAME_SECONDS = 1 / 60;
/** In each frame a camera with no path slides by this share of what it can see, and turns by this many radians. */
const SLIDE = 5e-5;
const TURN = 2e-4;
/** A study covers at most this many of a scene's still cameras. */
const MAX_CAMERAS = 8;

function drift({ camera, ...rest }: View, reach: number, frame: number): View {
  const { right } = frustumOf(camera, 1);
  const distance = length(subtract(camera.target, camera.eye));
  const slide = scale(right, frame * SLIDE * Math.min(reach, camera.far));
  const target = addScaled(add(camera.target, slide), right, frame * TURN * distance);
  return { ...rest, camera: { ...camera, eye: add(camera.eye, slide), target } };
}

/** The shot that starts at the one view which `options` describe. */
export function shotOf(scene: Scene, options: TurnedOptions): Shot {
  const viewAt = viewsOver(scene, options);
  const start = options.time ?? 0;
  const first = viewAt(start);
  const onPath = JSON.stringify(viewAt(start + FRAME_SECONDS).camera) !== JSON.stringify(first.camera);
  const isOverview = !options.eye && !chosenCamera(scene, options);
  const reach = onPath ? 0 : diagonalOf(isOverview ? focusOf(scene) : subjectBounds(scene));
  return (frame, live = false) => {
    const later = viewAt(start + frame * FRAME_SECONDS);
    const view = { ...live ? later : first, camera: (onPath ? later : first).camera };
    return onPath ? view : drift(view, reach, frame);
  };
}

/** Shots to measure on, and others, where the scene has any, to check a choice that was made on those. */
export interface ShotList {
  main: Shot[];
  spare: Shot[];
}

/**
 * `count` shots along the camera's path; or the scene's still cameras; or, for the overview, `count` round the scene.
 */
export function shotsFor(scene: Scene, options: ViewOptions, count: number): ShotList {
  const camera = chosenCamera(scene, options);
  const cameras = scene.cameras ?? [];
  const spread = (at: (share: number) => TurnedOptions): ShotList => {
    const from = (offset: number) => Array.from({ length: count }, (_, i) => shotOf(scene, at((i + offset) / count)));
    return { main: from(0), spare: from(0.5) };
  };
  if (camera && camera.duration > 0) {
    if (options.time === undefined) {
      return spread((share) => ({ ...options, time: camera.duration * (share + 0.25 / count) }));
    }
  } else if (camera && cameras.includes(camera) && options.camera === undefined && !options.eye && !options.target) {
    const all = cameras.slice(0, 2 * MAX_CAMERAS).map((_, index) => shotOf(scene, { ...options, camera: index }));
    return { main: all.slice(0, MAX_CAMERAS), spare: all.slice(MAX_CAMERAS) };
  } else if (!camera && !options.eye) {
    return spread((share) => ({ ...options, turns: share }));
  }
  return { main: [shotOf(scene, options)], spare: [] };
}

/** Where a shot starts, as `--eye`, `--target`, `--sun` and `--time` would give it. */
export type ViewRecord = Pick<Camera, "eye" | "target"> & Omit<View, "camera">;

export function recordOf(shot: Shot): ViewRecord {
  const { camera: { eye, target }, sun, time } = shot(0);
  return { eye, target, sun, time };
}

/** The views of `frames` consecutive frames of an animation, `seconds` apart. */
export function filmOf(scene: Scene, options: ViewOptions, frames: number, seconds: number): View[] {
  const shot = shotOf(scene, options);
  return Array.from({ length: frames }, (_, i) => shot(i * seconds / FRAME_SECONDS, true));
}
