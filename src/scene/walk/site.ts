// Where a level's detail is, and how tall a person in it would be. Nothing here knows the file's units.
import { addScaled, type Box, diagonalOf, normalize, type Vec3 } from "../../cascades/vector.ts";
import { median, speckAmong, STEEP } from "../focus.ts";
import { instancesWhere, isBackdrop, pick, transformsAt } from "../instances.ts";
import { type Facet, facetsOf, type Spot, spotsOn } from "../probe/facets.ts";
import { DOWN, type Hit, Probe, UP } from "../probe/probe.ts";
import { Random } from "../random.ts";
import type { Scene } from "../scene.ts";

/** A point on something upright, and the floor below it. */
export interface Detail {
  point: Vec3;
  /** Level, and away from its front. */
  outward: Vec3;
  floor: Hit;
  /** Whether it is near enough to vertical to be built or grown, and not a hillside. */
  isSheer: boolean;
}

export interface Site {
  probe: Probe;
  /** Whatever moves, in each place that it takes during a walk. */
  traffic?: Probe;
  /** The height of a person's eyes above the floor. Every other length in a walk is a multiple of it. */
  eyeHeight: number;
  details: Detail[];
  /** The share of the upright detail that has floor below it. */
  grounded: number;
}

/** In seconds, with a stride in each. */
export const LONGEST_WALK = 60;
/** What moves is placed twice a second, or less often if that would give more instances than this. */
const MOST_TRAFFIC = 20_000;
const FACETS = 40_000;
const SPOTS = 1200;
/** A person stands on a slope of up to about 35°, which has this cosine. */
const WALKABLE = 0.82;
/** Something sheer leans by less than 20°, which has this sine. */
const SHEER = 0.34;
/** A ray starts this share of a triangle's size away from it. */
const STAND_OFF = 2e-3;
/** On its way to the floor, a ray passes through at most this many slopes, eaves and leaves. */
const LAYERS = 4;

/** The middle of a house's wall or of a tree is about twice as high as the eye, and no furniture is that high. */
const EYE_PER_MIDDLE = { outdoors: 0.5, indoors: 1.5 };
/** Eyes at 1.65 m, under a ceiling at 3 m. */
const EYE_PER_CEILING = 0.55;

/** Leaves are no floor, and nor is the inside of a solid's base. */
export function isFloor({ normal, back, mesh: { material } }: Hit): boolean {
  return normal[1] > WALKABLE && !(back && (!material?.doubleSided || material.alphaCutoff !== undefined));
}

const isWithin = ({ min, max }: Box, point: Vec3): boolean => {
  const slack = diagonalOf({ min, max }) * STAND_OFF;
  return point.every((value, axis) => value >= min[axis] - slack && value <= max[axis] + slack);
};

/** The first floor below a point. `gap` is a length that is small there. */
function floorBelow(probe: Probe, point: Vec3, gap: number): Hit | undefined {
  let hit = probe.cast(point, DOWN);
  for (let layer = 0; hit && layer < LAYERS; layer++) {
    if (isFloor(hit) && !hit.back) return hit;
    const next = probe.cast(addScaled(hit.point, DOWN, gap), DOWN);
    // Two-sided ground may face down, but then nothing lies under it.
    if (!next && isFloor(hit)) return hit;
    hit = next;
  }
}

function detailAt(probe: Probe, { point, normal, area }: Spot): Detail | undefined {
  const outward = normalize([normal[0], 0, normal[2]]);
  const gap = STAND_OFF * Math.sqrt(area);
  const start = addScaled(point, outward, gap);
  const floor = floorBelow(probe, start, gap);
  return floor && { point: start, outward, floor, isSheer: Math.abs(normal[1]) < SHEER };
}

/** The heights of the floor and the ceiling out in front of some details, clear of their sills and eaves. */
function spacesBefore(probe: Probe, all: readonly Detail[]): { rise: number; ceiling?: number }[] {
  const sheer = all.filter(({ isSheer }) => isSheer);
  const details = sheer.length > all.length / 10 ? sheer : all;
  const typical = median(details.map(({ point, floor }) => point[1] - floor.point[1]));
  return details.map(({ point, outward, floor: own }) => {
    const room = probe.cast(point, outward, 2 * typical)?.distance ?? 2 * typical;
    const before = addScaled(point, outward, room / 2);
    const floor = (floorBelow(probe, before, STAND_OFF * typical) ?? own).point[1];
    const above = probe.cast(before, UP);
    const isCeiling = above && above.normal[1] < -STEEP && above.mesh.material?.alphaCutoff === undefined;
    return { rise: point[1] - floor, ceiling: isCeiling ? above.point[1] - floor : undefined };
  });
}

