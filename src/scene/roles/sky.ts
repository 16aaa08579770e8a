// Skies: a shell that faces inward, round everything else and far from it. It may be in pieces, and have no bottom.
import { addScaled, type Box, centreOf, diagonalOf, dot, union, type Vec3 } from "../../cascades/vector.ts";
import type { Geometry, Mesh } from "../../geometry/mesh.ts";
import { type Hit, Probe, UP } from "../../geometry/rays/probe.ts";
import { boxAt, instanceBoxes } from "../../geometry/transform.ts";
import { isFlat } from "../focus.ts";

/** A piece of a sky is at least this share of the size of the largest instance that is not ground. */
const PIECE = 0.4;
/** A box has six pieces, and a few more leave room for layers. A scene with more things of that size has no sky. */
const MOST_PIECES = 24;
/** Seen from among the rest, a piece keeps this share of its own size away. Ground and floors do not. */
const ALOOF = 0.04;
/** The bottom of a sky is at least this share of its own size below the rest. */
const BENEATH = 0.15;
/** A sky leaves at most this share of the directions above the horizon open. */
const GAPS = 0.05;
/** Directions that rise less than this are at the horizon, where a dome may stop short. */
const HORIZON = 0.1;
/** No one plane fills this share of a dome, where a ceiling or a wall fills more of a room. `COPLANAR` is a cosine. */
const ROUND = 0.15;
const COPLANAR = 0.999;
/**
 * How far off a sky is, in radii of what it holds: clear of it, well clear, or further than a room's walls could be.
 */
const CLEAR = 1;
const WELL_CLEAR = 1.5;
const REMOTE = 10;
/** The corners of a landscape may even poke through something that looks like a sky, down to this clearance. */
const SNUG = 0.5;
/** What is this many times wider than it is high is a landscape, and not an object that hangs in a room. */
const LANDSCAPE = 3;
/** Unlike a room, a sky box is this many times as high as what stands in it, and this share as high as it is wide. */
const TOWERING = 12;
const BOXY = 0.4;
/** A ray goes on from a hit after this share of its length, to be clear of that surface. */
const BEYOND = 1e-3;

interface Item {
  instance: number;
  mesh: Mesh;
  box: Box;
  size: number;
}

/** Evenly over the sphere, on Fibonacci's spiral, from the top down. */
const DIRECTIONS = Array.from({ length: 200 }, (_, i): Vec3 => {
  const y = 1 - (2 * i + 1) / 200;
  const angle = i * Math.PI * (3 - Math.sqrt(5));
  return [Math.sqrt(1 - y * y) * Math.cos(angle), y, Math.sqrt(1 - y * y) * Math.sin(angle)];
});

/** Whether a mesh is meant to be seen whatever light falls on it, or is called a sky. */
const looksLikeSky = ({ name, material }: Mesh): boolean =>
  Boolean(material?.unlit || material?.emissive) ||
  /(^|[^a-z])sky(box|dome|sphere|[^a-z]|$)/i.test(`${name} ${material?.name}`);

/**
 * Whether an instance is a single skin that shows its front to `eye` from far off, but for a base, if it may have one.
 */
function isSkin(probe: Probe, { instance, size }: Item, eye: Vec3, mayHaveBase: boolean): boolean {
  const only = (other: number): boolean => other === instance;
  let seen = false;
  for (const direction of DIRECTIONS) {
    const hit = probe.cast(eye, direction, Infinity, only);
    if (!hit) continue;
    // Exporters often leave a sky two-sided and facing out.
    if (hit.back && !(hit.mesh.material?.doubleSided && looksLikeSky(hit.mesh))) return false;
    if (hit.distance < ALOOF * size && !(mayHaveBase && direction[1] < HORIZON)) return false;
    if (probe.cast(addScaled(hit.point, direction, BEYOND * hit.distance), direction, Infinity, only)) return false;
    seen = true;
  }
  return seen;
}

/** The outermost skin overhead, and those that are like it, as the faces of a box are. Ground and hills are not. */
function piecesAmong(probe: Probe, large: readonly Item[], inner: Box): Set<number> {
  // A little above the middle, so as not to lie in the plane of flat ground.
  const eye = addScaled(centreOf(inner), UP, ALOOF * diagonalOf(inner));
  const overhead = large.filter(({ instance }) => probe.cast(eye, DIRECTIONS[0], Infinity, (i) => i === instance));
  const [top] = overhead.sort((a, b) => b.box.max[1] - a.box.max[1]);
  if (!top || !isSkin(probe, top, eye, true)) return new Set();
  const isLikeTop = ({ mesh, size, box }: Item): boolean =>
    looksLikeSky(mesh) === looksLikeSky(top.mesh) && size > PIECE * top.size &&
    (box.max[1] > (eye[1] + top.box.max[1]) / 2 || box.max[1] < inner.min[1] - BENEATH * size);
  const others = large.filter((item) => item !== top && isLikeTop(item) && isSkin(probe, item, eye, false));
  return new Set([top, ...others].map(({ instance }) => instance));
}

