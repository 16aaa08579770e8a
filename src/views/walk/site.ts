// Where a level's detail is, and how tall a person in it would be.
import { addScaled, type Box, diagonalOf, type Vec3 } from "../../cascades/vector.ts";
import { DOWN, Probe, UP } from "../../geometry/rays/probe.ts";
import { transformsAt } from "../../scene/animation.ts";
import { type Facet, facetsOf, largeFacetsOf, spotsOn } from "../../scene/facets.ts";
import { speckAmong } from "../../scene/focus.ts";
import { instancesWhere, isBackdrop, pick } from "../../scene/instances.ts";
import { Random } from "../../scene/random.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Detail, detailAt, isCutOut, STAND_OFF, uprightAmong, WALKABLE } from "./details.ts";
import { eyeHeightOf } from "./eye_height.ts";
import { type Stature, statureIn } from "./metres.ts";
import { signsAmong } from "./signs.ts";

export interface Site extends Stature {
  probe: Probe;
  /** Whatever moves, in each place that it takes during a walk. */
  traffic?: Probe;
  /** The height of a person's eyes above the floor. Every other length in a walk is a multiple of it. */
  eyeHeight: number;
  /** The eye height that the level's proportions give, in any units. */
  guess: number;
  details: Detail[];
  /** False for a cut-out, which low down is grass to wade through. */
  isFirm(instance: number): boolean;
  /** The share of the upright detail that has floor below it. */
  grounded: number;
}

/** In seconds, with a stride in each. */
export const LONGEST_WALK = 60;
/** What moves is placed twice a second, or less often if that would give more instances than this. */
const MOST_TRAFFIC = 20_000;
const FACETS = 40_000;
const SPOTS = 1200;
/** The powers of a triangle's area that weigh it by the length of its edges, and by that area. */
const BY_EDGES = 1 / 2;
const BY_AREA = 1;
/** The eye height is judged by cut-outs only if the rest gives fewer than this many details. */
const ENOUGH = 50;

const isWithin = ({ min, max }: Box, point: Vec3): boolean => {
  const slack = diagonalOf({ min, max }) * STAND_OFF;
  return point.every((value, axis) => value >= min[axis] - slack && value <= max[axis] + slack);
};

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

function bareSite(probe: Probe, facets: readonly Facet[], random: Random): Omit<Site, "isFirm"> | undefined {
  const ground = facets.filter(({ normal }) => normal[1] > WALKABLE);
  const eyeHeight = Math.sqrt(ground.reduce((sum, { area }) => sum + area, 0)) / BARE_WIDTH;
  const details = spotsOn(ground, ({ area }) => area, SPOTS, random).flatMap((spot): Detail[] => {
    const point = addScaled(spot.point, UP, eyeHeight);
    const floor = probe.cast(point, DOWN);
    return floor ? [{ point, outward: [1, 0, 0], floor, isSheer: false }] : [];
  });
  return details.length > 0 ? { probe, eyeHeight, guess: eyeHeight, details, grounded: 0 } : undefined;
}

/** The scene as it stands at time 0, without its sky. Undefined if it has no floor. */
export function survey(scene: Scene, givenEyeHeight?: number): Site | undefined {
  const geometry = { ...scene, transforms: transformsAt(scene, 0) };
  const solid = instancesWhere(geometry, (mesh) => !isBackdrop(mesh) && !mesh.deforms);
  if (solid.length === 0) return undefined;
  const focus = speckAmong(geometry, solid);
  const facets = facetsOf(geometry, solid, FACETS);
  const upright = uprightAmong(facets).filter(({ corners }) => !focus || corners.every((at) => isWithin(focus, at)));
  const probe = new Probe(geometry, solid);
  const random = new Random(1);
  const meshOf = (instance: number) => scene.meshes[scene.instanceMeshes[instance]];
  const isFirm = (instance: number): boolean => !isCutOut(meshOf(instance));
  // By their indices, which a mesh shares with its variants that do not cast or receive.
  const copies = Map.groupBy(solid, (instance) => meshOf(instance).indices);
  // Copies count for less and less, or grass and pebbles would outweigh the houses.
  const detailsOn = (some: readonly Facet[], power: number, count: number): Detail[] =>
    spotsOn(
      some,
      ({ area, instance }) => area ** power / Math.sqrt(copies.get(meshOf(instance).indices)!.length),
      count,
      random,
    )
      .flatMap((spot) => detailAt(probe, spot) ?? []);
  const details = detailsOn(upright, BY_EDGES, SPOTS);
  if (details.length === 0) {
    const bare = bareSite(probe, facets, random);
    return bare && { ...bare, eyeHeight: givenEyeHeight ?? bare.eyeHeight, isFirm };
  }
  const firm = upright.filter(({ instance }) => isFirm(instance));
  const firmDetails = firm.length < upright.length ? detailsOn(firm, BY_EDGES, SPOTS / 2) : details;
  const [gauges, byEdges] = firmDetails.length >= ENOUGH ? [firm, firmDetails] : [upright, details];
  const guess = eyeHeightOf(probe, byEdges, detailsOn(gauges, BY_AREA, SPOTS / 2));
  const { eyeHeight, metres }: Stature = scene.inMetres && givenEyeHeight === undefined
    ? statureIn(signsAmong(probe, largeFacetsOf(geometry, solid.filter(isFirm), FACETS)), details, guess)
    : { eyeHeight: givenEyeHeight ?? guess };
  if (!(eyeHeight > 0)) return undefined;
  return {
    probe,
    traffic: trafficIn(scene, new Set(solid)),
    eyeHeight,
    guess,
    metres,
    details,
    isFirm,
    grounded: details.length / SPOTS,
  };
}
