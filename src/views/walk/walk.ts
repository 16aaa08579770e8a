// The made-up camera of a level: a stroll at eye height among its detail, and a sun to see it by.
import { addScaled, length, subtract, type Vec3 } from "../../cascades/vector.ts";
import { DOWN, type Hit, UP } from "../../geometry/rays/probe.ts";
import type { Scene, SceneCamera } from "../../scene/scene.ts";
import { cameraThrough } from "../path.ts";
import { bearing } from "./bearing.ts";
import { bestOf, type Stop, stopsAlong } from "./gaze.ts";
import { BEARINGS, inView, type Outlook } from "./outlook.ts";
import { routesFrom, standsOn, worthOf } from "./route.ts";
import { type Site, survey } from "./site.ts";
import { bestSun, underSun } from "./sun.ts";
import { InputError } from "../../errors.ts";

export interface Walk {
  camera: SceneCamera;
  /** For a scene with no sun of its own. Undefined if no sun would reach the views. */
  sun?: Vec3;
}

const FOV = 60;
/** In eye heights: the near plane, how far ahead the target is, and how far below the eye, which looks down by 5°. */
const NEAR = 0.05;
const AHEAD = 4;
const DROOP = 0.35;
/** The sun is chosen on this many views. */
const SUN_VIEWS = 8;
/** This many routes are each given a sun, and compared in its light. */
const FINALISTS = 3;

/**
 * A level has this many places to stand among things, an eye height apart, as four houses have and three crates have
 * not. They count by the share of its detail that stands on floor, since most of a lone model's hangs over nothing.
 * So do the outer walls of a level on a plinth, so places in the open air or on a level floor also count in full.
 */
const LEAST_PLACES = 24;
/** With less of its detail over floor than this, the places that a scene has are only its roofs. */
const LEAST_GROUNDED = 0.2;
/** Where a person of real size belongs, and has as many places to stand, only this many need be among things. */
const LEAST_IN_METRES = 4;
/**
 * A single room has fewer, but this share of the places to stand are inside it. They count only by the detail that
 * stands on a level floor, which the hollow of a machine does not have.
 */
const LEAST_INDOORS = 0.2;
/** The cosine of 5°. */
const LEVEL_FLOOR = 0.996;

/** How many of `stands` are an eye height apart. */
function placesAmong(stands: readonly Outlook[], eyeHeight: number): number {
  const places: Vec3[] = [];
  for (const { foot } of stands) {
    if (places.every((place) => length(subtract(place, foot)) > eyeHeight)) places.push(foot);
  }
  return places.length;
}

function isLevel({ probe, eyeHeight, grounded, details, metres }: Site, stands: readonly Outlook[]): boolean {
  const places = (some: readonly Outlook[]): number => placesAmong(some, eyeHeight);
  const among = stands.filter(({ isAmongThings }) => isAmongThings);
  const indoors = among.filter(({ isIndoors }) => isIndoors);
  const onLevel = details.filter(({ floor }) => floor.normal[1] > LEVEL_FLOOR).length / details.length;
  const isSure = ({ foot, isIndoors }: Outlook): boolean =>
    !isIndoors || (probe.cast(addScaled(foot, UP, eyeHeight), DOWN)?.normal[1] ?? 0) > LEVEL_FLOOR;
  if (grounded * places(among) >= LEAST_PLACES) return true;
  if (grounded * onLevel * indoors.length > LEAST_INDOORS * stands.length) return true;
  if (grounded < LEAST_GROUNDED) return false;
  return places(among.filter(isSure)) >= LEAST_PLACES ||
    !!metres && places(stands) >= LEAST_PLACES && places(among) >= LEAST_IN_METRES;
}

/** Low things surround only low eyes, so a scene is a level if it is one at the height that its proportions give. */
function isLevelAtGuess(site: Site): boolean {
  if (site.guess === site.eyeHeight || !(site.guess > 0)) return false;
  const guessed = { ...site, eyeHeight: site.guess };
  return isLevel(guessed, standsOn(guessed));
}

