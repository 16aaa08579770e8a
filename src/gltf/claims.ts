// What a scene's JSON says it holds, checked before any buffer is read.
import { checkLimit } from "../scene/limits.ts";
import type { Warn } from "../scene/wording.ts";
import { NothingToDraw } from "./problems.ts";
import type { Gltf, GltfNode } from "./schema.ts";
import { claimedTriangles, hasTriangles, TRIANGLES } from "./triangles.ts";

/** How many times a node draws its mesh. */
export function copyCount(gltf: Gltf, node: GltfNode): number {
  const [accessor] = Object.values(node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {});
  return accessor === undefined ? 1 : gltf.accessors[accessor].count;
}

/** The triangles in each of a file's meshes. */
export const meshTriangles = (gltf: Gltf): number[] =>
  gltf.meshes.map(({ primitives }) => primitives.reduce((sum, each) => sum + claimedTriangles(gltf, each), 0));

/** Throws if `nodes` hold no triangles or too many, and notes the primitives that are not triangles. */
export function checkClaims(gltf: Gltf, nodes: readonly number[], warn: Warn): void {
  const copies = new Map<number, number>();
  for (const index of nodes) {
    const node = gltf.nodes[index];
    if (node.mesh !== undefined) copies.set(node.mesh, (copies.get(node.mesh) ?? 0) + copyCount(gltf, node));
  }
  const triangles = meshTriangles(gltf);
  let [unique, instanced, instances, pointsAndLines] = [0, 0, 0, 0];
  for (const [mesh, count] of copies) {
    const { primitives } = gltf.meshes[mesh];
    unique += triangles[mesh];
    instanced += count * triangles[mesh];
    instances += count * Math.max(primitives.filter(hasTriangles).length, 1);
    pointsAndLines += primitives.filter(({ mode }) => mode < TRIANGLES).length;
  }
  checkLimit("triangles", unique, "it");
  checkLimit("instances", instances, "it");
  checkLimit("instancedTriangles", instanced, "it");

  if (instanced === 0 && pointsAndLines > 0) {
    throw new NothingToDraw("it has only points and lines, which cast no shadows. Export it with triangle meshes.");
  }
  if (instanced === 0) {
    const fix = gltf.scenes.length > 1 ? "Pick another with --gltf-scene." : "Export it with its meshes.";
    throw new NothingToDraw(`its scene has no triangles. ${fix}`);
  }
  if (pointsAndLines > 0) warn(`skipped ${pointsAndLines} primitive(s) of points or lines: only triangles are drawn.`);
}
