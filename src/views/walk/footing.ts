// Where a person can stand, and where they can step. Lengths are in eye heights.
import { addScaled, length, normalize, subtract, type Vec3 } from "../../cascades/vector.ts";
import { DOWN, UP } from "../../geometry/rays/probe.ts";
import { ROUND_ABOUT } from "./bearing.ts";
import { isCutOut, isFloor } from "./details.ts";
import type { Site } from "./site.ts";

/** A person's height, half their width with a little room, and the highest stair that they climb. */
const HEAD = 1.12;
const ELBOW = 0.28;
const STAIR = 0.2;
/** The heights at which the way must be clear. The lowest passes over a stair, and through grass. */
const BODY = [0.25, 0.6, 1];
export const STRIDE = 0.75;
/** The floor is checked this many times in a stride. */
const TREADS = 3;

/** The floor within a stair's height of `point`. */
function floorNear({ probe, eyeHeight, isFirm }: Site, point: Vec3): Vec3 | undefined {
  const knee = addScaled(point, UP, STAIR * eyeHeight);
  let hit = probe.cast(knee, DOWN, 2 * STAIR * eyeHeight);
  if (hit && isCutOut(hit.mesh) && !isFloor(hit)) hit = probe.cast(knee, DOWN, 2 * STAIR * eyeHeight, isFirm);
  if (!hit || !isFloor(hit)) return undefined;
  // A two-sided back with something over it is the inside of a solid.
  return hit.back && probe.cast(knee, UP)?.back ? undefined : hit.point;
}

function hasHeadroom({ probe, eyeHeight, isFirm }: Site, foot: Vec3): boolean {
  return !probe.cast(addScaled(foot, UP, STAIR * eyeHeight), UP, (HEAD - STAIR) * eyeHeight, isFirm);
}

/** Whether something that moves comes up to `eye`, or round it. */
function isInTraffic({ traffic, eyeHeight }: Site, eye: Vec3): boolean {
  if (!traffic) return false;
  return ROUND_ABOUT.some((way) => traffic.cast(eye, way, STRIDE * eyeHeight)) || traffic.cast(eye, UP)?.back === true;
}

/** Whether there is room for a person at `foot`, and floor all round it: not a ledge or the top of a wall. */
export function canStand(site: Site, foot: Vec3): boolean {
  const { probe, eyeHeight } = site;
  const reach = ELBOW * eyeHeight;
  const eye = addScaled(foot, UP, eyeHeight);
  return hasHeadroom(site, foot) &&
    ROUND_ABOUT.every((way, i) => i % 2 === 0 || floorNear(site, addScaled(foot, way, reach))) &&
    ROUND_ABOUT.every((way) => !probe.cast(eye, way, reach)) && !isInTraffic(site, eye);
}

/** Where one stride from `foot` along `way` ends, if it can be taken. */
export function stride(site: Site, foot: Vec3, way: Vec3): Vec3 | undefined {
  const { probe, eyeHeight } = site;
  let end: Vec3 | undefined = foot;
  for (let tread = 0; tread < TREADS; tread++) {
    end = floorNear(site, addScaled(end, way, STRIDE * eyeHeight / TREADS));
    if (!end || !hasHeadroom(site, end)) return undefined;
  }
  const step = subtract(end, foot);
  const aside: Vec3 = [way[2], 0, -way[0]];
  const isBlocked = (height: number, side: number): boolean => {
    const start = addScaled(addScaled(foot, UP, height * eyeHeight), aside, side * ELBOW / 2 * eyeHeight);
    return probe.cast(start, normalize(step), length(step), height === BODY[0] ? site.isFirm : undefined) !== undefined;
  };
  if (BODY.some((height) => isBlocked(height, 0)) || isBlocked(1, -1) || isBlocked(1, 1)) return undefined;
  return canStand(site, end) ? end : undefined;
}
