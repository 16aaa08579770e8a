// EXT_mesh_gpu_instancing: the copies of its mesh that one node draws.
import { mat4d } from "wgpu-matrix";
import { MAX_MAGNITUDE } from "../scene/limits.ts";
import { copyCount } from "./claims.ts";
import { nodeLabel } from "./hierarchy.ts";
import { compose, type Matrix } from "./matrices.ts";
import type { Model } from "./model.ts";

export interface Copies {
  count: number;
  /** The next call, for any node, overwrites the result. */
  worldFromCopy(worldFromNode: Matrix, copy: number): Matrix;
}

const SINGLE: Copies = { count: 1, worldFromCopy: (worldFromNode) => worldFromNode };
const [nodeFromCopy, product] = [mat4d.create(), mat4d.create()];

export function readCopies({ gltf, accessors, notes }: Model, node: number): Copies {
  const attributes = gltf.nodes[node].extensions?.EXT_mesh_gpu_instancing?.attributes;
  if (!attributes) return SINGLE;
  const count = copyCount(gltf, gltf.nodes[node]);
  const flawed = new Set<number>();

  const reader = (semantic: string, element: number[]): (copy: number) => number[] => {
    const index = attributes[semantic];
    if (index === undefined) return () => element;
    const use = `the instance ${semantic} of ${nodeLabel(gltf, node)}`;
    const size = element.length;
    const values = accessors.floats(index, use, [size === 4 ? "VEC4" : "VEC3"]);
    accessors.checkCount(index, use, count);
    values.forEach((value, i) => {
      if (Math.abs(value) <= MAX_MAGNITUDE) return;
      const copy = Math.floor(i / size);
      if (!flawed.has(copy)) notes.flaw("copy", `element ${copy} of accessors[${index}] (${use}) holds ${value}`);
      flawed.add(copy);
    });
    return (copy) => {
      for (let k = 0; k < size; k++) element[k] = values[size * copy + k];
      return element;
    };
  };
  const translation = reader("TRANSLATION", [0, 0, 0]);
  const rotation = reader("ROTATION", [0, 0, 0, 1]);
  const scale = reader("SCALE", [1, 1, 1]);
  const sound = new Uint32Array(count).map((_, i) => i).filter((copy) => !flawed.has(copy));
  return {
    count: sound.length,
    worldFromCopy(worldFromNode: Matrix, index: number): Matrix {
      const copy = sound[index];
      compose(translation(copy), rotation(copy), scale(copy), nodeFromCopy);
      return mat4d.multiply(worldFromNode, nodeFromCopy, product);
    },
  };
}
