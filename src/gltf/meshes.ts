// The meshes that each node shows. Nodes that use one glTF mesh in one pose share them.
import type { Mesh } from "../geometry/mesh.ts";
import { checkLimit } from "../scene/limits.ts";
import { meshTriangles } from "./claims.ts";
import type { Matrix } from "./matrices.ts";
import type { Model } from "./model.ts";
import { readPrimitive } from "./primitive.ts";
import { labelOf } from "./problems.ts";
import { type PosedSkin, poseSkin } from "./skin.ts";
import { hasTriangles } from "./triangles.ts";

/** A glTF mesh in one pose, and the nodes that show it. */
export interface Shape {
  nodes: number[];
  meshes: Mesh[];
  /** Set for a skinned mesh, which its joints place instead of its node. */
  worldFromMesh?: Matrix;
}

interface Posing {
  mesh: number;
  skin?: number;
  weights: readonly number[];
  nodes: number[];
}

function groupByPose({ gltf, rig, time }: Model, nodes: readonly number[]): Posing[] {
  const hasJoints = gltf.meshes.map(({ primitives }) => primitives.some((each) => "JOINTS_0" in each.attributes));
  const posings = new Map<string, Posing>();
  for (const node of nodes) {
    const { mesh } = gltf.nodes[node];
    if (mesh === undefined) continue;
    const skin = hasJoints[mesh] ? gltf.nodes[node].skin : undefined;
    const weights = rig.weights(node, time);
    const key = `${mesh} ${skin} ${rig.morphs(node) ? `node ${node}` : weights.some(Boolean) ? weights : ""}`;
    if (!posings.has(key)) posings.set(key, { mesh, skin, weights, nodes: [] });
    posings.get(key)!.nodes.push(node);
  }
  return [...posings.values()];
}

/** The shapes that `nodes` show, and for each mesh that has a material, its index in the file. */
export function readShapes(model: Model, nodes: readonly number[]): { shapes: Shape[]; materialOf: Map<Mesh, number> } {
  const { gltf, accessors, rig, time, notes } = model;
  const posings = groupByPose(model, nodes);
  const triangles = meshTriangles(gltf);
  checkLimit("triangles", posings.reduce((sum, { mesh }) => sum + triangles[mesh], 0), "with each pose baked, it");

  const skins: (PosedSkin | undefined)[] = [];
  const materialOf = new Map<Mesh, number>();
  const shapes = posings.map((posing): Shape => {
    const { name, primitives } = gltf.meshes[posing.mesh];
    const index = posing.skin;
    const skin = index === undefined
      ? undefined
      : skins[index] ??= notes.unlessFlawed("node", () => poseSkin(gltf, index, accessors, rig, time));
    if (index !== undefined && !skin) return { nodes: [], meshes: [] };
    const [node] = posing.nodes;
    const weightsAt = rig.morphs(node) ? (at: number) => rig.weights(node, at) : undefined;
    const deforms = !!skin || !!weightsAt;
    const meshes = primitives.flatMap((primitive, i) => {
      if (!hasTriangles(primitive)) return [];
      const subject = `primitive ${i} of ${labelOf("meshes", posing.mesh, name)}`;
      const mesh = notes.unlessFlawed(
        "primitive",
        () => readPrimitive(model, primitive, { weights: posing.weights, weightsAt, skin }, subject),
      );
      if (!mesh) return [];
      if (name) mesh.name = name;
      if (deforms) mesh.deforms = true;
      if (primitive.material !== undefined) materialOf.set(mesh, primitive.material);
      return [mesh];
    });
    return { nodes: posing.nodes, meshes, worldFromMesh: skin?.worldFromPosed };
  });
  return { shapes, materialOf };
}
