// Triangles in world space, and points picked at random on them.
import { addScaled, cross, diagonalOf, length, perAxis, scale, subtract, type Vec3 } from "../cascades/vector.ts";
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import { areaNormal } from "../geometry/topology.ts";
import { boxAt, instanceBoxes, isMirrored } from "../geometry/transform.ts";
import { hash, type Random } from "./random.ts";

export interface Facet {
  corners: readonly [Vec3, Vec3, Vec3];
  /** Of unit length, on its front. */
  normal: Vec3;
  area: number;
  instance: number;
}

export function facetOf(
  { meshes, instanceMeshes, transforms: m }: Geometry,
  instance: number,
  triangle: number,
): Facet {
  const { positions: p, indices } = meshes[instanceMeshes[instance]];
  const corner = (i: number): Vec3 => {
    const vertex = 3 * indices[3 * triangle + i];
    return perAxis((row) => {
      const at = TRANSFORM_LENGTH * instance + 4 * row;
      return m[at] * p[vertex] + m[at + 1] * p[vertex + 1] + m[at + 2] * p[vertex + 2] + m[at + 3];
    });
  };
  const corners = [corner(0), corner(1), corner(2)] as const;
  const doubled = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
  const size = length(doubled);
  return { corners, normal: scale(doubled, (isMirrored(m, instance) ? -1 : 1) / size), area: size / 2, instance };
}

/** The triangles of `instances` that have any area, or an even sample of `most` of them. */
export function facetsOf(geometry: Geometry, instances: readonly number[], most: number): Facet[] {
  const countIn = (instance: number): number => geometry.meshes[geometry.instanceMeshes[instance]].indices.length / 3;
  const stride = Math.max(1, instances.reduce((sum, instance) => sum + countIn(instance), 0) / most);
  const facets: Facet[] = [];
  // Each is from a random place in its stride, so that the pattern of a repeated mesh cannot fall in step.
  const next = (): number => Math.floor((facets.length + hash(facets.length, 0, 0)) * stride);
  let passed = 0;
  for (const instance of instances) {
    const end = passed + countIn(instance);
    while (next() < end) facets.push(facetOf(geometry, instance, next() - passed));
    passed = end;
  }
  return facets.filter(({ area }) => area > 0);
}

/** The running total of the sizes of a mesh's triangles, each as the root of its area. */
function sizesUpTo(mesh: Mesh): Float64Array {
  let sum = 0;
  return new Float64Array(mesh.indices.length / 3).map((_, triangle) =>
    sum += Math.sqrt(length(areaNormal(mesh, triangle)))
  );
}

/**
 * Up to about `most` triangles, which favour large instances and, within each, large triangles. An even sample would
 * miss the few triangles of a building among the many of its furniture.
 */
export function largeFacetsOf(geometry: Geometry, instances: readonly number[], most: number): Facet[] {
  const boxes = instanceBoxes(geometry, instances);
  const sizes = instances.map((_, i) => diagonalOf(boxAt(boxes, i)));
  // One huge ground must not take the whole sample.
  const weights = sizes.map(Math.sqrt);
  const share = weights.reduce((sum, weight) => sum + weight, 0) / most;
  const known = new Map<Uint32Array, Float64Array>();
  return instances.flatMap((instance, i) => {
    const count = Math.floor(weights[i] / share + hash(i, 0, 0));
    if (!(count > 0)) return [];
    const mesh = geometry.meshes[geometry.instanceMeshes[instance]];
    const totals = known.get(mesh.indices) ?? known.set(mesh.indices, sizesUpTo(mesh)).get(mesh.indices)!;
    const picked = new Set<number>();
    for (let k = 0, triangle = 0; k < count; k++) {
      const due = (k + hash(i, k, 1)) / count * totals.at(-1)!;
      while (totals[triangle] < due) triangle++;
      picked.add(triangle);
    }
    return [...picked].map((triangle) => facetOf(geometry, instance, triangle));
  }).filter(({ area }) => area > 0);
}

/** A point on a facet. */
export interface Spot extends Facet {
  point: Vec3;
}

/** `count` points, shared out among `facets` by their weights. None if all weigh nothing. */
export function spotsOn(
  facets: readonly Facet[],
  weightOf: (facet: Facet) => number,
  count: number,
  random: Random,
): Spot[] {
  const weights = facets.map(weightOf);
  const share = weights.reduce((sum, weight) => sum + weight, 0) / count;
  const spots: Spot[] = [];
  let due = random.between(0, share);
  facets.forEach((facet, i) => {
    for (due -= weights[i]; due < 0; due += share) {
      const [a, b, c] = facet.corners;
      const along = Math.sqrt(random.between(0, 1));
      const across = along * random.between(0, 1);
      spots.push({ ...facet, point: addScaled(addScaled(a, subtract(b, a), along), subtract(c, b), across) });
    }
  });
  return spots;
}
