// Encodes the draw calls of one render pass of each frame.
import type { Resources } from "../resources.ts";
import { type DrawSource, MERGED_BYTES, Merger, type MergeSpace, SLOT_BYTES } from "./merger.ts";
import { RECORD_BYTES } from "./records.ts";
import type { Draw, Look, Step } from "./steps.ts";

export class Drawer {
  readonly #mergers = new Map<GPUBuffer, Merger>();

  /** The pipelines that read the slots have them at `slotGroup`. */
  constructor(readonly resources: Resources, readonly space: MergeSpace, readonly slotGroup: number) {}

  /** Builds the merged draws among `steps`. Their pass must come next, since the space is shared. */
  merge(
    encoder: GPUCommandEncoder,
    steps: readonly Step[],
    source: DrawSource,
    stamp: () => GPUComputePassTimestampWrites | undefined,
  ): void {
    const byPage = new Map<GPUBuffer, Draw[][]>();
    for (const step of steps) {
      if (!("members" in step)) continue;
      const page = step.look.indices;
      (byPage.get(page) ?? byPage.set(page, []).get(page)!).push(step.members);
    }
    if (byPage.size === 0) return;
    for (const [page, merger] of this.#mergers) {
      if (!this.space.has(page) && this.#mergers.delete(page)) merger.release();
    }
    if (source.indirect) encoder.clearBuffer(this.space.slots.buffer);
    const pass = encoder.beginComputePass({ label: "merge", timestampWrites: stamp() });
    for (const [page, groups] of byPage) {
      if (!this.#mergers.has(page)) this.#mergers.set(page, new Merger(this.resources, this.space, page));
      this.#mergers.get(page)!.encode(pass, groups, source);
    }
    pass.end();
  }

  /** `wear` sets a look's pipeline and bind groups when those change. With `slotted`, vertices name their slots. */
  draw<L extends Look>(
    pass: GPURenderPassEncoder | GPURenderBundleEncoder,
    steps: readonly Step<L>[],
    { records, indirect }: DrawSource,
    wear: (look: L, slotted: boolean) => void,
  ): void {
    const drawn = new Map<GPUBuffer, number>();
    let worn: L | undefined, wasSlotted = false, wasMerged = true, bound: GPUBuffer | undefined;
    for (const step of steps) {
      const { look } = step;
      const merged = "members" in step;
      const slotted = merged && step.slot === undefined;
      const indices = merged ? this.space.indicesFor(look.indices) : look.indices;
      if (look !== worn || slotted !== wasSlotted) wear(look, slotted);
      if (look.vertices !== worn?.vertices) pass.setVertexBuffer(0, look.vertices);
      if (indices !== bound) pass.setIndexBuffer(bound = indices, "uint32");
      if (merged) {
        const before = drawn.get(look.indices) ?? 0;
        drawn.set(look.indices, before + 1);
        if (slotted) pass.setBindGroup(this.slotGroup, this.space.slots.group);
        else pass.setVertexBuffer(1, this.space.slots.buffer, step.slot! * SLOT_BYTES);
        pass.drawIndexedIndirect(this.#mergers.get(look.indices)!.merged.buffer, before * MERGED_BYTES);
      } else if (indirect) {
        // An offset does the work of `firstInstance`, which indirect draws have only as an optional feature.
        pass.setVertexBuffer(1, records, step.first * RECORD_BYTES);
        pass.drawIndexedIndirect(indirect.buffer, indirect.offset + step.offset);
      } else {
        if (wasMerged) pass.setVertexBuffer(1, records);
        pass.drawIndexed(step.indexCount, step.count, step.firstIndex, step.baseVertex, step.first);
      }
      worn = look;
      wasSlotted = slotted;
      wasMerged = merged;
    }
  }
}
