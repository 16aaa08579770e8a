// A pass's draws, and which of them become one.
import type { MeshRange } from "../mesh_buffers.ts";

/** Fewer clusters of one mesh than this, or fewer different meshes, cost less as they are. */
const LEAST_CLUSTERS = 4;
const LEAST_MESHES = 16;
/** The key of the draws that may come from any mesh. */
const ANY_MESH = -1;

/** All the state that a draw needs. Draws with the very same object can be merged. */
export type Look = Pick<MeshRange, "vertices" | "indices">;

export interface Draw<L extends Look = Look> {
  look: L;
  firstIndex: number;
  indexCount: number;
  baseVertex: number;
  /** Its records. */
  first: number;
  count: number;
  /** Where its arguments lie within their set, in bytes, if it is indirect. */
  offset: number;
  /** What its vertices name, if no other instance uses them, and the draw may be merged. */
  slot?: number;
  /** A cluster is merged only with others of its mesh. */
  partial: boolean;
}

/** One draw call. If it is merged from the clusters of one mesh it has that one's slot, and an ordinary pipeline. */
export type Step<L extends Look = Look> = Draw<L> | { look: L; members: Draw<L>[]; slot?: number };

/** A merged draw takes the place of its first member. Unless `acrossMeshes`, only clusters are merged. */
export function stepsOf<L extends Look>(draws: readonly Draw<L>[], acrossMeshes: boolean): Step<L>[] {
  const groups = new Map<L, Map<number, Draw<L>[]>>();
  const groupOf = draws.map((draw) => {
    if (draw.slot === undefined || !(draw.partial || acrossMeshes)) return undefined;
    const ofLook = groups.get(draw.look) ?? groups.set(draw.look, new Map()).get(draw.look)!;
    const key = draw.partial ? draw.slot : ANY_MESH;
    const group = ofLook.get(key) ?? ofLook.set(key, []).get(key)!;
    group.push(draw);
    return group;
  });
  const steps: Step<L>[] = [];
  groupOf.forEach((members, i) => {
    const { look, slot, partial } = draws[i];
    if (!members || members.length < (partial ? LEAST_CLUSTERS : LEAST_MESHES)) steps.push(draws[i]);
    else if (members[0] === draws[i]) steps.push({ look, members, slot: partial ? slot : undefined });
  });
  return steps;
}
