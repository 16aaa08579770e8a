import { type Frustum, isOrthographic } from "./frustum.ts";
import { type Box, cornersOf, diagonalOf, extentAlong, length, subtract } from "./vector.ts";

/** The view depths that get shadows. */
export interface ShadowRange {
  near: number;
  far: number;
  /** Whether visible geometry may lie beyond `far`, so that shadows should fade toward it. */
  cutShort: boolean;
}

/** A share of the scene's size, far above single precision's error, so that no surface falls outside its depths. */
const DEPTH_ROUNDING = 1e-4;
/** The same for the steady depths, which must hold whichever way the camera turns. */
const DIAGONAL_MARGIN = 1e-3;
/** A range ends at least this many times as far away as it starts, so that floats can still tell its splits apart. */
export const LEAST_RANGE = 1.001;
/** The share of the scene's size that keeps a range from being empty when it starts at 0. */
const LEAST_DEPTH = 1e-6;

/** The view depths between which the scene lies. */
export function sceneDepths({ eye, forward }: Frustum, scene: Box): [number, number] {
  const [start, end] = extentAlong(forward, { min: subtract(scene.min, eye), max: subtract(scene.max, eye) });
  const slack = DEPTH_ROUNDING * Math.max(diagonalOf(scene), Math.abs(end));
  return [start - slack, end + slack];
}

/** Like `sceneDepths`, but constant while the camera turns or moves within the scene, and in coarse steps outside. */
function steadyDepths(frustum: Frustum, scene: Box): [number, number] {
  const diagonal = diagonalOf(scene) * (1 + DIAGONAL_MARGIN);
  const farthest = Math.max(...cornersOf(scene).map((corner) => length(subtract(corner, frustum.eye))));
  const end = diagonal * Math.max(1, Math.ceil(2 * farthest / diagonal) / 2);
  return [end - 1.5 * diagonal, end];
}

/** Where shadows start and end. `steady` is for fits whose cascades must keep their size from frame to frame. */
export function shadowRange(frustum: Frustum, scene: Box, distance: number | "auto", steady: boolean): ShadowRange {
  const [start, end] = (steady ? steadyDepths : sceneDepths)(frustum, scene);
  const visible = Math.min(frustum.far, end);
  const far = distance === "auto" ? visible : Math.min(distance, frustum.far);
  // An orthographic camera may stand at any distance, so its near plane says nothing about the scene.
  const near = isOrthographic(frustum) && start < far ? Math.max(frustum.near, start) : frustum.near;
  // With the scene behind the camera there is nothing to shade, but the numbers must stay finite.
  return {
    near,
    far: far > near ? far : near * LEAST_RANGE + LEAST_DEPTH * diagonalOf(scene),
    cutShort: far < visible,
  };
}
