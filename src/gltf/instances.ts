// Places every mesh, and says how the moving ones move.
import { type Geometry, type Mesh, TRANSFORM_LENGTH } from "../geometry/mesh.ts";
import type { Motion } from "../scene/scene.ts";
import { type Copies, readCopies } from "./copies.ts";
import { nodeLabel } from "./hierarchy.ts";
import { collapses, writeRows } from "./matrices.ts";
import type { Shape } from "./meshes.ts";
import type { Model } from "./model.ts";
import { checkNumbers, NothingToDraw } from "./problems.ts";
import type { Rig } from "./rig.ts";

/** A node, with one instance for each of its copies and each of its shape's meshes. */
export interface Placement {
  node: number;
  shape: Shape;
  copies: Copies;
}

function motionOf(rig: Rig, movers: readonly Placement[], instances: Uint32Array): Motion {
  return {
    instances,
    transformsAt(time: number): Float64Array {
      const transforms = new Float64Array(TRANSFORM_LENGTH * instances.length);
      let instance = 0;
      for (const { node, shape, copies } of movers) {
        const worldFromNode = rig.worldFromNode(node, time);
        for (let copy = 0; copy < copies.count; copy++) {
          const matrix = copies.worldFromCopy(worldFromNode, copy);
          for (let i = 0; i < shape.meshes.length; i++) writeRows(matrix, transforms, TRANSFORM_LENGTH * instance++);
        }
      }
      return transforms;
    },
  };
}

function placementOf(model: Model, shape: Shape, node: number): Placement {
  const { gltf, rig, time } = model;
  const worldFromNode = shape.worldFromMesh ?? rig.worldFromNode(node, time);
  const copies = readCopies(model, node);
  const subject = `the world transform of ${nodeLabel(gltf, node)}`;
  checkNumbers(worldFromNode, subject);
  for (let copy = 0; copy < copies.count; copy++) checkNumbers(copies.worldFromCopy(worldFromNode, copy), subject);
  return { node, shape, copies };
}

/** Where each shape stands, leaving out the nodes that have no sound place. */
export function readPlacements(model: Model, shapes: readonly Shape[]): Placement[] {
  return shapes.flatMap((shape) =>
    shape.nodes.flatMap((node) => model.notes.unlessFlawed("node", () => placementOf(model, shape, node)) ?? [])
  );
}

/** Geometry, with the node that each instance came from. */
export interface Instances extends Geometry {
  instanceNodes: Uint32Array;
  motion?: Motion;
}

/** An instance that is collapsed to nothing is dropped, unless it moves and so may grow. */
export function createInstances({ rig, time }: Model, all: readonly Placement[]): Instances {
  const placements = all.filter(({ shape }) => shape.meshes.length > 0);
  const most = placements.reduce((sum, { shape, copies }) => sum + shape.meshes.length * copies.count, 0);
  const instanceMeshes = new Uint32Array(most);
  const instanceNodes = new Uint32Array(most);
  const transforms = new Float64Array(TRANSFORM_LENGTH * most);
  const meshIndices = new Map<Mesh, number>();
  const movers: Placement[] = [];
  const moving: number[] = [];
  let [count, anyVisible] = [0, false];

  for (const placement of placements) {
    const { node, shape, copies } = placement;
    const worldFromNode = shape.worldFromMesh ?? rig.worldFromNode(node, time);
    const moves = !shape.worldFromMesh && rig.duration(node) > 0;
    if (moves) movers.push(placement);
    for (let copy = 0; copy < copies.count; copy++) {
      const matrix = copies.worldFromCopy(worldFromNode, copy);
      if (!collapses(matrix)) anyVisible = true;
      else if (!moves) continue;
      for (const mesh of shape.meshes) {
        if (!meshIndices.has(mesh)) meshIndices.set(mesh, meshIndices.size);
        if (moves) moving.push(count);
        instanceNodes[count] = node;
        instanceMeshes[count] = meshIndices.get(mesh)!;
        writeRows(matrix, transforms, TRANSFORM_LENGTH * count++);
      }
    }
  }
  if (!anyVisible) {
    const fix = movers.length > 0 ? "Try another --time." : "Check the model's scales.";
    throw new NothingToDraw(
      `nothing is left to draw at time ${time}: every triangle has no area or is scaled to zero. ${fix}`,
    );
  }
  return {
    meshes: [...meshIndices.keys()],
    instanceMeshes: count < most ? instanceMeshes.slice(0, count) : instanceMeshes,
    instanceNodes: instanceNodes.subarray(0, count),
    transforms: count < most ? transforms.slice(0, TRANSFORM_LENGTH * count) : transforms,
    ...moving.length > 0 && { motion: motionOf(rig, movers, new Uint32Array(moving)) },
  };
}