function cameraAlong(stops: readonly Stop[], eyeHeight: number): SceneCamera {
  const keys = stops.map(({ outlook, gaze }, i) => {
    // Each gaze is blended with its neighbours', so that the view does not turn in jerks.
    const smooth = ((stops[i - 1]?.gaze ?? gaze) + 2 * gaze + (stops[i + 1]?.gaze ?? gaze)) / 4;
    const eye = addScaled(outlook.foot, UP, eyeHeight);
    const target = addScaled(addScaled(eye, bearing(smooth / BEARINGS), AHEAD * eyeHeight), UP, -DROOP * eyeHeight);
    return { time: i, eye, target, fov: FOV };
  });
  return cameraThrough("walk", keys, { near: NEAR * eyeHeight, far: Infinity });
}

/** The points that are seen in some of a route's views. */
function viewsFrom(stops: readonly Stop[]): Hit[][] {
  return stops.filter((_, i) => i % Math.ceil(stops.length / SUN_VIEWS) === 0)
    .map(({ outlook, gaze }) => inView(outlook.hits, gaze).flat().filter((hit) => hit !== undefined));
}

/**
 * What casts is heeded only as a last resort, so that a run with a caster and one without have the same views and sun.
 */
function walkOn(scene: Scene, site: Site, stands: readonly Outlook[]): Walk {
  const own = scene.sunAt?.(0);
  const finalists = routesFrom(site, stands, own).slice(0, FINALISTS).map(({ stops: route, setting }) => {
    const sun = own ?? bestSun(site, viewsFrom(route));
    const stops = stopsAlong(route.map(({ outlook }) => underSun(site, outlook, sun)));
    return { sun, stops, worth: setting * worthOf(stops, site.eyeHeight) };
  });
  const { sun, stops } = finalists[bestOf(finalists.map(({ worth }) => worth))];
  const views = viewsFrom(stops);
  const casts = (instance: number): boolean => scene.meshes[scene.instanceMeshes[instance]].casts !== false;
  return {
    camera: cameraAlong(stops, site.eyeHeight),
    sun: sun ?? bestSun(site, views, casts),
  };
}

/** What is known of a scene's floor. The walk itself is worked out only if it is asked for. */
export interface Walkability {
  site?: Site;
  isLevel: boolean;
  canWalk: boolean;
  /** Undefined if there is nowhere to stand. */
  walk(): Walk | undefined;
}

const known = new WeakMap<Float64Array, { parts: unknown[]; result: Walkability }>();

/** The same for every run, and worked out once for a scene and its renamed copies. */
export function walkabilityOf(scene: Scene, eyeHeight?: number): Walkability {
  if (eyeHeight !== undefined && !(eyeHeight > 0)) {
    throw new InputError(`--eye-height ${eyeHeight} must be above 0. In a level that is in metres, try 1.65.`);
  }
  const parts = [scene.meshes, scene.instanceMeshes, scene.motion, scene.sunAt, scene.inMetres, eyeHeight];
  const earlier = known.get(scene.transforms);
  if (earlier?.parts.every((part, i) => part === parts[i])) return earlier.result;
  let site = survey(scene, eyeHeight);
  let stands = site ? standsOn(site) : [];
  if (site && eyeHeight === undefined && site.eyeHeight > site.guess && stands.length === 0) {
    // There is nowhere for so tall a person to stand, so the signs were misread.
    site = { ...site, eyeHeight: site.guess, metres: undefined };
    stands = standsOn(site);
  }
  let walk: Walk | undefined;
  const result = {
    site,
    isLevel: site !== undefined && stands.length > 0 && (isLevel(site, stands) || isLevelAtGuess(site)),
    canWalk: stands.length > 0,
    walk: () => site && stands.length > 0 ? walk ??= walkOn(scene, site, stands) : undefined,
  };
  known.set(scene.transforms, { parts, result });
  return result;
}
