import { type Box, centreOf, diagonalOf } from "../cascades/vector.ts";
import type { Geometry, Material, Mesh } from "../geometry/mesh.ts";
import { boundsOfInstances, meshBounds, placeAt } from "../geometry/transform.ts";
import { instancesWhere, isBackdrop, pick, withAdded } from "./instances.ts";
import type { Scene } from "./scene.ts";

/** The floor lies this share of the scene's size below it, so that it never fights a flat base for depth. */
const FLOOR_GAP = 1e-4;

const FLOOR: Material = { color: [0.6, 0.6, 0.58, 1], roughness: 1, grid: true };

/** The floors that `withGround` has added, and the scene that each was added to. */
const floors = new WeakMap<Mesh, Scene>();

export const withoutAddedGround = (scene: Scene): Scene => floors.get(scene.meshes.at(-1)!) ?? scene;

/** What there is to look at: everything but an added floor and, unless there is nothing else, a backdrop. */
export function subjectInstances(geometry: Geometry): number[] {
  const subject = instancesWhere(geometry, (mesh) => !floors.has(mesh) && !isBackdrop(mesh));
  return subject.length > 0 ? subject : instancesWhere(geometry, (mesh) => !floors.has(mesh));
}

/** The bounds of those instances. */
export function subjectBounds(geometry: Geometry): Box {
  const { meshes, instanceMeshes, transforms } = geometry;
  const boxes = meshes.map(meshBounds);
  if (!meshes.some((mesh) => floors.has(mesh) || isBackdrop(mesh))) {
    return boundsOfInstances(boxes, instanceMeshes, transforms);
  }
  const subject = subjectInstances(geometry);
  return boundsOfInstances(boxes, Uint32Array.from(subject, (i) => instanceMeshes[i]), pick(transforms, subject));
}

/** A square in the plane y = 0, reaching `half` each way, with grid lines `cell` apart. */
export function gridFloor(half: number, cell: number, material: Material = FLOOR): Mesh {
  const corners = [[-half, -half], [-half, half], [half, half], [half, -half]];
  return {
    name: "floor",
    positions: new Float32Array(corners.flatMap(([x, z]) => [x, 0, z])),
    normals: new Float32Array(corners.flatMap(() => [0, 1, 0])),
    uvs: new Float32Array(corners.flat().map((at) => at / cell)),
    indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
    material,
  };
}

/** The scene with a grid floor under its lowest point. */
export function withGround(scene: Scene): Scene {
  const box = subjectBounds(scene);
  const size = diagonalOf(box);
  const [x, , z] = centreOf(box);
  const floor = gridFloor(4 * size, 10 ** Math.round(Math.log10(size / 10)));
  floors.set(floor, scene);
  return withAdded(scene, floor, [placeAt([x, box.min[1] - FLOOR_GAP * size, z])]);
}
