import { type mat4, MathUtils, type vec3, type vec4 } from "@gltf-transform/core";
import { mat4d } from "wgpu-matrix";
import type { NodeTracks } from "./animations.ts";
import { NO_PARENT, nodeLabel } from "./hierarchy.ts";
import { compose, type Matrix } from "./matrices.ts";
import { checkNumbers } from "./problems.ts";
import type { Gltf, GltfNode } from "./schema.ts";

/** A node's own transform at `time`. */
function parentFromNode(node: GltfNode, tracks: NodeTracks | undefined, time: number, out: Matrix): Matrix {
  const { matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = node;
  if (matrix) {
    out.set(matrix);
    out[3] = out[7] = out[11] = 0;
    out[15] = 1;
    if (!(tracks?.translation || tracks?.rotation || tracks?.scale)) return out;
    // The specification forbids animating a node that has a matrix, but some exporters do.
    MathUtils.decompose(matrix as mat4, translation as vec3, rotation as vec4, scale as vec3);
  }
  return compose(
    tracks?.translation?.at(time) ?? translation,
    tracks?.rotation?.at(time) ?? rotation,
    tracks?.scale?.at(time) ?? scale,
    out,
  );
}

/** Where each node is at any time. A node is worked out once per time asked for, or only once if it never moves. */
export class Rig {
  readonly #gltf: Gltf;
  readonly #parents: Int32Array;
  readonly #tracks: ReadonlyMap<number, NodeTracks>;
  readonly #matrices: Float64Array;
  /** The time that each of `#matrices` is for. */
  readonly #times: Float64Array;
  readonly #durations: Float64Array;
  readonly #local = mat4d.create();

  constructor(gltf: Gltf, parents: Int32Array, tracks: ReadonlyMap<number, NodeTracks>) {
    this.#gltf = gltf;
    this.#parents = parents;
    this.#tracks = tracks;
    this.#matrices = new Float64Array(16 * parents.length);
    this.#times = new Float64Array(parents.length).fill(NaN);
    this.#durations = new Float64Array(parents.length).fill(NaN);
  }

  /** The result must not be changed, and is overwritten by a call for another time. */
  worldFromNode(node: number, time: number): Matrix {
    const stale: number[] = [];
    for (let up = node; up !== NO_PARENT && this.#times[up] !== time && this.#durations[up] !== 0;) {
      stale.push(up);
      up = this.#parents[up];
    }
    for (const down of stale.reverse()) this.#update(down, time);
    return this.#matrixOf(node);
  }

  /** As `worldFromNode`, but throws if the transform cannot be drawn. */
  checkedWorldFromNode(node: number, time: number): Matrix {
    const matrix = this.worldFromNode(node, time);
    checkNumbers(matrix, `the world transform of ${nodeLabel(this.#gltf, node)}`);
    return matrix;
  }

  /** The time at which a node and its ancestors stop moving; 0 if they never move. */
  duration(node: number): number {
    if (Number.isNaN(this.#durations[node])) this.worldFromNode(node, 0);
    return this.#durations[node];
  }

  /** The morph weights of a node's mesh. */
  weights(node: number, time: number): readonly number[] {
    const { weights, mesh } = this.#gltf.nodes[node];
    return this.#tracks.get(node)?.weights?.at(time) ?? weights ?? this.#gltf.meshes[mesh!].weights ?? [];
  }

  /** Whether those weights change with time. */
  morphs(node: number): boolean {
    return Boolean(this.#tracks.get(node)?.weights?.duration);
  }

  #matrixOf(node: number): Matrix {
    return this.#matrices.subarray(16 * node, 16 * node + 16);
  }

  #update(node: number, time: number): void {
    const parent = this.#parents[node];
    const tracks = this.#tracks.get(node);
    const local = parentFromNode(this.#gltf.nodes[node], tracks, Math.max(time, 0), this.#local);
    if (parent === NO_PARENT) this.#matrices.set(local, 16 * node);
    else mat4d.multiply(this.#matrixOf(parent), local, this.#matrixOf(node));
    this.#times[node] = time;
    this.#durations[node] = Math.max(
      parent === NO_PARENT ? 0 : this.#durations[parent],
      tracks?.translation?.duration ?? 0,
      tracks?.rotation?.duration ?? 0,
      tracks?.scale?.duration ?? 0,
    );
  }
}
