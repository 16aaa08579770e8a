// Outline shells: the inside-out copy of a model, a little larger than it, that draws a toon outline.
import { addScaled, diagonalOf, dot } from "../../cascades/vector.ts";
import type { Geometry, Mesh } from "../../geometry/mesh.ts";
import { Probe } from "../../geometry/rays/probe.ts";
import { areaNormal } from "../../geometry/topology.ts";
import { boxAt, instanceBoxes } from "../../geometry/transform.ts";
import { facetsOf, spotsOn } from "../facets.ts";
import { Random } from "../random.ts";

/** As a share of area^1.5. A flat sheet's volume is rounding error, which is under this. */
const LEAST_VOLUME = 1e-6;
/** A shell wraps round its model if its openings, as seen from any one side, are less than this share of its area. */
const OPENING = 0.5;
/** An outline lies within this share of its own diagonal from the model. */
const WIDEST_GAP = 0.06;
/** It runs alongside the model's surface, to within the angle of this cosine. */
const PARALLEL = 0.8;
/** It does so over at least this share of its area. Furniture lines far less of a room. */
const HUGGING = 0.6;
/** What is closer than this share of the widest gap touches it. */
const CONTACT = 1e-4;
const SPOTS = 48;
const FACETS = 1000;
/** If this many instances of a mesh agree, the rest are taken to. */
const WITNESSES = 8;

/** Whether a one-sided mesh wraps round a space and faces into it, as an outline and a room both do. */
function isInsideOut(mesh: Mesh): boolean {
  const { positions: p, indices, material } = mesh;
  if (material?.doubleSided) return false;
  const sum = [0, 0, 0];
  const centre = [0, 0, 0];
  let area = 0;
  let volume = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const normal = areaNormal(mesh, i / 3);
    const size = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    area += size;
    for (let axis = 0; axis < 3; axis++) {
      const corners = p[3 * indices[i] + axis] + p[3 * indices[i + 1] + axis] + p[3 * indices[i + 2] + axis];
      const middle = corners / 3 - p[3 * indices[0] + axis];
      sum[axis] += normal[axis];
      centre[axis] += middle * size;
      volume += middle * normal[axis];
    }
  }
  const aboutCentre = volume - sum.reduce((total, value, axis) => total + value * centre[axis] / area, 0);
  return aboutCentre < -LEAST_VOLUME * area ** 1.5 && Math.hypot(...sum) < OPENING * area;
}

/** Whether most of an instance looks straight at the front of something else, from close by. */
function hugs(geometry: Geometry, probe: Probe, instance: number): boolean {
  const gap = WIDEST_GAP * diagonalOf(boxAt(instanceBoxes(geometry, [instance]), 0));
  const spots = spotsOn(facetsOf(geometry, [instance], FACETS), ({ area }) => area, SPOTS, new Random(1));
  const close = spots.filter(({ point, normal }) => {
    // Starting a little way in passes by whatever stands on the surface, as furniture does on a floor.
    const start = addScaled(point, normal, gap * CONTACT);
    const hit = probe.cast(start, normal, gap, (other) => other !== instance);
    return hit && (!hit.back || hit.mesh.material?.doubleSided) && dot(hit.normal, normal) < -PARALLEL;
  });
  return close.length > HUGGING * spots.length;
}

/** The outline shells among `instances`. */
export function findOutlines(geometry: Geometry, instances: readonly number[]): Set<number> {
  const { meshes, instanceMeshes } = geometry;
  const outlines = new Set<number>();
  if (instances.length < 2) return outlines;
  let probe: Probe | undefined;
  for (const [mesh, copies] of Map.groupBy(instances, (instance) => instanceMeshes[instance])) {
    if (!isInsideOut(meshes[mesh])) continue;
    const isOutline = (instance: number) => hugs(geometry, probe ??= new Probe(geometry, instances), instance);
    const verdicts = copies.slice(0, WITNESSES).map(isOutline);
    const agreed = verdicts.every((verdict) => verdict === verdicts[0]);
    copies.forEach((instance, i) =>
      (verdicts[i] ?? (agreed ? verdicts[0] : isOutline(instance))) && outlines.add(instance)
    );
  }
  return outlines;
}
