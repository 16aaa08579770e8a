// What there is to look at in a scene, as against the plain, the planet or the stray object that sets its bounds.
import { type Box, centreOf, diagonalOf, length, perAxis, subtract, union, type Vec3 } from "../cascades/vector.ts";
import type { Geometry } from "../geometry/mesh.ts";
import { boxAt, instanceBoxes } from "../geometry/transform.ts";
import { facetsOf } from "./facets.ts";
import { subjectBounds, subjectInstances } from "./ground.ts";

/** What is this many times smaller than the whole is a few dozen pixels in a view of the whole. */
const SPECK = 10;
/** Ground is lower than this share of its width, and more than `TILE` of the whole scene's size. */
const FLAT = 0.05;
const TILE = 1 / 200;
/** Something that is not flat is ground only if it is this many times larger than all the rest, as a planet is. */
const PLANET = 1000;
/** A stray is this many times further from the middle than the typical instance reaches. */
const STRAY = 100;
/** A facet whose normal rises less than this is not ground: the cosine of 45°. */
export const STEEP = Math.SQRT1_2;
/** Ground and what stands on it may be one mesh. Above this many triangles, that is not looked into. */
const MOST_FACETS = 20_000;
/** The focus reaches this share of its size further on each side, to take in its shadows. */
const SURROUND = 0.3;

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

export function isFlat({ min, max }: Box): boolean {
  return max[1] - min[1] <= FLAT * Math.min(max[0] - min[0], max[2] - min[2]);
}

function withoutStrays(boxes: readonly Box[]): Box[] {
  const centres = boxes.map(centreOf);
  const middle = perAxis((axis) => median(centres.map((centre) => centre[axis])));
  const distances = centres.map((centre) => length(subtract(centre, middle)));
  const reach = median(boxes.map((box, i) => distances[i] + diagonalOf(box)));
  return boxes.filter((box, i) => distances[i] - diagonalOf(box) <= STRAY * reach);
}

function withoutGround(boxes: readonly Box[]): Box[] {
  const size = diagonalOf(union(boxes));
  const small = boxes.filter((box) => diagonalOf(box) < size / 2);
  if (small.length > 0 && diagonalOf(union(small)) * PLANET < size) return withoutGround(small);
  const standing = boxes.filter((box) => !(isFlat(box) && diagonalOf(box) > TILE * size));
  return standing.length > 0 ? standing : [...boxes];
}

/** The box round the steep triangles, if there are any, and no more than `most` triangles in all. */
export function reliefOf(geometry: Geometry, instances: readonly number[], most = MOST_FACETS): Box | undefined {
  const { meshes, instanceMeshes } = geometry;
  if (instances.reduce((sum, i) => sum + meshes[instanceMeshes[i]].indices.length / 3, 0) > most) return;
  const steep = facetsOf(geometry, instances, MOST_FACETS).filter(({ normal }) => Math.abs(normal[1]) < STEEP);
  return steep.length > 0
    ? union(steep.flatMap(({ corners }) => corners.map((at) => ({ min: at, max: at }))))
    : undefined;
}

/** The part of `instances` that is neither ground nor astray, if it is a speck among them. */
export function speckAmong(geometry: Geometry, instances: readonly number[]): Box | undefined {
  const packed = instanceBoxes(geometry, instances);
  const boxes = instances.map((_, i) => boxAt(packed, i));
  const size = diagonalOf(union(boxes));
  const isSpeck = (box?: Box) => box && diagonalOf(box) > 0 && diagonalOf(box) * SPECK < size ? box : undefined;
  const speck = isSpeck(union(withoutGround(withoutStrays(boxes)))) ??
    (isFlat(union(boxes)) ? isSpeck(reliefOf(geometry, instances)) : undefined);
  if (!speck) return undefined;
  const margin: Vec3 = perAxis((axis) => axis === 1 ? 0 : SURROUND * diagonalOf(speck));
  return { min: subtract(speck.min, margin), max: perAxis((axis) => speck.max[axis] + margin[axis]) };
}

/** What a view from outside takes in. */
export const focusOf = (geometry: Geometry): Box =>
  speckAmong(geometry, subjectInstances(geometry)) ?? subjectBounds(geometry);
