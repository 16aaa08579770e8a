// What can be seen from one place, and how good a view each bearing gives. Lengths are in eye heights.
import { addScaled, dot, length, scale, subtract, type Vec3 } from "../../cascades/vector.ts";
import { type Hit, UP } from "../../geometry/rays/probe.ts";
import { STEEP } from "../../scene/focus.ts";
import { floorBelow, STAND_OFF } from "./details.ts";
import { bearing } from "./bearing.ts";
import type { Site } from "./site.ts";

export const BEARINGS = 24;
/** In degrees, over the height of a view. */
const PITCHES = [-26, -13, -1, 10, 22];
const LEVEL = 2;
/** A view takes in this many bearings on each side of its own: 90° in all. */
const HALF_VIEW = 3;

/** Anything upright that is nearer than this fills the view, and space this deep is open. */
const CRAMPED = 1.5;
const OPEN = 8;
/**
 * Neighbouring rays have met different surfaces if one hit is off the other's plane by this share of their distance
 * apart.
 */
const OFF_PLANE = 0.2;
/** Detail further off than this is too small to show its shadows. */
const DISTANT = 40;
/** A place is inside a solid if more than this share of what it sees, other than floor, is the back of a surface. */
const BURIED = 0.6;
/**
 * A place is among things if they stand on this share of its bearings, and leave no gap of `WIDEST_GAP` of a circle.
 */
const SURROUNDED = 0.2;
const WIDEST_GAP = 0.42;
/** A room's walls fill at least this share of what is seen above the horizon. The rest may be windows. */
const WALLED = 0.7;

/**
 * An open place with another floor more than a storey under it is a roof, where a view keeps this share of its merit.
 */
const STOREY = 1.2;
const ON_ROOF = 0.25;

export interface Outlook {
  foot: Vec3;
  /** By bearing, then by pitch. */
  hits: (Hit | undefined)[][];
  /** For each bearing, from 0 to 1. */
  merits: number[];
  isAmongThings: boolean;
  /** Whether it has a ceiling and walls, as the floor of a room does. */
  isIndoors: boolean;
}

const RAYS = Array.from({ length: BEARINGS }, (_, i) =>
  PITCHES.map((degrees) => {
    const pitch = degrees * Math.PI / 180;
    return addScaled(scale(bearing(i / BEARINGS), Math.cos(pitch)), UP, Math.sin(pitch));
  }));

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** A bearing without any whole turns. */
export const wrapped = (at: number): number => (at % BEARINGS + BEARINGS) % BEARINGS;

/** The entries of a list by bearing that lie within `half` of bearing `middle`. */
export const inView = <T>(all: readonly T[], middle: number, half = HALF_VIEW): T[] =>
  Array.from({ length: 2 * half + 1 }, (_, i) => all[wrapped(middle + i - half)]);

/** How much of an edge lies between two neighbouring rays. Edges are what cast shadows and break them up. */
function edgeBetween(a: Hit | undefined, b: Hit | undefined, eyeHeight: number): number {
  const nearer = Math.min(a?.distance ?? Infinity, b?.distance ?? Infinity);
  const weight = 1 / (1 + nearer / (DISTANT * eyeHeight));
  if (!a || !b) return weight / 2;
  const apart = subtract(a.point, b.point);
  return Math.max(Math.abs(dot(apart, a.normal)), Math.abs(dot(apart, b.normal))) > OFF_PLANE * length(apart)
    ? weight
    : 0;
}

function meritsOf(hits: Outlook["hits"], eyeHeight: number): number[] {
  const edges = hits.map((column, i) =>
    mean(column.map((hit, pitch) => edgeBetween(hit, hits[(i + 1) % BEARINGS][pitch], eyeHeight)))
  );
  const spoils = (hit?: Hit): boolean =>
    !!hit && (hit.distance < CRAMPED * eyeHeight || hit.back && !hit.mesh.material?.doubleSided);
  const clear = hits.map((column) => mean(column.map((hit) => +!spoils(hit))));
  // Below the horizon, a miss is the edge of the world.
  const filled = hits.map((column) => mean(column.slice(0, LEVEL).map((hit) => +!!hit)));
  // Nothing at all is less of a view than a long street.
  const depth = hits.map(({ [LEVEL]: hit }) => hit ? Math.min(hit.distance / (OPEN * eyeHeight), 1) : 1 / 2);
  return hits.map((_, i) =>
    mean(inView(edges, i)) * mean(inView(depth, i, 1)) * mean(inView(clear, i)) ** 3 * mean(inView(filled, i)) ** 2
  );
}

/** Whether anything is seen past anything else, as it is not inside a bowl or an empty box. */
function hasDepth(hits: Outlook["hits"]): boolean {
  const isPast = (far: Hit | undefined, near: Hit | undefined, pitch: number): boolean => {
    if (!far || !near) return pitch === LEVEL && near !== undefined;
    const apart = subtract(far.point, near.point);
    return dot(apart, near.normal) < -OFF_PLANE * length(apart);
  };
  return hits.some((column, i) =>
    column.some((hit, pitch) => [-1, 1].some((side) => isPast(hits[wrapped(i + side)][pitch], hit, pitch)))
  );
}

function isAmongThings(hits: Outlook["hits"]): boolean {
  const taken = hits.flatMap((column, i) =>
    column[LEVEL] && column[LEVEL].normal[1] < STEEP || column[LEVEL + 1] ? [i] : []
  );
  const gaps = taken.map((at, i) => (taken[i + 1] ?? taken[0] + BEARINGS) - at);
  return taken.length >= SURROUNDED * BEARINGS && Math.max(...gaps) < WIDEST_GAP * BEARINGS && hasDepth(hits);
}

/** Undefined inside a solid. */
export function outlookFrom({ probe, eyeHeight }: Site, foot: Vec3): Outlook | undefined {
  const eye = addScaled(foot, UP, eyeHeight);
  const hits = RAYS.map((column) => column.map((ray) => probe.cast(eye, ray)));
  const upper = hits.flatMap((column) => column.slice(LEVEL));
  if (mean(upper.map((hit) => +!!hit?.back)) > BURIED) return undefined;
  const isCovered = probe.cast(eye, UP) !== undefined;
  const gap = STAND_OFF * eyeHeight;
  const below = isCovered ? undefined : floorBelow(probe, addScaled(foot, UP, -gap), gap);
  const isRoof = below && !below.back && foot[1] - below.point[1] > STOREY * eyeHeight;
  return {
    foot,
    hits,
    merits: meritsOf(hits, eyeHeight).map((merit) => isRoof ? ON_ROOF * merit : merit),
    isAmongThings: isAmongThings(hits),
    isIndoors: isCovered && mean(upper.map((hit) => +!!(hit && !hit.back))) > WALLED,
  };
}
