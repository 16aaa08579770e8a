// How much of a view a sun lights, and which sun gives a walk both light and shadow.
import { addScaled, dot, normalize, scale, type Vec3 } from "../../cascades/vector.ts";
import { type Hit, UP } from "../../geometry/rays/probe.ts";
import { isFloor } from "./details.ts";
import { bearing } from "./bearing.ts";
import { inView, mean, type Outlook } from "./outlook.ts";
import type { Site } from "./site.ts";

/** In degrees, with how much each is preferred: a middling sun gives shadows about as long as their casters. */
const ELEVATIONS = [[42, 1], [55, 0.95], [28, 0.9], [68, 0.8], [16, 0.7]];
const AZIMUTHS = 12;
/** Turns the suns off the axes, along which walls are usually built and would be lit edge on. */
const SKEW = 0.37;
/** A shadow ray starts this many eye heights off its surface. */
const STAND_OFF = 0.01;
/** More light than this share of a view makes it no better. */
const AMPLE_LIGHT = 0.4;
/** A place has all the daylight that it needs if this share of what it sees is lit. */
const DAYLIT = 0.25;

/** A view keeps this share of its merit with no sunlight in it, and all of it once `SOME_LIGHT` of it is lit. */
const SUNLESS = 0.03;
const SOME_LIGHT = 0.12;

/** The suns on every side that are `degrees` above the horizon. */
export const sunsAt = (degrees: number, preference = 1): { sun: Vec3; preference: number }[] =>
  Array.from({ length: AZIMUTHS }, (_, i) => {
    const elevation = degrees * Math.PI / 180;
    const sun = addScaled(scale(bearing((i + SKEW) / AZIMUTHS), Math.cos(elevation)), UP, -Math.sin(elevation));
    return { sun, preference };
  });

const SUNS = ELEVATIONS.flatMap(([degrees, preference]) => sunsAt(degrees, preference));

/** Which instances block the sun. All do by default. */
export type Blocks = (instance: number) => boolean;

type Light = "lit" | "shadowed" | "averted";

export function lightAt(
  { probe, eyeHeight }: Site,
  { point, normal }: Pick<Hit, "point" | "normal">,
  sun: Vec3,
  blocks?: Blocks,
): Light {
  if (dot(normal, sun) >= 0) return "averted";
  const start = addScaled(point, normal, STAND_OFF * eyeHeight);
  return probe.cast(start, normalize(scale(sun, -1)), Infinity, blocks) ? "shadowed" : "lit";
}

/** From 0 to 1: how well `sun`, or else some sun, lights what is seen from a place. */
export function daylightAt(site: Site, { hits }: Outlook, sun?: Vec3): number {
  const seen = hits.flat().filter((hit, i): hit is Hit => hit !== undefined && i % 2 === 0);
  const lit = seen.filter((hit, i) => lightAt(site, hit, sun ?? SUNS[7 * i % SUNS.length].sun) === "lit");
  return Math.min(lit.length / (DAYLIT * seen.length || 1), 1);
}

/** An outlook whose bearings have less merit where they show too little of `sun`'s light. */
export function underSun(site: Site, outlook: Outlook, sun?: Vec3): Outlook {
  const lit = outlook.hits.map((column) =>
    mean(column.map((hit) => +(!!hit && !!sun && lightAt(site, hit, sun) === "lit")))
  );
  const share = (gaze: number): number => SUNLESS + (1 - SUNLESS) * Math.min(mean(inView(lit, gaze)) / SOME_LIGHT, 1);
  return { ...outlook, merits: outlook.merits.map((merit, gaze) => merit * share(gaze)) };
}

/** From 0 to 1, which is for as much light as cast shadow. */
function mixOf(lights: readonly Light[]): number {
  const lit = lights.filter((light) => light === "lit").length;
  const shadowed = lights.filter((light) => light === "shadowed").length;
  return 2 * Math.sqrt(lit * shadowed) / (lit + shadowed || 1);
}

/** A view needs light, and is better for shadows' edges, above all on the floor. */
function worthOf(site: Site, view: readonly Hit[], sun: Vec3, blocks?: Blocks): number {
  const lights = view.map((hit) => lightAt(site, hit, sun, blocks));
  const lit = lights.filter((light) => light === "lit").length / (view.length || 1);
  return Math.sqrt(Math.min(lit / AMPLE_LIGHT, 1)) *
    (1 + mixOf(lights) + 2 * mixOf(lights.filter((_, i) => isFloor(view[i]))));
}

/** The sun that best gives every view some light and some cast shadow. Undefined if none lights anything. */
export function bestSun(site: Site, views: readonly Hit[][], blocks?: Blocks, suns = SUNS): Vec3 | undefined {
  let best: { sun?: Vec3; worth: number } = { worth: 0 };
  for (const { sun, preference } of suns) {
    // The square root prefers a sun that serves every view to one that is best for a few.
    const worth = views.reduce((sum, view) => sum + Math.sqrt(preference * worthOf(site, view, sun, blocks)), 0);
    if (worth > best.worth) best = { sun, worth };
  }
  return best.sun;
}
