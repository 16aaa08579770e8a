// From places to stand near the detail, to the best stroll from one of them. Lengths are in eye heights.
import { addScaled, boxAround, diagonalOf, dot, length, subtract, type Vec3 } from "../../cascades/vector.ts";
import { DOWN } from "../../geometry/rays/probe.ts";
import { Random } from "../../scene/random.ts";
import { isFloor } from "./details.ts";
import { bearing } from "./bearing.ts";
import { canStand, STRIDE, stride } from "./footing.ts";
import { bestOf, meanMerit, meritAt, type Stop, stopsAlong } from "./gaze.ts";
import { BEARINGS, mean, type Outlook, outlookFrom, wrapped } from "./outlook.ts";
import { LONGEST_WALK, type Site } from "./site.ts";
import { daylightAt } from "./sun.ts";

const STANDS = 160;
const ROUTES = 7;
/** A stand is up to this far in front of a piece of detail. */
const STAND_BACK = 4;
/** Routes start at least this far apart, and keep this far from where they have been, if they can. */
const APART = 4;
const BERTH = 1.5;
/** A stride away from the start has this much more appeal, so that a route does not circle one fine spot. */
const ONWARD = 0.5;
/** The turns, in bearings, that a stride may make. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 6, -6];
/** The share of its worth that a place keeps if no daylight reaches it. */
const SHADED = 0.4;
/** Detail within this distance is near, and sixteen times as much of it doubles a place's worth. */
const NEAR = 8;
const NEAR_POWER = 1 / 4;
/** A route's setting is judged at one place in this many. */
const SAMPLED = 4;

const distance = (a: Vec3, b: Vec3): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** Places where a person could stand, as many near each part of the level as it has detail. */
export function standsOn(site: Site): Outlook[] {
  const { probe, eyeHeight, details } = site;
  const random = new Random(2);
  const stands: Outlook[] = [];
  for (let tries = 0; tries < 10 * STANDS && stands.length < STANDS; tries++) {
    const { point, outward, floor } = random.pick(details);
    const room = probe.cast(point, outward, STAND_BACK * eyeHeight)?.distance ?? STAND_BACK * eyeHeight;
    const [x, y, z] = addScaled(point, outward, random.between(0, room));
    const hit = probe.cast([x, Math.max(y, floor.point[1] + eyeHeight / 2), z], DOWN);
    const outlook = hit && isFloor(hit) && canStand(site, hit.point) && outlookFrom(site, hit.point);
    if (outlook) stands.push(outlook);
  }
  return stands;
}

/** Strides on towards the best view that is not where it has already been, until there is no way on. */
function stroll(site: Site, start: Outlook, heading: number, earlier: readonly Outlook[], most: number): Outlook[] {
  const route = [start];
  while (route.length <= most) {
    const here = route.at(-1)!;
    const passed = [...earlier, ...route].slice(0, -2);
    const away = subtract(here.foot, (earlier[0] ?? start).foot);
    const choices = TURNS.map((turn) => {
      const way = wrapped(heading + turn);
      const ahead = addScaled(here.foot, bearing(way / BEARINGS), 2 * STRIDE * site.eyeHeight);
      const nearest = Math.min(...passed.map(({ foot }) => distance(foot, ahead))) / (BERTH * site.eyeHeight);
      const onward = 1 + ONWARD * dot(bearing(way / BEARINGS), away) / (length(away) || 1);
      const straight = Math.cos(Math.PI * turn / BEARINGS) ** 4;
      return { way, appeal: Math.sqrt(here.merits[way]) * onward * straight * Math.min(nearest, 1) ** 2, nearest };
    }).filter(({ nearest }) => nearest > 1 / 3).sort((a, b) => b.appeal - a.appeal);
    let next: Outlook | undefined;
    for (const { way } of choices) {
      const foot = stride(site, here.foot, bearing(way / BEARINGS));
      next = foot && outlookFrom(site, foot);
      heading = way;
      if (next) break;
    }
    if (!next) break;
    route.push(next);
  }
  return route;
}

/** How good a route is for its views and its length. One that goes far is on the main floor, and not on a roof. */
export function worthOf(stops: readonly Stop[], eyeHeight: number): number {
  const extent = diagonalOf(boxAround(stops.map(({ outlook }) => outlook.foot))) / eyeHeight;
  return meanMerit(stops) * Math.sqrt(1 + extent);
}

/** A route, and what the detail near it and the daylight on it multiply its worth by. */
export interface Route {
  stops: Stop[];
  setting: number;
}

/** Strolls from the best of `stands`, best first. `sun` is the scene's own, if it has one. */
export function routesFrom(site: Site, stands: readonly Outlook[], sun?: Vec3): Route[] {
  const { details, eyeHeight } = site;
  const settingOf = ({ outlook }: Stop): number => {
    const near = details.filter(({ point }) => distance(point, outlook.foot) < NEAR * eyeHeight).length;
    return (1 + near) ** NEAR_POWER * (SHADED + (1 - SHADED) * daylightAt(site, outlook, sun));
  };
  const among = stands.filter(({ isAmongThings }) => isAmongThings);
  const ranked = (among.length > 0 ? among : stands).map((outlook) => ({ outlook, gaze: bestOf(outlook.merits) }))
    .map((stop) => ({ ...stop, worth: meritAt(stop) * settingOf(stop) })).sort((a, b) => b.worth - a.worth);
  const starts: Stop[] = [];
  for (const stop of ranked) {
    const isNew = starts.every(({ outlook }) => distance(outlook.foot, stop.outlook.foot) > APART * eyeHeight);
    if (isNew && starts.length < ROUTES) starts.push(stop);
  }
  return starts.map(({ outlook, gaze }) => {
    const behind = stroll(site, outlook, gaze + BEARINGS / 2, [], LONGEST_WALK / 2).slice(1).reverse();
    const stops = stopsAlong([...behind, ...stroll(site, outlook, gaze, behind, LONGEST_WALK - behind.length)]);
    const setting = mean(stops.filter((_, i) => i % SAMPLED === 0).map(settingOf));
    return { stops, setting, worth: setting * worthOf(stops, eyeHeight) };
  }).sort((a, b) => b.worth - a.worth);
}
