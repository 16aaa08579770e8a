// Points on a level's upright surfaces, each with the floor below it.
import { addScaled, normalize, type Vec3 } from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { DOWN, type Hit, type Probe } from "../../geometry/rays/probe.ts";
import type { Facet, Spot } from "../../scene/facets.ts";
import { STEEP } from "../../scene/focus.ts";

/** A point just in front of something upright. */
export interface Detail {
  point: Vec3;
  /** Level, and away from its front. */
  outward: Vec3;
  floor: Hit;
  /** Whether it is near enough to vertical to be built or grown, and not a hillside. */
  isSheer: boolean;
}

/** A person stands on a slope of up to about 35°, which has this cosine. */
export const WALKABLE = 0.82;
/** Something sheer leans by less than 20°, which has this sine. */
const SHEER = 0.34;
/** A ray starts this share of a surface's size away from it. */
export const STAND_OFF = 2e-3;
/** On its way to the floor, a ray passes through at most this many slopes, eaves and leaves. */
const LAYERS = 4;

/** An instance is terrain if this share of its area faces the sky. A normal that rises less than `PLUMB` does not. */
const SKYWARD = 0.95;
const PLUMB = 0.02;

/**
 * The facets that are upright, but for the slopes of terrain, unless there is nothing else. Hills would swamp a town.
 */
export function uprightAmong(facets: readonly Facet[]): Facet[] {
  const isSkyward = ({ normal }: Facet): boolean => normal[1] > PLUMB;
  const areaOf = (some: readonly Facet[]): number => some.reduce((sum, { area }) => sum + area, 0);
  const upright = facets.filter(({ normal }) => Math.abs(normal[1]) < STEEP);
  const terrain = new Set<number>();
  for (const [instance, own] of Map.groupBy(facets, ({ instance }) => instance)) {
    if (areaOf(own.filter(isSkyward)) > SKYWARD * areaOf(own)) terrain.add(instance);
  }
  const built = upright.filter((facet) => !(terrain.has(facet.instance) && isSkyward(facet)));
  return built.length > 0 ? built : upright;
}

export const isCutOut = ({ material }: Mesh): boolean => material?.alphaCutoff !== undefined;

/** The back of a leaf is no floor, and nor is a back that cannot be seen. */
export function isFloor({ normal, back, mesh }: Hit): boolean {
  return normal[1] > WALKABLE && !(back && (!mesh.material?.doubleSided || isCutOut(mesh)));
}

/** The first floor below a point. `gap` is a length that is small there. */
export function floorBelow(probe: Probe, point: Vec3, gap: number): Hit | undefined {
  let hit = probe.cast(point, DOWN);
  for (let layer = 0; hit && layer < LAYERS; layer++) {
    if (isFloor(hit) && !hit.back) return hit;
    const next = probe.cast(addScaled(hit.point, DOWN, gap), DOWN);
    // Two-sided ground may face down, but then nothing lies under it.
    if (!next && isFloor(hit)) return hit;
    hit = next;
  }
}

export function detailAt(probe: Probe, { point, normal, area }: Spot): Detail | undefined {
  const outward = normalize([normal[0], 0, normal[2]]);
  const gap = STAND_OFF * Math.sqrt(area);
  const start = addScaled(point, outward, gap);
  const floor = floorBelow(probe, start, gap);
  return floor && { point: start, outward, floor, isSheer: Math.abs(normal[1]) < SHEER };
}