/** What a shell is like from the middle of `contents`, or undefined if it is not round them. */
function shellRound(probe: Probe, pieces: ReadonlySet<number>, contents: Box) {
  const centre = centreOf(contents);
  const hits = DIRECTIONS.map((direction) => probe.cast(centre, direction, Infinity, (i) => pieces.has(i)));
  const upward = hits.filter((_, i) => DIRECTIONS[i][1] > HORIZON);
  const above = upward.filter((hit) => hit !== undefined);
  if (above.length < (1 - GAPS) * upward.length) return undefined;
  const nearest = (some: (Hit | undefined)[]): number => Math.min(...some.map((hit) => hit?.distance ?? Infinity));
  const radius = diagonalOf(contents) / 2;
  return {
    above: nearest(above) / radius,
    allRound: nearest(hits) / radius,
    isDome: above.every((a) => above.filter((b) => dot(a.normal, b.normal) > COPLANAR).length < ROUND * above.length),
    looksLikeSky: above.every(({ mesh }) => looksLikeSky(mesh)),
  };
}

/**
 * Whether a shell that was one mesh with the ground is a sky to the things in `standing`, and not their room. `isOpen`
 * says that the user lets sunlight through it, which is as good a sign as its looks.
 */
export function isJoinedSky(probe: Probe, sky: number, box: Box, standing: Box, isOpen: boolean): boolean {
  const shell = shellRound(probe, new Set([sky]), standing);
  if (!shell) return false;
  const isSkylike = shell.looksLikeSky || isOpen;
  if (shell.isDome) return shell.above > (isSkylike ? SNUG : WELL_CLEAR);
  const height = box.max[1] - standing.min[1];
  return isSkylike && shell.above > CLEAR && height > TOWERING * (standing.max[1] - standing.min[1]) &&
    height > BOXY * (box.max[0] - box.min[0]);
}

function isSky(probe: Probe, pieces: ReadonlySet<number>, rest: readonly Box[], size: number): boolean {
  const all = union(rest);
  const free = shellRound(probe, pieces, all);
  const isLandscape = diagonalOf(all) > LANDSCAPE * (all.max[1] - all.min[1]);
  const [forSkylike, forPlain] = isLandscape ? [SNUG, WELL_CLEAR] : [CLEAR, REMOTE];
  if (free && free.allRound > (free.looksLikeSky ? forSkylike : forPlain)) return true;
  // Where ground runs out to meet the shell, it is shaped as a room is, and needs more signs of being a sky.
  const standing = rest.filter((box) => !(isFlat(box) && diagonalOf(box) > PIECE * size));
  const shell = standing.length > 0 && shellRound(probe, pieces, union(standing));
  if (!shell) return false;
  if (shell.isDome) return shell.above > (shell.looksLikeSky ? SNUG : REMOTE);
  return shell.looksLikeSky && (shell.above > REMOTE || shell.allRound > 2 * WELL_CLEAR);
}

/** The instances that make up the outermost sky. */
function outermostSky(geometry: Geometry, instances: readonly number[]): Set<number> | undefined {
  const packed = instanceBoxes(geometry, instances);
  const items = instances.map((instance, i): Item => {
    const box = boxAt(packed, i);
    return { instance, mesh: geometry.meshes[geometry.instanceMeshes[instance]], box, size: diagonalOf(box) };
  });
  const size = items.reduce((most, item) => isFlat(item.box) ? most : Math.max(most, item.size), 0);
  const large = items.filter((item) => item.size >= PIECE * size);
  if (large.length > MOST_PIECES) return undefined;
  const smallest = items.reduce((least, item) => item.size < least.size ? item : least);
  const small = items.filter((item) => item.size < PIECE * size);
  const inner = union((small.length > 0 ? small : [smallest]).map(({ box }) => box));
  const probe = new Probe(geometry, large.map(({ instance }) => instance));
  const pieces = piecesAmong(probe, large, inner);
  const rest = items.filter(({ instance }) => !pieces.has(instance)).map(({ box }) => box);
  return pieces.size > 0 && rest.length > 0 && isSky(probe, pieces, rest, size) ? pieces : undefined;
}

/** The pieces of sky among `instances`. One sky may hold another, as stars hold clouds. */
export function findSkies(geometry: Geometry, instances: readonly number[]): Set<number> {
  const sky = instances.length > 1 ? outermostSky(geometry, instances) : undefined;
  return sky ? sky.union(findSkies(geometry, instances.filter((instance) => !sky.has(instance)))) : new Set();
}
