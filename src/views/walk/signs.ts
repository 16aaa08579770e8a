// The doors, steps and ceilings of a level, whose heights show how large its people are.
import { addScaled, boxAround, normalize, scale, type Vec3 } from "../../cascades/vector.ts";
import { DOWN, type Probe, UP } from "../../geometry/rays/probe.ts";
import { type Facet, type Spot, spotsOn } from "../../scene/facets.ts";
import { Random } from "../../scene/random.ts";
import { detailAt, isFloor, STAND_OFF, WALKABLE } from "./details.ts";
import { ROUND_ABOUT } from "./bearing.ts";

export type Sign = "doors" | "steps" | "ceilings";

const SPOTS = 1500;
/** In metres: a triangle narrower than the first is part of a prop, and one wider than the second gains nothing. */
const SPAN = [0.15, 3];

/** The height of an underside above the floor, and the point half way between them. */
function gapUnder(probe: Probe, { point, area }: Spot): { height: number; middle: Vec3 } | undefined {
  const floor = probe.cast(addScaled(point, DOWN, STAND_OFF * Math.sqrt(area)), DOWN);
  if (!floor || !isFloor(floor)) return undefined;
  const height = point[1] - floor.point[1];
  return { height, middle: addScaled(point, DOWN, height / 2) };
}

/** A ceiling reaches to walls on most sides, as the underside of a table does not. */
function ceilingAt(probe: Probe, spot: Spot): number | undefined {
  const { height, middle } = gapUnder(probe, spot) ?? {};
  if (!height || !middle) return undefined;
  const high = addScaled(middle, UP, height / 4);
  const walls = ROUND_ABOUT.filter((way) => {
    const wall = probe.cast(high, way, 8 * height);
    return wall && !wall.back && wall.distance > height / 8 &&
      probe.cast(addScaled(high, way, 0.9 * wall.distance), UP, height / 2);
  });
  return walls.length >= 0.75 * ROUND_ABOUT.length ? height : undefined;
}

/** A door is an upright opening between two jambs, with a wall over it and a floor that runs through it. */
function doorAt(probe: Probe, spot: Spot): number | undefined {
  const { height, middle } = gapUnder(probe, spot) ?? {};
  if (!height || !middle) return undefined;
  const isOpenTowards = (way: Vec3): boolean => {
    const beyond = addScaled(middle, way, 0.4 * height);
    return !probe.cast(middle, way, 0.4 * height) && !probe.cast(beyond, UP, 0.55 * height) &&
      !!probe.cast(beyond, DOWN, 0.65 * height) &&
      !!probe.cast(addScaled(beyond, UP, 0.55 * height), scale(way, -1), 0.4 * height);
  };
  // One of a lintel's edges runs from jamb to jamb.
  const isDoor = spot.corners.some((corner, i, all) => {
    const next = all[(i + 1) % 3];
    const across = normalize([next[0] - corner[0], 0, next[2] - corner[2]]);
    const [left, right] = [1, -1].map((side) => probe.cast(middle, scale(across, side), height)?.distance ?? Infinity);
    return left + right > height / 4 && left + right < height &&
      [1, -1].every((side) => isOpenTowards([side * across[2], 0, -side * across[0]]));
  });
  return isDoor ? height : undefined;
}

/** A step is the first of three risers of one height, with treads that a foot would fit. */
function stepAt(probe: Probe, spot: Spot): number | undefined {
  const detail = detailAt(probe, spot);
  if (!detail?.isSheer) return undefined;
  const rise = Math.max(...spot.corners.map((corner) => corner[1])) - detail.floor.point[1];
  const inward = scale(detail.outward, -1);
  let at: Vec3 = [spot.point[0], detail.floor.point[1] + rise / 2, spot.point[2]];
  for (let step = 1;; step++) {
    const over = addScaled(addScaled(at, UP, rise), inward, rise / 2);
    const tread = probe.cast(over, DOWN, 0.7 * rise);
    if (!tread || !isFloor(tread) || tread.distance < 0.3 * rise) return undefined;
    if (step === 3) return rise;
    const riser = probe.cast(over, inward, 3 * rise);
    if (!riser) return undefined;
    at = riser.point;
  }
}

/** Lintels and risers are long and thin, so they are looked for by how far a triangle reaches across. */
function spanOf({ corners }: Facet): number {
  const { min, max } = boxAround(corners);
  const span = Math.hypot(max[0] - min[0], max[2] - min[2]);
  return span < SPAN[0] ? 0 : Math.min(span, SPAN[1]);
}

/** The heights of whatever doors, steps and ceilings are found among `facets`. */
export function signsAmong(probe: Probe, facets: readonly Facet[]): Record<Sign, number[]> {
  const random = new Random(3);
  const undersides = facets.filter(({ normal }) => normal[1] < -WALKABLE);
  const upright = facets.filter(({ normal }) => Math.abs(normal[1]) < 1 - WALKABLE);
  const heights = (some: Facet[], weightOf: (facet: Facet) => number, heightAt: typeof stepAt): number[] =>
    spotsOn(some, weightOf, SPOTS, random).flatMap((spot) => heightAt(probe, spot) ?? []);
  return {
    doors: heights(undersides, spanOf, doorAt),
    steps: heights(upright, spanOf, stepAt),
    ceilings: heights(undersides, ({ area }) => Math.min(area, SPAN[1] ** 2), ceilingAt),
  };
}
