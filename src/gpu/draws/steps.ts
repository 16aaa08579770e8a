// A pass's draws, and which of them become one.
import type { MeshRange } from "../mesh_buffers.ts";

/** Fewer draws than this cost less than merging them does. */
const LEAST_MERGED = 16;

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
}

/** One draw call. */
export type Step<L extends Look = Look> = Draw<L> | { look: L; members: Draw<L>[] };

/** A merged draw takes the place of its first member. Unless `acrossSlots`, only the pieces of one mesh are merged. */
export function stepsOf<L extends Look>(draws: readonly Draw<L>[], acrossSlots: boolean): Step<L>[] {
  const groups = new Map<L, Map<number, Draw<L>[]>>();
  const groupOf = draws.map((draw) => {
    if (draw.slot === undefined) return undefined;
    const ofLook = groups.get(draw.look) ?? groups.set(draw.look, new Map()).get(draw.look)!;
    const key = acrossSlots ? 0 : draw.slot;
    const group = ofLook.get(key) ?? ofLook.set(key, []).get(key)!;
    group.push(draw);
    return group;
  });
  const steps: Step<L>[] = [];
  groupOf.forEach((members, i) => {
    if (!members || members.length < LEAST_MERGED) steps.push(draws[i]);
    else if (members[0] === draws[i]) steps.push({ look: draws[i].look, members });
  });
  return steps;
}
