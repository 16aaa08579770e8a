// Views to check a choice on, for a scene that has none to spare.

import { perAxis, subtract, type Vec3 } from "../../cascades/vector.ts";
import { transformPoint } from "../../demos/kit/placing.ts";
import { placeAt } from "../../geometry/transform.ts";
import type { Shot } from "../shots.ts";
import { WALKABLE } from "../walk/details.ts";
import { frustumOf } from "../../cascades/frustum.ts";
import type { SeenPoint } from "./sight.ts";
import { median } from "../../scene/focus.ts";

/** In radians: about 30°. */
const TURN = 0.54;

/** Another view must show at least this share of as much of the scene as the first does. */
const LEAST_SHOWN = 0.6;

function turned(point: Vec3, pivot: Vec3, angle: number): Vec3 {
  return transformPoint(placeAt(pivot, [1, 1, 1], angle), subtract(point, pivot));
}

const swung = (shot: Shot, pivot: Vec3, angle: number): Shot => (frame, live) => {
  const { camera, ...rest } = shot(frame, live);
  const [eye, target] = [camera.eye, camera.target].map((point) => turned(point, pivot, angle));
  const up = turned(frustumOf(camera, 1).up, [0, 0, 0], angle);
  return { ...rest, camera: { ...camera, eye, target, up } };
};

/**
 * `shot` turned to the left and to the right. Where that would lose the scene from view, the camera goes round the
 * middle of what it sees instead.
 */
export function otherViewsOf(shot: Shot, sight: (shot: Shot) => SeenPoint[]): Shot[] {
  // Bare ground has no shadows to get wrong, so a view is judged by what stands on it, if anything does.
  const isUpright = ({ normal }: SeenPoint) => normal[1] < WALKABLE;
  const counts = sight(shot).some(isUpright) ? isUpright : () => true;
  const shownBy = (view: Shot) => sight(view).filter(counts);
  const seen = shownBy(shot);
  const { camera } = shot(0);
  const middle = seen.length > 0 ? perAxis((axis) => median(seen.map(({ point }) => point[axis]))) : camera.target;
  return [TURN, -TURN].map((angle) => {
    const [onTheSpot, round] = [camera.eye, middle].map((pivot) => swung(shot, pivot, angle));
    return shownBy(onTheSpot).length >= Math.min(LEAST_SHOWN * seen.length, shownBy(round).length) ? onTheSpot : round;
  });
}
