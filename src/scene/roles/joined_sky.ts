// A sky that shares a primitive with its ground, or with the whole level.
import {
  addScaled,
  type Box,
  centreOf,
  diagonalOf,
  dot,
  length,
  normalize,
  perAxis,
  subtract,
  union,
} from "../../cascades/vector.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { DOWN, type Hit, Probe } from "../../geometry/rays/probe.ts";
import { renumber } from "../../geometry/topology.ts";
import { boxAt, instanceBoxes } from "../../geometry/transform.ts";
import { type Facet, facetOf } from "../facets.ts";
import { isFlat, reliefOf } from "../focus.ts";
import { withParted } from "../instances.ts";
import type { Scene } from "../scene.ts";
import { isJoinedSky } from "./sky.ts";

/** The plane of a sky's triangle passes no nearer to the ground's middle than this share of the sky's height. */
const ALOOF = 0.3;
/** A ray starts this share of the sky's height beyond a surface. */
const BEYOND = 1e-3;
/** A sky is at least this share as high as it is wide. A roof over a whole level is lower. */
const LOFTY = 0.1;
/** Ground is at most this share of the sky's height below the lowest thing that stands on it. */
const BENEATH = 0.05;
/** Looking into a mesh with more triangles than this would add seconds to the loading of every large model. */
const MOST_TRIANGLES = 250_000;

/** A scene in which the instance `ground` has given up its sky to a new instance, `sky`. */
export interface Parted {
  scene: Scene;
  ground: number;
  sky: number;
}

/** The mesh with only some triangles, and only their vertices, since a mesh's bounds are those of its vertices. */
function partOf(mesh: Mesh, triangles: readonly number[]): Mesh {
  const indices = Uint32Array.from(triangles.flatMap((at) => [...mesh.indices.subarray(3 * at, 3 * at + 3)]));
  const vertices = renumber(indices);
  const part = { ...mesh, indices };
  for (const key of ["positions", "normals", "uvs", "colors"] as const) {
    const all = mesh[key];
    if (!all) continue;
    const width = 3 * all.length / mesh.positions.length;
    part[key] = new Float32Array(width * vertices.length)
      .map((_, i) => all[width * vertices[Math.floor(i / width)] + i % width]);
  }
  return part;
}

/** The ground under the middle of a shell, and how far below the top that is. */
function floorInside(probe: Probe, box: Box): Hit | undefined {
  const size = diagonalOf(box);
  // A little off the middle, where a dome's triangles meet at a point.
  const [x, , z] = addScaled(centreOf(box), [1, 0, 0.6], BEYOND * size);
  const top = probe.cast([x, box.max[1] + BEYOND * size, z], DOWN);
  if (!top || !top.back && !top.mesh.material?.doubleSided) return undefined;
  const floor = probe.cast(addScaled(top.point, DOWN, BEYOND * size), DOWN);
  return floor && floor.distance > LOFTY * size ? floor : undefined;
}

function isOnShell(probe: Probe, floor: Hit, { corners, normal, area }: Facet): boolean {
  const middle = perAxis((axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3);
  const away = subtract(middle, floor.point);
  // A triangle with no area has no plane, and goes with whatever is as far off.
  if ((area > 0 ? Math.abs(dot(away, normal)) : length(away)) < ALOOF * floor.distance) return false;
  // A far hillside has the shell behind it.
  const outward = normalize(away);
  return !probe.cast(addScaled(middle, outward, BEYOND * floor.distance), outward);
}

/**
 * Parts the largest of `instances` into a sky and its ground, if it is both. `open` are the instances that the user
 * lets sunlight through.
 */
export function partSky(scene: Scene, instances: readonly number[], open: ReadonlySet<number>): Parted | undefined {
  const packed = instanceBoxes(scene, instances);
  let largest = { at: -1, size: 0 };
  instances.forEach((_, at) => {
    const box = boxAt(packed, at);
    if (!isFlat(box) && diagonalOf(box) > largest.size) largest = { at, size: diagonalOf(box) };
  });
  if (largest.at < 0) return undefined;
  const instance = instances[largest.at];
  const mesh = scene.meshes[scene.instanceMeshes[instance]];
  if (mesh.animation || mesh.deforms || scene.motion?.instances.includes(instance)) return undefined;
  if (mesh.indices.length > 3 * MOST_TRIANGLES) return undefined;
  const probe = new Probe(scene, [instance]);
  const box = boxAt(packed, largest.at);
  const floor = floorInside(probe, box);
  if (!floor) return undefined;
  const others = instances.flatMap((_, at) => at === largest.at ? [] : [boxAt(packed, at)]);
  // The bottom of a sphere or a box, far below everything else, is more sky.
  if (others.length > 0 && union(others).min[1] - floor.point[1] > BENEATH * floor.distance) return undefined;

  const { shell, ground } = Object.groupBy(
    Array(mesh.indices.length / 3).keys(),
    (triangle) => isOnShell(probe, floor, facetOf(scene, instance, triangle)) ? "shell" : "ground",
  );
  if (!shell || !ground) return undefined;
  const parted = withParted(scene, instance, partOf(mesh, ground), partOf(mesh, shell));
  const sky = scene.instanceMeshes.length;
  const props = others.filter((other) => !(isFlat(other) && diagonalOf(other) > ALOOF * largest.size));
  const standing = props.length > 0 ? union(props) : reliefOf(parted, [instance], Infinity);
  const isSky = standing && isJoinedSky(new Probe(parted, [sky]), sky, box, standing, open.has(instance));
  return isSky ? { scene: parted, ground: instance, sky } : undefined;
}
