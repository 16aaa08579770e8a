// The ways across the square: in by one street, round the fountain, and out by another.

import { add, addScaled, length, subtract, type Vec3 } from "../../cascades/vector.ts";
import type { Random } from "../../scene/random.ts";
import { angles, around, times } from "../kit/shapes.ts";

/** From the middle of the square to the house fronts, and to the back lane that joins the streets. */
export const FRONTS = 23;
export const BACK_LANE = 35;
export const STREET_WIDTH = 8;
/** Figures circle the fountain between these distances. */
const LANES = [4.5, 18];
/** A route is held as this many points, evenly spaced. */
const POINTS = 256;

export interface Route {
  length: number;
  /** Where it is, and the yaw of its heading, after a distance. */
  at(distance: number): { x: number; z: number; yaw: number };
}

/** Chaikin's corner cutting. */
function smoothed(points: Vec3[]): Vec3[] {
  const cuts = points.slice(1).flatMap((to, i) =>
    [0.25, 0.75].map((share) => addScaled(points[i], subtract(to, points[i]), share))
  );
  return [points[0], ...cuts, points.at(-1)!];
}

function routeThrough(corners: Vec3[]): Route {
  const points = smoothed(smoothed(smoothed(corners)));
  const distances = [0];
  points.slice(1).forEach((point, i) => distances.push(distances[i] + length(subtract(point, points[i]))));
  const total = distances.at(-1)!;
  let leg = 0;
  const even = Float64Array.from(
    times(POINTS + 2, (i) => {
      const distance = total * i / (POINTS + 1);
      while (leg < points.length - 2 && distances[leg + 1] < distance) leg++;
      const share = (distance - distances[leg]) / (distances[leg + 1] - distances[leg]);
      return addScaled(points[leg], subtract(points[leg + 1], points[leg]), share);
    }).flat(),
  );
  return {
    length: total,
    at(distance) {
      const place = Math.min(distance / total, 1) * (POINTS - 1);
      const i = Math.floor(place), t = place - i;
      // A quadratic B-spline, so that the heading never jumps.
      const x = even[3 * i + 3], z = even[3 * i + 5];
      const inX = (1 - t) * (x - even[3 * i]), outX = t * (even[3 * i + 6] - x);
      const inZ = (1 - t) * (z - even[3 * i + 2]), outZ = t * (even[3 * i + 8] - z);
      const yaw = Math.atan2(inX + outX, inZ + outZ);
      return { x: x + (t * outX - (1 - t) * inX) / 2, z: z + (t * outZ - (1 - t) * inZ) / 2, yaw };
    },
  };
}

/** It starts and ends in the back lane, behind the houses, so that no one is seen to appear. */
export function randomRoute(random: Random): Route {
  const entrance = random.pick(angles(4));
  const sweep = random.pick([-1, 1]) * random.pick([1, 2, 2, 3]) * Math.PI / 2;
  const radius = random.between(LANES[0], LANES[1]);
  const street = (angle: number): Vec3[] => {
    const aside = random.between(-1, 1) * (STREET_WIDTH / 2 - 1);
    const at = (along: number, across: number) => add(around(angle, along, 0), around(angle + Math.PI / 2, across, 0));
    const lane = BACK_LANE + random.between(-1, 1);
    return [
      at(lane, Math.sign(aside) * 1.5 * STREET_WIDTH),
      at(lane, aside),
      at(lane - 4, aside),
      at(FRONTS - 1, aside),
    ];
  };
  const steps = Math.round(Math.abs(sweep) / 0.4);
  const arc = times(steps - 1, (i) => around(entrance + sweep * (i + 1) / steps, radius, 0));
  return routeThrough([...street(entrance), ...arc, ...street(entrance + sweep).reverse()]);
}