/**
 * From how high upright things are above the floor, both by their edges, which favours what is small, and by their area,
 * which favours walls. Where most of them are under a ceiling, that counts too.
 */
function eyeHeightOf(probe: Probe, byEdges: readonly Detail[], byArea: readonly Detail[]): number {
  const [small, large] = [byEdges, byArea.length > 0 ? byArea : byEdges].map((some) => spacesBefore(probe, some));
  const middle = Math.sqrt(median(small.map(({ rise }) => rise)) * median(large.map(({ rise }) => rise)));
  const ceilings = small.flatMap(({ ceiling }) => ceiling ?? []);
  if (ceilings.length < small.length / 2) return EYE_PER_MIDDLE.outdoors * middle;
  return Math.min(EYE_PER_CEILING * median(ceilings), EYE_PER_MIDDLE.indoors * middle);
}

function trafficIn({ meshes, instanceMeshes, motion }: Scene, solid: ReadonlySet<number>): Probe | undefined {
  const movers = [...motion?.instances.keys() ?? []].filter((i) => solid.has(motion!.instances[i]));
  if (!motion || movers.length === 0) return undefined;
  const count = Math.min(Math.floor(MOST_TRAFFIC / movers.length), 2 * LONGEST_WALK);
  const poses = Array.from({ length: count }, (_, i) => pick(motion.transformsAt(LONGEST_WALK * i / count), movers))
    .filter((pose, i, all) => i === 0 || pose.some((value, k) => value !== all[i - 1][k]));
  const placed = Uint32Array.from(poses.flatMap(() => movers), (i) => instanceMeshes[motion.instances[i]]);
  const transforms = Float64Array.from(poses.flatMap((pose) => [...pose]));
  return new Probe({ meshes, instanceMeshes: placed, transforms }, [...placed.keys()]);
}

/** Ground with nothing on it gives no sign of its scale, and is taken to be this many eye heights across. */
const BARE_WIDTH = 100;

function bareSite(probe: Probe, facets: readonly Facet[], random: Random): Site | undefined {
  const ground = facets.filter(({ normal }) => normal[1] > WALKABLE);
  const eyeHeight = Math.sqrt(ground.reduce((sum, { area }) => sum + area, 0)) / BARE_WIDTH;
  const details = spotsOn(ground, ({ area }) => area, SPOTS, random).flatMap((spot): Detail[] => {
    const point = addScaled(spot.point, UP, eyeHeight);
    const floor = probe.cast(point, DOWN);
    return floor ? [{ point, outward: [1, 0, 0], floor, isSheer: false }] : [];
  });
  return details.length > 0 ? { probe, eyeHeight, details, grounded: 0 } : undefined;
}

/** The scene as it stands at time 0, without its sky. Undefined if it has no floor. */
export function survey(scene: Scene): Site | undefined {
  const geometry = { ...scene, transforms: transformsAt(scene, 0) };
  const solid = instancesWhere(geometry, (mesh) => !isBackdrop(mesh) && !mesh.deforms);
  if (solid.length === 0) return undefined;
  const focus = speckAmong(geometry, solid);
  const facets = facetsOf(geometry, solid, FACETS);
  const upright = facets.filter(({ normal, corners }) =>
    Math.abs(normal[1]) < STEEP && (!focus || corners.every((corner) => isWithin(focus, corner)))
  );
  const probe = new Probe(geometry, solid);
  const random = new Random(1);
  const detailsBy = (weightOf: (facet: Facet) => number, count: number): Detail[] =>
    spotsOn(upright, weightOf, count, random).flatMap((spot) => detailAt(probe, spot) ?? []);
  const details = detailsBy(({ area }) => Math.sqrt(area), SPOTS);
  if (details.length === 0) return bareSite(probe, facets, random);
  const eyeHeight = eyeHeightOf(probe, details, detailsBy(({ area }) => area, SPOTS / 2));
  return eyeHeight > 0
    ? { probe, traffic: trafficIn(scene, new Set(solid)), eyeHeight, details, grounded: details.length / SPOTS }
    : undefined;
}
